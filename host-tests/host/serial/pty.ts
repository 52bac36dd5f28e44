import { spawn } from "node:child_process";
import { once } from "node:events";

const RELAY = `
import os, pty, select, sys, tty
master, slave = pty.openpty()
tty.setraw(slave)
os.symlink(os.ttyname(slave), sys.argv[1])
print("ready", file=sys.stderr, flush=True)
while True:
    ready = select.select([0, master], [], [])[0][0]
    data = os.read(ready, 4096)
    if not data:
        break
    os.write(1 if ready == master else master, data)
os.unlink(sys.argv[1])
`;

/** Makes a serial device appear at `path`. The test plays what is at the far end of its cable. */
export async function plugIn(path) {
  const relay = spawn("python3", ["-c", RELAY, path]);
  const closed = once(relay, "close");
  await Promise.race([once(relay.stderr, "data"), closed]);
  const device = {
    heard: "",
    say: (text) => relay.stdin.write(text, "latin1"),
    unplug: () => {
      relay.stdin.end();
      return closed;
    },
  };
  relay.stdout.on("data", (bytes) => {
    device.heard += bytes.toString("latin1");
  });
  return device;
}
