"""Streams a file with bCNC's own Sender, without its window, web pendant or update check: bcnc.py FOLDER URL FILE.

Prints "streaming" when it starts, and at the end one line of JSON on what bCNC made of it.
"""

import json
import sys
import time

folder, url, path = sys.argv[1:]
sys.path += [folder, folder + "/lib", folder + "/controllers"]
answers, sys.stdout = sys.stdout, sys.stderr

import Utils

Utils.loadConfiguration()

from CNC import CNC, WAIT
from Sender import Sender

sender = Sender()
sender.disable = lambda: None  # The window would grey out its buttons.
sender.open(url, 115200)
try:
    # Lets the questions it asks on connecting be answered, so that only the job's lines are counted.
    while "G" not in CNC.vars or CNC.vars["state"] != "Idle" or sender.queue.qsize():
        time.sleep(0.1)
    sender.initRun()
    with open(path) as file:
        for line in file:
            sender.queue.put(line)
    sender.queue.put((WAIT,))
    print("streaming", file=answers, flush=True)
    while sender.queue.qsize() or sender.sio_wait or CNC.vars["state"] != "Idle":
        time.sleep(0.1)
    log = list(sender.log.queue)
    result = {
        "errors": [text for kind, text in log if kind == Sender.MSG_ERROR],
        "unreadReports": sum(kind == Sender.MSG_RECEIVE and text.startswith("<") for kind, text in log),
        "workPosition": [CNC.vars[name] for name in ("wx", "wy", "wz")],
        "overrides": [CNC.vars["OvFeed"], CNC.vars["OvSpindle"]],
    }
    print(json.dumps(result), file=answers, flush=True)
finally:
    thread, sender.thread = sender.thread, None
    thread.join()
