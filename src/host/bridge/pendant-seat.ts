import type { Duplex } from "node:stream";
import type { Log, Seat } from "./listener.js";
import { PendantFilter, PendantQueue } from "./realtime.js";

/** Room for a whole `$$` listing. A pendant further behind than this has stalled, and loses lines. */
const MOST_UNSENT_BYTES = 8192;

/** The pendant's side of either bridge. Nothing it does, or fails to do, holds the machine's side up. */
export class PendantSeat implements Seat {
  readonly role = "pendant";
  readonly queue = new PendantQueue();
  /** Called when `queue` may have grown. */
  onBytes = (): void => {};
  private readonly filter = new PendantFilter();
  private readonly log: Log;
  private stream?: Duplex;

  constructor(log: Log) {
    this.log = log;
  }

  arrive(stream: Duplex): void {
    this.stream = stream;
  }

  receive(bytes: Buffer): void {
    const nowMs = performance.now();
    const wasNoisy = this.filter.isNoisy(nowMs);
    for (const byte of this.filter.pass(bytes, nowMs)) this.queue.add(byte);
    if (!wasNoisy && this.filter.isNoisy(nowMs)) {
      this.queue.dropChanges();
      this.log("ignored stray bytes from the pendant; check its baud rate, and that its channel is set to shared");
    }
    this.onBytes();
  }

  leave(): void {
    this.stream = undefined;
    this.queue.dropChanges();
  }

  /** Sends one line with its ending, whole or not at all. */
  tell(line: string): void {
    if (this.stream?.writable && this.stream.writableLength < MOST_UNSENT_BYTES) this.stream.write(line, "latin1");
  }
}
