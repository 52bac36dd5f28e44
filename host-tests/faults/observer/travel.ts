import type { MachineSnapshot } from "../../../src/host/virtual/machine.js";
import type { Dossier } from "./dossier.js";
import type { Moment } from "./moment.js";
import { FEED, OVERRIDE_NAMES, SPINDLE } from "./protocol.js";
import type { Track } from "./track.js";

/** Reports round the rpm, and percentages are whole. */
const CHIP_TOLERANCE = 1.005;
/** The axes follow an override within this time. */
const AT_REST_MS = 400;
/** Feeds this close count as the same F. */
const PLAN_TOLERANCE = 1.06;
/** A faster feed that looks like a rapid is given 4 s, and the steps down take the rest. */
const MOST_MS_ABOVE_PLAN = 5500;

interface Span {
  goal: number;
  least: number;
  most: number;
}

function isCutting({ state, isRapid, spindleOn, actualRpm, programmedFeedMmMin }: MachineSnapshot): boolean {
  return state === "Run" && !isRapid && spindleOn && actualRpm > 0 && programmedFeedMmMin > 0;
}

/** Names the cause of an excess by the stranger behind it, where there was only one. */
function blame(...tracks: Track[]): string {
  const bytes = tracks.reduce((sum, track) => sum + track.strangeBytes, 0);
  const [who] = tracks.flatMap((track) => [...track.strangers]);
  return bytes === 1 ? `one ${who === "sender" ? "byte from the sender" : who}` : "several foreign bytes";
}

/**
 * Rule 2, on the machine's true overrides, feed and rpm. A byte that the pendant did not send excuses its own size,
 * and no more: the pendant must never amplify it.
 */
export class TravelChecks {
  private readonly spans: Span[] = [SPINDLE, FEED].map(() => ({ goal: -1, least: 100, most: 100 }));
  /** Feed per tooth, as a multiple of the program's. */
  private heaviestChip = Number.POSITIVE_INFINITY;
  private changedAtMs = 0;
  private isSpinningUp = true;
  private msAbovePlan = 0;
  private lastMs = 0;

  constructor(private readonly dossier: Dossier) {}

  get isAbovePlan(): boolean {
    return this.msAbovePlan > 0;
  }

  judge(moment: Moment): void {
    const { dossier } = this;
    const { machine, nowMs } = moment;
    if (!machine.spindleOn || dossier.programChange !== "") this.isSpinningUp = true;
    const hasNewGoal = [this.judgeSpan(SPINDLE, moment), this.judgeSpan(FEED, moment)].includes(true);
    this.judgeChip(moment, hasNewGoal);
    this.judgePlan(moment, nowMs - this.lastMs);
    this.lastMs = nowMs;
  }

  /** True if the goal has changed. */
  private judgeSpan(which: number, moment: Moment): boolean {
    const { verdict, tracks } = this.dossier;
    const [span, track] = [this.spans[which], tracks[which]];
    const { percent, heading } = track;
    const goal = this.dossier.goal(moment, which);
    const outside = Math.max(span.least - percent, percent - span.most);
    if (outside > 0 && span.goal >= 0) {
      const detail = `${OVERRIDE_NAMES[which]} at ${percent}%, going from ${span.least} to ${span.most}%`;
      if (outside > track.strangePoints) verdict.breach("outside the span", detail);
      else if (!track.strangers.has("controller")) verdict.measure(`points outside the span, ${blame(track)}`, outside);
    }
    const isNewGoal = goal !== span.goal;
    if (percent !== goal && goal >= 0) this.changedAtMs = moment.nowMs;
    // While the pendant cannot know where the override is, the old span is all that it has to go by.
    if (span.goal < 0 || (!track.isInDoubt && (isNewGoal || percent === goal))) span.least = span.most = percent;
    if (span.goal < 0 || isNewGoal || (percent === goal && !track.isInDoubt)) {
      span.least = Math.min(span.least, heading, goal < 0 ? percent : goal);
      span.most = Math.max(span.most, heading, goal);
    }
    span.goal = goal;
    // Once the pendant has seen where a stranger left it, that is a new start.
    if (outside > 0 && moment.face.confirmed[which] === percent && track.strangers.size > 0) {
      span.least = Math.min(span.least, percent);
      span.most = Math.max(span.most, percent);
    }
    return isNewGoal;
  }

  private judgeChip({ machine, nowMs }: Moment, hasNewGoal: boolean): void {
    const { verdict, tracks, isByHand } = this.dossier;
    const [spindle, feed] = tracks;
    const isPlanned = this.spans[SPINDLE].goal >= 0 && this.spans[FEED].goal >= 0;
    if (this.isSpinningUp && machine.spindleOn) this.isSpinningUp = machine.actualRpm !== machine.commandedRpm;
    if (!isPlanned || isByHand[SPINDLE] || isByHand[FEED] || this.isSpinningUp || machine.programmedRpm === 0) {
      this.heaviestChip = Number.POSITIVE_INFINITY;
      return;
    }
    const spindlePercent = (100 * machine.actualRpm) / machine.programmedRpm;
    const feedPercent = isCutting(machine) ? (100 * machine.feedMmMin) / machine.programmedFeedMmMin : 0;
    const isAtRest = nowMs - this.changedAtMs > AT_REST_MS && machine.actualRpm === machine.commandedRpm;
    const hasStrangers = spindle.strangers.size + feed.strangers.size > 0;
    if (this.heaviestChip === Number.POSITIVE_INFINITY || (isAtRest && !hasStrangers)) {
      const slowestPercent = (100 * Math.min(machine.actualRpm, machine.commandedRpm)) / machine.programmedRpm;
      const start = Math.max(feedPercent, feed.percent, feed.heading) / slowestPercent;
      this.heaviestChip = Math.max(start, this.goalChip(machine));
    } else if (hasNewGoal) this.heaviestChip = Math.max(this.heaviestChip, this.goalChip(machine));

    const share = feedPercent / spindlePercent / this.heaviestChip;
    if (share <= CHIP_TOLERANCE) return;
    const excused = (feedPercent - feed.strangePoints) / (spindlePercent + spindle.strangePoints) / this.heaviestChip;
    if (excused > CHIP_TOLERANCE) {
      const speeds = `feed ${feedPercent.toFixed(1)}%, spindle ${spindlePercent.toFixed(1)}%`;
      verdict.breach("chip too heavy", `${share.toFixed(3)} times the larger of start and target: ${speeds}`);
    } else {
      verdict.measure(`chip over the larger of start and target, ${blame(spindle, feed)}, times`, share);
      // The axes and the spindle are still answering the stranger after the pendant has seen it.
      this.changedAtMs = nowMs;
    }
  }

  /** The program's own 100% may be an S that the machine clamps. */
  private goalChip({ programmedRpm }: MachineSnapshot): number {
    const { isArmed, premises } = this.dossier;
    if (isArmed) return this.spans[FEED].goal / this.spans[SPINDLE].goal;
    return programmedRpm / Math.min(programmedRpm, premises.maxRpm);
  }

  /** Percentages that are right for the wrong reference S or F pass every other check. */
  private judgePlan({ machine, face, isCableSound }: Moment, elapsedMs: number): void {
    const { verdict } = this.dossier;
    const isJudged = face.isArmed && face.isSettled && face.plannedMmPerRev > 0 && isCableSound && isCutting(machine);
    const share = isJudged ? machine.feedMmMin / machine.actualRpm / face.plannedMmPerRev : 0;
    this.msAbovePlan = share > PLAN_TOLERANCE ? this.msAbovePlan + elapsedMs : 0;
    verdict.measure("chip above the plan while shown as settled, ms", this.msAbovePlan);
    if (this.msAbovePlan > MOST_MS_ABOVE_PLAN) verdict.breach("chip above the plan", `${share.toFixed(2)} times`);
  }
}
