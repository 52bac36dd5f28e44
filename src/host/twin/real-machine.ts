import type { Duplex } from "node:stream";
import type { SerialPort } from "../../pendant/ports.js";
import { openSerial } from "../serial/open.js";

const REOPEN_MS = 1000;
const MOST_UNREAD_BYTES = 65_536;
/** Bytes that queued behind a stalled port would arrive as a burst, so the pendant is told there is no room. */
const MOST_UNSENT_BYTES = 2;

/** A controller on a serial or TCP port. If the port goes away, it is opened again when it comes back. */
export class RealMachine implements SerialPort {
  private stream: Duplex | undefined;
  private unread = "";
  private retry: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(
    private readonly path: string,
    private readonly baud: number,
  ) {}

  async open(): Promise<void> {
    const stream = await openSerial("--port", this.path, this.baud);
    if (this.isClosed) {
      stream.destroy();
      return;
    }
    this.stream = stream;
    stream.on("data", (bytes: Buffer) => {
      this.unread = (this.unread + bytes.toString("latin1")).slice(-MOST_UNREAD_BYTES);
    });
    stream.once("close", () => this.reopenSoon());
  }

  read(): string {
    const bytes = this.unread;
    this.unread = "";
    return bytes;
  }

  write(bytes: string): boolean {
    if (!this.stream?.writable || this.stream.writableLength >= MOST_UNSENT_BYTES) return false;
    this.stream.write(bytes, "latin1");
    return true;
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.retry);
    this.stream?.destroy();
  }

  private reopenSoon(): void {
    this.stream = undefined;
    if (!this.isClosed) this.retry = setTimeout(() => this.open().catch(() => this.reopenSoon()), REOPEN_MS);
  }
}
