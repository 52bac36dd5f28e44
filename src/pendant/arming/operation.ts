import type { Plan } from "../../cut/cut.js";
import { type OverridePlan, overridesFor, type PercentRange, type Reference } from "../../cut/overrides.js";
import { FEED_PER_MM_MIN, type Feed, type Rpm } from "../../kernels/units.js";
import type { Fault, Link } from "../../link/link.js";
import { type Report, UNKNOWN } from "../../link/report.js";
import { PROGRAM_PERCENT } from "../../link/steps.js";
import { DISARMED_BY_HAND, type Notices } from "../notices.js";
import type { Planning } from "../planning.js";
import type { Settings } from "../settings.js";
import { programText } from "../text.js";
import { FeedReference } from "./feed-reference.js";
import { FeedWatch } from "./feed-watch.js";
import { clampOf, obstacleToArming, programRpmOf } from "./preconditions.js";
import { SpindleCheck } from "./spindle-check.js";

const MODES_EVERY_MS = 2000;
/** On grblHAL the first step waits this long for an answer that overrides are disabled. */
const MODES_ANSWER_MS = 150;

/** No one reacts faster. A press of ARM this soon after the pendant disarmed itself was meant to disarm it. */
const REACTION_MS = 250;

const FAULT_REASONS: Readonly<Record<Fault, string>> = {
  reset: "Disarmed: the controller was reset",
  alarm: "Disarmed: the controller is in alarm",
  silence: "Disarmed: the link went silent",
  foreign: "Disarmed: something else changed an override",
  unconfirmed: "Disarmed: overrides were not confirmed",
};

/** What arming latches. */
interface Latch {
  rpm: Rpm;
  feed: FeedReference;
  check: SpindleCheck;
  tool: number;
  toolChanges: number;
  spindlePercent: number;
  feedSharePercent: number;
  dialledRpm: Rpm;
  dialledFeed: Feed;
  armedAtMs: number;
  modesAskedAtMs: number;
}

/** Arms, keeps the overrides aimed at the plan, and ends the operation when its reference no longer holds. */
export class Operation {
  readonly feedWatch: FeedWatch;
  /** Defined exactly while armed. */
  target: OverridePlan | undefined;
  private latch: Latch | undefined;
  private trippedAtMs = -REACTION_MS;
  private proposalRpm = UNKNOWN;
  private proposalPercent = UNKNOWN;

  constructor(
    private readonly link: Link,
    private readonly planning: Planning,
    private readonly settings: Settings,
    private readonly notices: Notices,
  ) {
    this.feedWatch = new FeedWatch(link);
  }

  get isArmed(): boolean {
    return this.latch !== undefined;
  }

  /** FluidNC reports any rpm that it is asked for, so a rise past an unknown maximum would look confirmed. */
  get lacksMaxRpm(): boolean {
    return this.link.controller.dialect.current === "fluidnc" && !this.planning.limits.maxRpm;
  }

  /** The latched S and F; or those that ARM would latch now, or why it would refuse. */
  reference(): Reference | string {
    const { latch, link, settings } = this;
    if (latch) return { rpm: latch.rpm, feed: latch.feed.feed };
    const rpm = obstacleToArming(link) || programRpmOf(link, settings);
    if (typeof rpm === "string") return rpm;
    const toldFeed = Math.round(Math.max(0, link.controller.facts.programFeedMmMin) * FEED_PER_MM_MIN);
    const { proposal } = this.feedWatch;
    const seenFeed = toldFeed > proposal - (proposal >> 4) ? toldFeed : proposal;
    return { rpm, feed: settings.programFeed || (seenFeed as Feed) };
  }

  /** The overrides that the plan asks of a reference. */
  overridesFor(reference: Reference, plan: Plan): OverridePlan {
    const { cut, limits, chipTrimPercent } = this.planning;
    let range: PercentRange = this.link.controller.facts.overrideRange;
    if (this.lacksMaxRpm) {
      range = { ...range, spindleMost: this.latch?.spindlePercent ?? this.link.overrides.spindle.confirmed };
    }
    const target = overridesFor(cut, plan, limits, reference, range);
    const sharePercent = this.latch?.feedSharePercent ?? this.feedSharePercent();
    if (reference.feed === 0 && (chipTrimPercent !== 100 || sharePercent !== 100)) {
      const trimmed = Math.floor((target.spindlePercent * chipTrimPercent * sharePercent) / 10_000);
      target.feedPercent = Math.max(range.feedLeast, Math.min(range.feedMost, trimmed));
    }
    return target;
  }

  arm(nowMs: number): void {
    const { link, planning, settings } = this;
    const { plan } = planning;
    link.askForModes();
    const reference = plan.ok ? this.reference() : plan.reason;
    if (typeof reference === "string" || !plan.ok) {
      this.notices.explain(plan.ok ? `Not armed: ${reference}` : plan.reason, nowMs);
      return;
    }
    if (this.overridesFor(reference, plan).excess) {
      this.notices.explain(`Too fast to arm: ${programText(plan, settings)}`, nowMs);
      return;
    }
    if (nowMs - this.trippedAtMs < REACTION_MS) return;
    const { spindle, tool, facts } = link.controller;
    const clamp = clampOf(link, settings);
    if (clamp) planning[clamp === "floor" ? "floorRpm" : "ceilingRpm"] = spindle.rpm;
    this.latch = {
      rpm: reference.rpm,
      feed: new FeedReference(reference.feed, link, this.feedWatch),
      check: new SpindleCheck(reference.rpm, link, planning),
      tool: tool.value,
      toolChanges: facts.toolChanges,
      spindlePercent: link.overrides.spindle.confirmed,
      feedSharePercent: this.feedSharePercent(),
      dialledRpm: settings.programRpm,
      dialledFeed: settings.programFeed,
      armedAtMs: nowMs,
      modesAskedAtMs: nowMs,
    };
    link.isPaused = link.controller.dialect.current === "grblhal";
    this.notices.clear();
    this.follow(nowMs);
  }

  /** Disarms, and takes feed and spindle back to the program's own. */
  end(reason: string, nowMs: number): void {
    this.disarm(reason, nowMs);
    this.link.overrides.feed.aim(PROGRAM_PERCENT);
    this.link.overrides.spindle.aim(PROGRAM_PERCENT);
  }

  /** Aims the overrides at the plan as it now stands. */
  follow(nowMs: number): void {
    const { latch, settings } = this;
    const { plan } = this.planning;
    const { feed, spindle } = this.link.overrides;
    if (!latch) return;
    if (
      !plan.ok ||
      (settings.programRpm !== latch.dialledRpm && settings.programRpm !== 0 && settings.programRpm !== latch.rpm)
    ) {
      this.end(plan.ok ? "Disarmed: a new S was dialled" : plan.reason, nowMs);
      return;
    }
    if (settings.programFeed !== latch.dialledFeed && settings.programFeed !== 0) {
      latch.feed = new FeedReference(settings.programFeed, this.link, this.feedWatch);
    }
    latch.dialledFeed = settings.programFeed;
    const target = this.overridesFor({ rpm: latch.rpm, feed: latch.feed.feed }, plan);
    // With feed already at its lowest, a slower spindle would only thicken the chip.
    if (target.excess === "feed") target.spindlePercent = Math.max(target.spindlePercent, spindle.expected);
    this.target = target;
    spindle.aim(target.spindlePercent);
    feed.aim(target.feedPercent);
  }

  onFault(fault: Fault, wasMoving: boolean, nowMs: number): void {
    if (fault === "reset" || fault === "silence") this.feedWatch.forget();
    // The end of a program stops the spindle and resets the overrides in one go.
    const { spindle, report } = this.link.controller;
    const isProgramEnd = fault === "foreign" && (!spindle.isOn || report?.isSpindleOn === false);
    if (this.latch) this.disarm(isProgramEnd ? "Disarmed: the spindle stopped" : FAULT_REASONS[fault], nowMs);
    else if (wasMoving && !isProgramEnd) this.notices.explain(FAULT_REASONS[fault], nowMs);
  }

  onReport(report: Report, nowMs: number): void {
    const { latch, link } = this;
    this.feedWatch.observe(report, nowMs);
    if (!latch) {
      this.watchForNewOperation();
      return;
    }
    let reason = this.reasonToEnd(latch);
    const finding = reason === "" ? latch.check.observe(report.rpm, nowMs) : "unsure";
    if (finding === "new-speed") {
      reason = latch.check.isSpeedInDoubt
        ? "Disarmed: rpm does not fit S: dial S in Setup"
        : "Disarmed: the program changed S";
    }
    if (reason !== "") {
      this.end(reason, nowMs);
      return;
    }
    const { tool, dialect } = link.controller;
    const isGrblHal = dialect.current === "grblhal";
    link.isPaused =
      finding === "unsure" || tool.latest !== tool.value || (isGrblHal && nowMs - latch.armedAtMs < MODES_ANSWER_MS);
    if (isGrblHal && nowMs - latch.modesAskedAtMs >= MODES_EVERY_MS) {
      latch.modesAskedAtMs = nowMs;
      link.askForModes();
    }
    if (finding === "clamps-changed") this.planning.update();
    const hasNewFeed = latch.feed.observe(report, this.settings.maxFeed);
    link.isCurious = latch.feed.isCurious;
    if (hasNewFeed || finding === "clamps-changed") this.follow(nowMs);
  }

  /**
   * With no F, how much of the spindle's percentage feed may take. A spindle found above 100% may be at a ceiling that
   * nobody has named, and then it turns slower than its percentage says.
   */
  private feedSharePercent(): number {
    const { feed, spindle } = this.link.overrides;
    if (this.planning.limits.maxRpm || spindle.confirmed <= PROGRAM_PERCENT) return 100;
    return Math.min(100, Math.floor((100 * Math.max(PROGRAM_PERCENT, feed.confirmed)) / spindle.confirmed));
  }

  private reasonToEnd(latch: Latch): string {
    const { state, spindle, tool, facts } = this.link.controller;
    if (latch.tool === UNKNOWN) latch.tool = tool.value;
    const isNewTool = tool.value !== latch.tool || facts.toolChanges !== latch.toolChanges;
    if (state.value === "Tool" || isNewTool) return "Disarmed: tool change";
    if (!spindle.isOn || spindle.rpm === 0) return "Disarmed: the spindle stopped";
    if (facts.isLaser) return "Disarmed: the controller is in laser mode";
    return facts.hasDisabledOverride ? "Disarmed: the program disabled overrides" : "";
  }

  /** The F proposed under one S says nothing about the next. */
  private watchForNewOperation(): void {
    const { rpm, isOn, isSteady, isPairedWithOverride } = this.link.controller.spindle;
    const { confirmed, isInFlight, isInDoubt } = this.link.overrides.spindle;
    const turningRpm = isOn ? rpm : 0;
    if (turningRpm === this.proposalRpm && confirmed === this.proposalPercent) return;
    if (!isSteady || !isPairedWithOverride || isInFlight || isInDoubt || confirmed === UNKNOWN) return;
    const isSameS =
      Math.abs(turningRpm * this.proposalPercent - this.proposalRpm * confirmed) <= confirmed + this.proposalPercent;
    if (!isSameS && this.proposalRpm > 0) this.feedWatch.forget();
    this.proposalRpm = turningRpm;
    this.proposalPercent = confirmed;
  }

  private disarm(reason: string, nowMs: number): void {
    if (reason !== DISARMED_BY_HAND) this.trippedAtMs = nowMs;
    this.latch = this.target = undefined;
    this.link.isPaused = this.link.isCurious = false;
    this.planning.endOperation();
    this.notices.explain(reason, nowMs);
  }
}
