import { type Report, UNKNOWN } from "./report.js";

/** What the reports say of the spindle, and when it will have caught up with them. */
export class SpindleView {
  /** The commanded rpm that two reports agree on. */
  rpm = UNKNOWN;
  isOn = false;
  /** Whether the latest two reports agree on both of those. */
  isSteady = false;
  steadySinceMs = 0;
  /** Whether an Ov: has come with this rpm. Until one does, a change may be an override's or the program's. */
  isPairedWithOverride = false;
  rampEndsAtMs = 0;
  rampRpmPerS = 0;
  private latestRpm = UNKNOWN;
  private latestIsOn: boolean | undefined;
  private isOnKnown = false;
  private turningRpm = UNKNOWN;

  observe(report: Report, nowMs: number): void {
    const { rpm, isSpindleOn } = report;
    if (isSpindleOn !== undefined) {
      this.isOnKnown = isSpindleOn === this.latestIsOn;
      this.latestIsOn = isSpindleOn;
    }
    const isRepeat = rpm === this.latestRpm;
    if (!isRepeat) {
      this.latestRpm = rpm;
      this.steadySinceMs = nowMs;
      this.isPairedWithOverride = false;
    }
    if (report.spindleOverride !== UNKNOWN) this.isPairedWithOverride = true;
    this.isSteady = isRepeat && this.isOnKnown;
    if (isRepeat) this.rpm = rpm;
    if (!this.isSteady) return;
    // FluidNC goes on reporting the last rpm after M5.
    this.isOn = this.latestIsOn === true;
    const turningRpm = this.isOn ? rpm : 0;
    if (turningRpm !== this.turningRpm) this.startRamp(turningRpm, nowMs);
  }

  /** One report can pair a new Ov: with the old rpm, so the next must agree with it. */
  awaitNewRpm(nowMs: number): void {
    this.isSteady = false;
    this.steadySinceMs = nowMs;
  }

  forget(): void {
    this.rpm = this.latestRpm = this.turningRpm = UNKNOWN;
    this.isOn = this.isOnKnown = this.isSteady = this.isPairedWithOverride = false;
    this.latestIsOn = undefined;
  }

  private startRamp(toRpm: number, nowMs: number): void {
    if (this.turningRpm !== UNKNOWN && toRpm > this.turningRpm) {
      const unfinishedMs = Math.max(0, this.rampEndsAtMs - nowMs);
      const riseMs = ((toRpm - this.turningRpm) * 1000) / this.rampRpmPerS;
      const fromRestMs = (toRpm * 1000) / this.rampRpmPerS;
      this.rampEndsAtMs = nowMs + Math.ceil(Math.min(unfinishedMs + riseMs, fromRestMs));
    }
    this.turningRpm = toRpm;
  }
}
