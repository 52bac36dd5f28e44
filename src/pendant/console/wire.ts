import type { SerialPort } from "../ports.js";

/** With its line end, a request fits the UART's FIFO, however long the pendant takes to look. */
export const MOST_LINE_BYTES = 128;
const MOST_WRITE_BYTES = 64;

/** Cuts the port's bytes into lines and feeds replies out, holding at most one FIFO of input and one reply. */
export class Wire {
  /** The line that `takeLine` last gave lost bytes: it was too long, or came before its turn. */
  overran = false;
  private readonly port: SerialPort;
  private received = "";
  private isFull = false;
  /** The rest of a line that lost its start must not pass for a line. */
  private isSkipping = false;
  private unsent = "";
  // Made at run time, because matching writes to a pattern and a preloaded one is read-only.
  private readonly notPlain = /[^\n -~]/;

  constructor(port: SerialPort) {
    this.port = port;
  }

  get isIdle(): boolean {
    return !(this.received || this.unsent || this.isFull);
  }

  get isSending(): boolean {
    return this.unsent !== "";
  }

  receive(): void {
    let bytes = this.port.read();
    if (!bytes) return;
    bytes = bytes.replaceAll("\r", "\n");
    if (this.isSkipping) {
      const end = bytes.indexOf("\n");
      if (end < 0) return;
      bytes = bytes.slice(end);
      this.isSkipping = false;
    }
    if (!this.isFull) {
      this.received = (this.received + bytes).trimStart();
      if (this.received.length <= MOST_LINE_BYTES) return;
      this.received = this.received.slice(0, MOST_LINE_BYTES);
      this.isFull = true;
    }
    this.isSkipping = !bytes.endsWith("\n");
  }

  takeLine(): string | undefined {
    if (this.received === "" && !this.isFull) return undefined;
    const end = this.received.indexOf("\n");
    if (end < 0 && !this.isFull) return undefined;
    const line = end < 0 ? "" : this.received.slice(0, end);
    this.received = end < 0 ? "" : this.received.slice(end).trimStart();
    this.overran = end < 0;
    if (end < 0) this.isFull = false;
    return line;
  }

  queue(reply: object): void {
    this.unsent = `${JSON.stringify(reply)}\n`;
  }

  /** True when the port took something. Replies leave as plain ASCII, so that no text in one can steer a terminal. */
  send(): boolean {
    const piece = this.unsent.slice(0, MOST_WRITE_BYTES);
    const special = piece.search(this.notPlain);
    const plain = special < 0 ? piece.length : special;
    const bytes = plain > 0 ? piece.slice(0, plain) : `\\u${piece.charCodeAt(0).toString(16).padStart(4, "0")}`;
    if (!this.port.write(bytes)) return false;
    this.unsent = this.unsent.slice(plain > 0 ? plain : 1);
    return true;
  }
}
