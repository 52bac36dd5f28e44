import type { Report } from "./report.js";

/** A report gives the planned feed, which the motors reach up to 110 ms later. */
const MOTOR_LAG_MS = 120;
/** In a toolpath of corners the feed is always falling somewhere. */
const MOST_WAIT_MS = 3000;

/** Whether the axes have come down to a lowered feed override. `Ov:` confirms it well before they have. */
export class Axes {
  isSlowing = false;
  private loweredAtMs = 0;
  private fellAtMs = 0;
  private feedUmMin = 0;

  noteLowerFeed(nowMs: number): void {
    this.isSlowing = true;
    this.loweredAtMs = this.fellAtMs = nowMs;
  }

  /** Call while `isSlowing`. `isUnconfirmed`: the report may be older than the last step. */
  observe(report: Report, isUnconfirmed: boolean, nowMs: number): void {
    if (isUnconfirmed) this.loweredAtMs = nowMs;
    if (isUnconfirmed || report.feedUmMin < this.feedUmMin) this.fellAtMs = nowMs;
    this.feedUmMin = report.feedUmMin;
    const hasLevelled = report.state !== "Run" || nowMs - this.fellAtMs >= MOTOR_LAG_MS;
    if (!isUnconfirmed && (hasLevelled || nowMs - this.loweredAtMs >= MOST_WAIT_MS)) this.isSlowing = false;
  }
}
