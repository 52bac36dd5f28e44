import type { VirtualPort } from "./channel.js";
import { requireNotNegative, requirePositive } from "./options.js";

export interface SenderOptions {
  /** How often it asks for a status report; 0 for never. Default 200. */
  pollMs?: number;
  /** How many unanswered bytes it keeps in flight. Default 128, Grbl's receive buffer. */
  bufferBytes?: number;
}

/** Enough of a reply to tell what it is. */
const REPLY_PREFIX_LENGTH = 16;

/** Streams a job by counting characters, as senders do. It carries on past errors and gives up on an alarm or a reset. */
export class VirtualSender {
  linesSent = 0;
  oks = 0;
  errors = 0;
  /** Answers that came with no line waiting for one: someone else is sending lines on this port. */
  strayAnswers = 0;
  /** An alarm or a reset cut the job short. */
  aborted = false;
  private readonly lines: Iterator<string>;
  private readonly pollMs: number;
  private readonly bufferBytes: number;
  private readonly unansweredLengths: number[] = [];
  private bytesInFlight = 0;
  private nextLine: string | undefined;
  private partialReply = "";
  private sincePollMs = 0;

  constructor(
    private readonly port: VirtualPort,
    lines: Iterable<string>,
    options: SenderOptions = {},
  ) {
    this.pollMs = options.pollMs ?? 200;
    this.bufferBytes = options.bufferBytes ?? 128;
    requireNotNegative("pollMs", this.pollMs);
    requirePositive("bufferBytes", this.bufferBytes);
    this.lines = lines[Symbol.iterator]();
    this.fetchLine();
  }

  /** Every line has been answered, or the job was aborted. The machine may still be working through its queue. */
  get done(): boolean {
    return this.aborted || (this.nextLine === undefined && this.unansweredLengths.length === 0);
  }

  /** Polling goes on after the job is done. */
  advance(ms: number): void {
    this.readReplies();
    if (!this.aborted) this.sendLines();
    this.sincePollMs += ms;
    if (this.pollMs > 0 && this.sincePollMs >= this.pollMs && this.port.write("?")) this.sincePollMs %= this.pollMs;
  }

  private fetchLine(): void {
    const next = this.lines.next();
    this.nextLine = next.done ? undefined : `${next.value.trimEnd()}\n`;
  }

  private sendLines(): void {
    while (this.nextLine !== undefined) {
      const length = this.nextLine.length;
      // A line longer than the buffer goes out alone, and the controller passes judgement on it.
      if (this.bytesInFlight > 0 && this.bytesInFlight + length > this.bufferBytes) return;
      if (!this.port.write(this.nextLine)) return;
      this.unansweredLengths.push(length);
      this.bytesInFlight += length;
      this.linesSent++;
      this.fetchLine();
    }
  }

  private readReplies(): void {
    const arrived = this.port.read();
    if (arrived === "") return;
    const text = this.partialReply + arrived;
    let start = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
      if (text[start] !== "<") this.takeReply(text.slice(start, end).trimEnd());
      start = end + 1;
    }
    this.partialReply = text.slice(start, start + REPLY_PREFIX_LENGTH);
  }

  private takeReply(reply: string): void {
    if (reply === "ok" || reply.startsWith("error:")) {
      if (reply === "ok") this.oks++;
      else this.errors++;
      const length = this.unansweredLengths.shift();
      if (length === undefined) this.strayAnswers++;
      else this.bytesInFlight -= length;
    } else if (reply.startsWith("ALARM:") || reply.startsWith("Grbl")) {
      if (this.linesSent > 0 && !this.done) this.aborted = true;
    }
  }
}
