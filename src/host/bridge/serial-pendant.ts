import type { Duplex } from "node:stream";
import { AbsentPortError, openSerial } from "../serial/open.js";
import type { Entrance, Log, Seat } from "./listener.js";

const REOPEN_EVERY_MS = 500;

/** Keeps `seat` filled from a serial port that comes and goes. A port that is there but unusable at first is an error. */
export async function keepOpen(seat: Seat, name: string, path: string, baud: number, log: Log): Promise<Entrance> {
  let port: Duplex | undefined;
  let retry: NodeJS.Timeout | undefined;
  let closed = false;

  async function open(): Promise<void> {
    port = await openSerial(name, path, baud);
    if (closed) return void port.destroy();
    log(`opened the ${seat.role}'s port`);
    seat.arrive(port);
    port.on("data", (bytes: Buffer) => seat.receive(bytes));
    port.once("close", () => {
      seat.leave();
      openLater(`the ${seat.role} was unplugged`);
    });
  }

  function openLater(reason: string): void {
    if (closed) return;
    log(`${reason} (waiting for it)`);
    retry = setTimeout(() => open().catch((error: Error) => openLater(error.message)), REOPEN_EVERY_MS);
  }

  await open().catch((error: Error) => {
    if (!(error instanceof AbsentPortError)) throw error;
    openLater(error.message);
  });
  return {
    where: path,
    close() {
      closed = true;
      clearTimeout(retry);
      port?.destroy();
    },
  };
}
