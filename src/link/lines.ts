/** grblHAL's full report, the longest line that matters, is about 150 bytes with three axes. */
export const LONGEST_LINE_BYTES = 320;

export interface LineListener {
  onLine(line: string): void;
}

/** Cuts a byte stream into lines, each with its CR if it had one, in bounded memory. */
export class LineSplitter {
  private partial = "";
  private isOverlong = false;

  constructor(private readonly listener: LineListener) {}

  get bufferedBytes(): number {
    return this.partial.length;
  }

  /** True when a line ended. */
  push(bytes: string): boolean {
    const length = bytes.length;
    let from = 0;
    while (from < length) {
      const end = bytes.indexOf("\n", from);
      let line = this.partial + (end < 0 ? bytes.slice(from) : bytes.slice(from, end));
      if (this.isOverlong || line.length > LONGEST_LINE_BYTES) line = this.salvage(line);
      if (end < 0) {
        this.partial = line;
        break;
      }
      this.partial = "";
      this.isOverlong = false;
      this.listener.onLine(line);
      from = end + 1;
    }
    return from > 0;
  }

  /** Of an overlong line only a report that starts near its end is worth keeping. */
  private salvage(line: string): string {
    const tail = line.slice(-LONGEST_LINE_BYTES);
    const start = tail.lastIndexOf("<");
    this.isOverlong = start < 0;
    return start < 0 ? "" : tail.slice(start);
  }
}
