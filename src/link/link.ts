import { Axes } from "./axes.js";
import { MODES_QUERY, RESUME, STATUS_QUERY } from "./bytes.js";
import { ControllerView } from "./controller.js";
import { HoldRequest } from "./hold.js";
import { Lateness } from "./lateness.js";
import { LineSplitter } from "./lines.js";
import { Overrides } from "./overrides.js";
import { Poller } from "./poller.js";
import { type Report, ReportParser, UNKNOWN } from "./report.js";
import type { Wire } from "./wire.js";

/** 20 ms, and one more because two readings of a millisecond clock can be nearly 1 ms closer than they look. */
const OVERRIDE_GAP_MS = 21;
const SILENCE_MS = 1000;
/** After a gap this long the last report says too little to step on, and the next ones may be old. */
const STALE_MS = 450;
/** Routine Ov: comes every two seconds. On FluidNC a sender can take every one of them. */
const OVERRIDES_OVERDUE_MS = 2500;
const OVERRIDES_MISSING_MS = 6000;

/** After each of these the overrides are left where they are. */
export type Fault = "reset" | "alarm" | "silence" | "foreign" | "unconfirmed";

export interface LinkListener {
  readClock(): number;
  onReport(report: Report, nowMs: number): void;
  /** `wasMoving`: it cut short a change that the pendant was making. */
  onFault(fault: Fault, wasMoving: boolean): void;
  /** An ok or an error. */
  onReply(line: string): void;
}

/** The conversation with the controller. Times are milliseconds that never wrap. */
export class Link {
  readonly controller = new ControllerView();
  readonly overrides = new Overrides();
  /** Set while a report is being checked: no override moves, and reports are asked for faster. */
  isPaused = false;
  /** Set to have reports asked for faster. */
  isCurious = false;
  /** For the self-test: bytes but no reports mean a wrong baud rate. */
  bytesAtMs = -SILENCE_MS;
  private readonly lines = new LineSplitter(this);
  private readonly parser = new ReportParser();
  private readonly poller = new Poller();
  private readonly axes = new Axes();
  private readonly lateness = new Lateness();
  private readonly holdRequest: HoldRequest;
  private nowMs = 0;
  private reportAtMs = -SILENCE_MS;
  private overrideReportAtMs = 0;
  private overrideSentAtMs = -SILENCE_MS;
  private quietSinceMs = 0;
  /** The machine has stopped since the last Ov:, and on FluidNC only that field shows whether the spindle has too. */
  private isSpindleUnseen = false;

  constructor(
    private readonly wire: Wire,
    private readonly listener: LinkListener,
  ) {
    this.holdRequest = new HoldRequest(wire);
  }

  get isConnected(): boolean {
    return this.controller.report !== undefined;
  }

  /** On FluidNC a spindle byte restarts a spindle that was stopped in a hold. */
  get maySpindleMove(): boolean {
    const { value, latest } = this.controller.state;
    const mayBeHeld = this.holdRequest.mayBeHeld(this.nowMs);
    return !mayBeHeld && allowsSpindleBytes(latest) && allowsSpindleBytes(value);
  }

  /** True when that was real work: a whole line came in. */
  receive(nowMs: number): boolean {
    this.nowMs = nowMs;
    // Before reading: reports that queued up while the pendant itself stalled do not undo the silence.
    if (nowMs - this.reportAtMs >= SILENCE_MS && this.isConnected) this.lose("silence");
    const bytes = this.wire.read();
    if (bytes === "") return false;
    this.bytesAtMs = nowMs;
    return this.lines.push(bytes);
  }

  /** Sends at most one byte: a hold, an override step or a status query, in that order. */
  transmit(nowMs: number): void {
    if (this.holdRequest.transmit(nowMs)) return;
    const override = this.overrides.areSettled || !this.mayStep(nowMs) ? undefined : this.nextOverride(nowMs);
    if (override !== undefined && nowMs - this.overrideSentAtMs >= OVERRIDE_GAP_MS) {
      if (!this.wire.write(override.nextByte())) return;
      if (override === this.overrides.feed && override.target < override.expected) this.axes.noteLowerFeed(nowMs);
      override.recordSent();
      // The gap runs from the write itself, which other work or a collection may have delayed.
      this.overrideSentAtMs = this.quietSinceMs = this.listener.readClock();
      return;
    }
    const isHurried = override === undefined && this.needsProof(nowMs);
    if (this.poller.isDue(nowMs, this.reportAtMs, this.overrideSentAtMs, isHurried) && this.wire.write(STATUS_QUERY)) {
      this.poller.recordPoll(nowMs);
    }
  }

  hold(nowMs: number): void {
    this.holdRequest.start(nowMs);
  }

  /** Anywhere but in a hold the same byte could start a program. */
  resume(): boolean {
    const { value, latest } = this.controller.state;
    if (value !== "Hold" || latest !== "Hold" || !this.wire.write(RESUME)) return false;
    this.holdRequest.cancel();
    return true;
  }

  /** Only grblHAL can tell its modes without a line, and only it can have overrides disabled. */
  askForModes(): void {
    if (this.controller.dialect.current === "grblhal") this.wire.write(MODES_QUERY);
  }

  onLine(line: string): void {
    let report = this.parser.parse(line);
    if (report === undefined) {
      // Noise, or a lost line ending, can leave something in front of a good report.
      const start = line.lastIndexOf("<");
      this.onMessage(start < 0 ? line : line.slice(0, start));
      if (start > 0) report = this.parser.parse(line.slice(start));
    }
    if (report !== undefined) this.onReport(report);
  }

  private onReport(report: Report): void {
    const { controller, nowMs } = this;
    if (report.state === "Idle" && controller.state.latest === "Run") this.isSpindleUnseen = true;
    if (!controller.observe(report, nowMs)) return;
    if (nowMs - this.reportAtMs > STALE_MS) this.quietSinceMs = nowMs;
    this.lateness.noteGap(nowMs - this.reportAtMs);
    this.reportAtMs = nowMs;
    if (this.holdRequest.isPending) this.holdRequest.observe(report.state, nowMs);
    if (controller.state.value === "Alarm") this.abandon("alarm");
    if (this.axes.isSlowing) this.axes.observe(report, this.overrides.feed.isInFlight, nowMs);
    if (report.feedOverride !== UNKNOWN) this.onOverrides(report);
    if (this.isProofMissing(nowMs)) {
      this.abandon("unconfirmed");
      this.overrides.forget();
    }
    this.listener.onReport(report, nowMs);
  }

  private onOverrides(report: Report): void {
    this.overrideReportAtMs = this.nowMs;
    this.isSpindleUnseen = false;
    // Steps sent before a reset was heard of land after it, and a late report does not show them.
    if (this.nowMs - this.overrideSentAtMs < SILENCE_MS && !this.overrides.areKnown) return;
    const { overrides, lateness, nowMs } = this;
    const wasInFlight = overrides.areInFlight;
    const verdict = overrides.observe(report, nowMs - this.quietSinceMs - lateness.extraWaitMs);
    if (wasInFlight && !overrides.areInFlight) lateness.noteRoundTrip(nowMs - this.overrideSentAtMs);
    if (verdict === "foreign") this.abandon("foreign");
    else if (verdict === "gave-up") this.abandon("unconfirmed");
  }

  private onMessage(line: string): void {
    if (line.startsWith("ok") || line.startsWith("error")) {
      this.listener.onReply(line);
      return;
    }
    if (line.length < "$1=0".length) return;
    const { dialect, facts } = this.controller;
    const isBanner = line.includes("for help]") || line.startsWith("Grbl") || line.startsWith("[MSG:RST]");
    dialect.observeLine(line, isBanner);
    if (isBanner) this.lose("reset");
    else if (line.includes("ALARM:")) this.onAlarm();
    else if (line.startsWith("[MSG:Check Door")) this.controller.state.observe("Door");
    else if (line.startsWith("[MSG:INFO: Current T:")) facts.observeToolMessage(line);
    else if (line.startsWith("$")) facts.observeSetting(line);
    else if (line.startsWith("[GC:")) facts.observeModes(line, dialect.current);
  }

  /** After a limit switch Grbl sends no report to show the state, so the line stands in for two. */
  private onAlarm(): void {
    this.controller.state.reset("Alarm");
    this.abandon("alarm");
  }

  private mayStep(nowMs: number): boolean {
    return (
      !this.isPaused &&
      this.overrides.areKnown &&
      !this.overrides.areInDoubt &&
      nowMs - this.reportAtMs <= STALE_MS &&
      this.controller.state.latest !== "Alarm"
    );
  }

  private nextOverride(nowMs: number): ReturnType<Overrides["next"]> {
    const { spindle } = this.controller;
    const { target, expected } = this.overrides.spindle;
    const mustWait = target < expected && this.axes.isSlowing;
    return this.overrides.next(this.maySpindleMove && !mustWait, spindle.isSteady && nowMs >= spindle.rampEndsAtMs);
  }

  private needsProof(nowMs: number): boolean {
    const { overrides } = this;
    const { spindle, state } = this.controller;
    return (
      this.isPaused ||
      this.isCurious ||
      this.isSpindleUnseen ||
      !spindle.isSteady ||
      !spindle.isPairedWithOverride ||
      state.latest !== state.value ||
      !overrides.areKnown ||
      overrides.areInDoubt ||
      overrides.areInFlight ||
      (this.axes.isSlowing && !overrides.spindle.isSettled) ||
      nowMs - this.overrideReportAtMs > OVERRIDES_OVERDUE_MS
    );
  }

  private isProofMissing(nowMs: number): boolean {
    if (nowMs - this.overrideReportAtMs > OVERRIDES_MISSING_MS) return this.overrides.areKnown;
    return nowMs - this.overrideSentAtMs > OVERRIDES_MISSING_MS && this.overrides.areInFlight;
  }

  private abandon(fault: Fault): void {
    const wasMoving = this.overrides.areShortOfTarget;
    this.overrides.release();
    this.listener.onFault(fault, wasMoving);
  }

  private lose(fault: Fault): void {
    this.abandon(fault);
    this.controller.forget();
    this.overrides.forget();
    this.poller.restart();
  }
}

function allowsSpindleBytes(state: Report["state"] | undefined): boolean {
  return state === "Run" || state === "Idle" || state === "Jog" || state === "Tool";
}
