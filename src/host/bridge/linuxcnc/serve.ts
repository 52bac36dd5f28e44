import { setTimeout as sleep } from "node:timers/promises";
import type { Log } from "../listener.js";
import type { PendantSeat } from "../pendant-seat.js";
import { Adapter, GoneError, type Request } from "./adapter.js";
import { translateNext } from "./translate.js";

const ATTACH_EVERY_MS = 1000;
/** With no pendant asking, LinuxCNC is still looked at this often, to notice that it has gone. */
const LOOK_EVERY_MS = 500;

/** Answers the pendant while LinuxCNC runs and is silent while it does not. With `once`, ends when LinuxCNC does. */
export async function serveLinuxCnc(pendant: PendantSeat, once: boolean, log: Log): Promise<void> {
  for (;;) {
    const adapter = new Adapter();
    let attached = false;
    try {
      await adapter.answer();
      attached = true;
      log("attached to LinuxCNC");
      await translate(pendant, adapter);
    } catch (error) {
      if (!(error instanceof GoneError)) throw error;
      if (attached && once) return log("LinuxCNC has stopped");
      log(`waiting for LinuxCNC: ${error.message}`);
    } finally {
      adapter.close();
    }
    await sleep(ATTACH_EVERY_MS);
  }
}

async function translate(pendant: PendantSeat, adapter: Adapter): Promise<never> {
  const { queue } = pendant;
  const translation = {
    queue,
    ask: (request: Request) => adapter.ask(request),
    tell: (line: string) => pendant.tell(line),
    nowMs: () => performance.now(),
  };
  // What was sent into the silence was not meant for this run of LinuxCNC.
  while (queue.take() !== undefined);
  for (;;) {
    await translateNext(translation);
    if (queue.peek() === undefined) await bytesOrTimeout(pendant);
  }
}

function bytesOrTimeout(pendant: PendantSeat): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, LOOK_EVERY_MS);
    pendant.onBytes = () => {
      clearTimeout(timer);
      resolve();
    };
  });
}
