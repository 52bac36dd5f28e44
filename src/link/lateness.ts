/** Reports this far apart are routine. */
const ROUTINE_GAP_MS = 150;
/** The wait before a byte counts as lost already allows for this much. */
const ALLOWED_MS = 800;
/** With the wait itself, this leaves time for a correction before missing proof disarms the pendant. */
const MOST_MS = 3000;

/** A bound on how old the reports can be. They fall behind only in a gap, but several short gaps add up. */
export class Lateness {
  private mostMs = 0;

  /** How much longer than usual to wait before taking a byte for lost. */
  get extraWaitMs(): number {
    return Math.max(0, this.mostMs - ALLOWED_MS);
  }

  noteGap(gapMs: number): void {
    if (gapMs > ROUTINE_GAP_MS) this.mostMs = Math.min(MOST_MS, this.mostMs + gapMs - ROUTINE_GAP_MS);
  }

  /** A report showed a step this long after it was sent. */
  noteRoundTrip(ms: number): void {
    this.mostMs = Math.min(this.mostMs, ms);
  }
}
