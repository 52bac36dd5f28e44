import { mulDiv } from "../../kernels/fixed.js";
import { FEED_PER_MM_MIN, type Feed } from "../../kernels/units.js";
import type { Link } from "../../link/link.js";
import type { Report } from "../../link/report.js";
import { type FeedWatch, isNear, STEADY_MS } from "./feed-watch.js";

/** A feed that looks like a rapid gets this long to end by itself. */
const RAPID_PATIENCE_MS = 4000;
/** Long enough for a cutting move to show that it has taken a lower override. */
const RESPONSE_MS = 300;

/** A raised reference that the machine has yet to bear out. */
interface Trial {
  referenceBefore: Feed;
  plateau: number;
  percentBefore: number;
}

/**
 * The latched F of an operation. A faster steady feed raises it, so the override falls; nothing slower lowers it.
 * A report cannot tell a rapid from a cut, but the fall does: a rapid ignores the override, and the rise is then undone.
 */
export class FeedReference {
  /** A faster feed is being looked into, so reports are wanted soon. */
  isCurious = false;
  private trial: Trial | undefined;
  private provenRapid = 0;
  private isInProvenRapid = false;

  constructor(
    public feed: Feed,
    private readonly link: Link,
    private readonly watch: FeedWatch,
  ) {}

  /** True when the reference changed. */
  observe(report: Report, dialledMaxFeed: Feed): boolean {
    const before = this.feed;
    if (before === 0) return false;
    const { dialect, facts } = this.link.controller;
    if (dialect.current === "linuxcnc") {
      this.feed = Math.max(before, Math.round(facts.programFeedMmMin * FEED_PER_MM_MIN)) as Feed;
      return this.feed !== before;
    }
    if (this.isInProvenRapid) this.isInProvenRapid = isNear(report.feedUmMin, this.provenRapid);
    if (this.trial) this.judge(this.trial, report);
    this.isCurious = false;
    if (this.watch.plateau > 0 && !this.isInProvenRapid && this.isAbove(this.feed)) this.consider(dialledMaxFeed);
    return this.feed !== before;
  }

  private isAbove(feed: Feed): boolean {
    return this.watch.leastProgramFeed > feed + (feed >> 8);
  }

  private consider(dialledMaxFeed: Feed): void {
    const { watch, trial } = this;
    if (trial && isNear(watch.plateau, trial.plateau)) return;
    const patienceMs = this.looksLikeRapid(dialledMaxFeed) ? RAPID_PATIENCE_MS : STEADY_MS;
    this.isCurious = !watch.isPairedWithOverride && watch.ageMs > 0 && watch.ageMs >= patienceMs - STEADY_MS;
    if (!watch.isSteady || watch.ageMs < patienceMs || !watch.isPairedWithOverride) return;
    const referenceBefore = trial?.referenceBefore ?? this.feed;
    this.feed = watch.programFeed;
    // A small rise costs little, and its effect could not be told from rounding.
    const isLarge = this.feed - referenceBefore > referenceBefore >> 4;
    const percentBefore = this.link.overrides.feed.confirmed;
    this.trial = isLarge ? { referenceBefore, plateau: watch.plateau, percentBefore } : undefined;
  }

  private judge(trial: Trial, report: Report): void {
    const { watch } = this;
    const percent = this.link.overrides.feed.confirmed;
    const hasFallen = percent < trial.percentBefore - (trial.percentBefore >> 5);
    if (hasFallen && isNear(report.feedUmMin, mulDiv(trial.plateau, percent, trial.percentBefore))) {
      this.trial = undefined;
    } else if (isNear(watch.plateau, trial.plateau)) {
      if (hasFallen && watch.ageMs >= RESPONSE_MS) this.onNoResponse(trial, percent);
      else if (watch.ageMs >= 2 * RAPID_PATIENCE_MS) this.trial = undefined;
    } else if (watch.isSteady && !this.isAbove(this.feed)) {
      this.trial = undefined;
      // Not above the old reference, the plateau went before the override could reach it, and was no steady cut.
      if (this.isAbove(trial.referenceBefore)) this.feed = watch.programFeed;
      else if (hasFallen) this.undo(trial);
    }
  }

  /** A cut that an axis limit holds back ignores a fall too, until the override takes it under that limit. */
  private onNoResponse(trial: Trial, percent: number): void {
    if (this.feed < trial.plateau && !isNear(this.feed, trial.plateau)) {
      this.feed = trial.plateau as Feed;
      trial.percentBefore = percent;
      return;
    }
    this.provenRapid = trial.plateau;
    this.isInProvenRapid = true;
    this.undo(trial);
  }

  private undo(trial: Trial): void {
    this.feed = trial.referenceBefore;
    this.trial = undefined;
  }

  private looksLikeRapid(dialledMaxFeed: Feed): boolean {
    const { plateau, isAtRapidRate, programFeed } = this.watch;
    // Builders set round rapid rates and programmers round feeds, and an override seldom turns one into the other.
    const isRoundOnlyAsRapid = plateau % (100 * FEED_PER_MM_MIN) === 0 && programFeed % FEED_PER_MM_MIN !== 0;
    return isAtRapidRate || isRoundOnlyAsRapid || isNear(plateau, dialledMaxFeed) || isNear(plateau, this.provenRapid);
  }
}
