import type { Duplex } from "node:stream";
import type { Log, Seat } from "../listener.js";
import type { PendantSeat } from "../pendant-seat.js";
import { HOLD, QUERY, RESUME } from "../realtime.js";
import { Replies } from "./replies.js";
import { RESET, Wire } from "./wire.js";

const PAUSE_SENDER_ABOVE_BYTES = 4096;
/** A sender this far behind has hung. It is dropped, since it cannot be spared any `ok`. */
const MOST_UNREAD_BYTES = 1 << 20;
/** grblHAL's two other ways to ask for a report. */
const QUERIES = [QUERY, 0x80, 0x87];
/** Closes any comment, then breaks the syntax of G-code and of `$` commands alike. */
const SPOIL_LINE = Buffer.from(")@\n");

/** Shares one Grbl port between a sender, whose seat this is, and a pendant. */
export class GrblRelay implements Seat {
  readonly role = "sender";
  private readonly wire: Wire;
  private readonly replies: Replies;
  private readonly log: Log;
  private controller?: Duplex;
  private sender?: Duplex;
  private senderIsMidLine = false;
  private writing = false;
  private timer?: NodeJS.Timeout;

  constructor(pendant: PendantSeat, baud: number, log: Log) {
    this.log = log;
    this.wire = new Wire(pendant.queue, baud);
    this.replies = new Replies(
      (text) => this.tellSender(text),
      (line) => pendant.tell(line),
    );
    pendant.onBytes = () => this.pump();
  }

  /** Relays until the controller's port closes. */
  serve(controller: Duplex): Promise<void> {
    this.controller = controller;
    controller.on("data", (bytes: Buffer) => this.replies.receive(bytes));
    this.pump();
    return new Promise((resolve) => controller.once("close", resolve));
  }

  arrive(stream: Duplex): void {
    this.sender = stream;
  }

  receive(bytes: Buffer): void {
    for (const byte of bytes) this.senderIsMidLine = isMidLineAfter(byte, this.senderIsMidLine);
    this.wire.addFromSender(bytes);
    if (this.wire.senderBacklogBytes > PAUSE_SENDER_ABOVE_BYTES) this.sender?.pause();
    this.pump();
  }

  leave(): void {
    this.sender = undefined;
    if (!this.senderIsMidLine) return;
    // Otherwise the next sender's first newline would run what is left of `G0 Z15` as `G0 Z1`.
    this.log("the sender left in the middle of a line, which the controller will now refuse");
    this.receive(SPOIL_LINE);
  }

  private tellSender(text: string): void {
    if (!this.sender?.writable) return;
    this.sender.write(text, "latin1");
    if (this.sender.writableLength <= MOST_UNREAD_BYTES) return;
    this.log("dropped a sender that had stopped reading");
    this.sender.destroy();
  }

  /** One write at a time, so that a stalled port cannot bunch the pendant's bytes in the stream's buffer. */
  private pump(): void {
    clearTimeout(this.timer);
    if (this.writing || !this.controller?.writable) return;
    const turn = this.wire.next(performance.now());
    if (this.wire.senderBacklogBytes <= PAUSE_SENDER_ABOVE_BYTES && this.sender?.isPaused()) this.sender.resume();
    if (!turn) return;
    if ("waitMs" in turn) {
      this.timer = setTimeout(() => this.pump(), turn.waitMs);
      return;
    }
    const { from, bytes } = turn;
    if (QUERIES.some((query) => bytes.includes(query))) this.replies[`${from}Asked`] = true;
    this.writing = true;
    this.controller.write(bytes, () => {
      this.writing = false;
      this.wire.written(from, bytes, performance.now());
      this.pump();
    });
  }
}

function isMidLineAfter(byte: number, before: boolean): boolean {
  if (byte === 0x0a || byte === 0x0d || byte === RESET) return false;
  const isText = byte > 0x20 && byte < RESUME && byte !== QUERY && byte !== HOLD;
  return before || isText;
}
