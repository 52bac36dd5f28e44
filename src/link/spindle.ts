import { type Report, UNKNOWN } from "./report.js";
import { PROGRAM_PERCENT } from "./steps.js";

/**
 * A report can pair a new Ov: with the old rpm, and so can the next few: the spindle is told only with the next motion
 * segment. An rpm that stands for both of these is the controller's answer. Time alone could be one late report.
 */
const RPM_ANSWER_MS = 250;
const RPM_ANSWER_REPORTS = 5;

/** What the reports say of the spindle, and when it will have caught up with them. */
export class SpindleView {
  /** The commanded rpm that two reports agree on. */
  rpm = UNKNOWN;
  isOn = false;
  /** Whether the latest two reports agree on both of those, and the rpm has answered the latest override. */
  isSteady = false;
  steadySinceMs = 0;
  /** Whether an Ov: has come with this rpm. Until one does, a change may be an override's or the program's. */
  isPairedWithOverride = false;
  /** Whether a second Ov: has shown the latest percentage. Until one does, the sender may have undone it. */
  isPercentRepeated = false;
  rampEndsAtMs = 0;
  rampRpmPerS = 0;
  private latestRpm = UNKNOWN;
  private latestIsOn: boolean | undefined;
  private isOnKnown = false;
  private turningRpm = UNKNOWN;
  private percent = UNKNOWN;
  private percentAtMs = 0;
  private isAtProgram = true;
  /** Reports since the percentage changed, while the rpm has yet to follow; otherwise 0. */
  private unansweredReports = 0;
  private pairedRpm = 0;
  private pairedPercent = UNKNOWN;

  observe(report: Report, nowMs: number): void {
    const { rpm, isSpindleOn, spindleOverride } = report;
    if (isSpindleOn !== undefined) {
      this.isOnKnown = isSpindleOn === this.latestIsOn;
      this.latestIsOn = isSpindleOn;
    }
    const isRepeat = rpm === this.latestRpm;
    if (!isRepeat) {
      this.latestRpm = rpm;
      this.steadySinceMs = nowMs;
      this.isPairedWithOverride = false;
      // A dip too brief for two reports to agree on must still be climbed out of.
      if (rpm < this.turningRpm && rpm !== UNKNOWN) this.fallTo(rpm, nowMs);
    }
    if (spindleOverride !== UNKNOWN) this.observeOverrides(report, nowMs);
    if (this.unansweredReports > 0) this.awaitAnswer(rpm, nowMs);
    this.isSteady = isRepeat && this.isOnKnown && this.unansweredReports === 0;
    if (isRepeat) this.rpm = rpm;
    if (!this.isSteady) return;
    if (this.isPairedWithOverride) {
      this.pairedRpm = rpm;
      this.pairedPercent = this.percent;
    }
    // FluidNC goes on reporting the last rpm after M5.
    this.isOn = this.latestIsOn === true;
    const turningRpm = this.isOn ? rpm : 0;
    // Overrides away from 100% may be the pendant's own, from just before a reboot, with the spindle still climbing.
    if (this.turningRpm === UNKNOWN && !this.isAtProgram) this.turningRpm = 0;
    if (turningRpm !== this.turningRpm) this.startRamp(turningRpm, nowMs);
  }

  forget(): void {
    this.rpm = this.latestRpm = this.turningRpm = this.percent = this.pairedPercent = UNKNOWN;
    this.unansweredReports = 0;
    this.isOn = this.isOnKnown = this.isSteady = this.isPairedWithOverride = false;
    this.latestIsOn = undefined;
  }

  private observeOverrides({ spindleOverride: percent, feedOverride }: Report, nowMs: number): void {
    this.isAtProgram = percent === PROGRAM_PERCENT && feedOverride === PROGRAM_PERCENT;
    this.isPairedWithOverride = true;
    this.isPercentRepeated = percent === this.percent;
    if (this.isPercentRepeated) return;
    this.percent = percent;
    this.percentAtMs = this.steadySinceMs = nowMs;
    if (this.pairedPercent !== UNKNOWN) this.unansweredReports = 1;
  }

  private awaitAnswer(rpm: number, nowMs: number): void {
    const { percent, pairedRpm, pairedPercent } = this;
    const isInProportion = Math.abs(rpm * pairedPercent - pairedRpm * percent) <= pairedPercent + percent;
    const hasStood = this.unansweredReports++ >= RPM_ANSWER_REPORTS && nowMs - this.percentAtMs >= RPM_ANSWER_MS;
    if (isInProportion || hasStood) this.unansweredReports = 0;
  }

  /** No wait outlasts a start from rest, whatever rpm was reported before. */
  private fallTo(rpm: number, nowMs: number): void {
    this.turningRpm = rpm;
    this.rampEndsAtMs = Math.min(this.rampEndsAtMs, nowMs + Math.ceil((rpm * 1000) / this.rampRpmPerS));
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
