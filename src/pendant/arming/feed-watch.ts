import { mulDiv } from "../../kernels/fixed.js";
import { FEED_PER_IPM, FEED_PER_MM_MIN, type Feed } from "../../kernels/units.js";
import type { Link } from "../../link/link.js";
import { type Report, UNKNOWN } from "../../link/report.js";

/** A feed counts as steady once it has lasted this long, over at least three reports. */
export const STEADY_MS = 600;
const STEADY_REPORTS = 3;
/** The most credit that a proposed F can build up against another. */
const MOST_CREDIT_MS = 5000;

/** Within about 1.5%. */
export function isNear(feed: number, other: number): boolean {
  const slack = other >> 6;
  return feed - other <= slack && other - feed <= slack;
}

/** Finds plateaus in the reported feed, and from them proposes the program's F: the one it has lately spent longest at. */
export class FeedWatch {
  /** The plateau's feed as reported, override included; 0 when there is none. */
  plateau = 0;
  ageMs = 0;
  /** Whether an Ov: came during the plateau. If not, the change may be someone else's override. */
  isPairedWithOverride = false;
  /** 0 until a steady cutting feed has been seen. */
  proposal = 0 as Feed;
  private reports = 0;
  private startedAtMs = 0;
  private percent = UNKNOWN;
  private votedMs = 0;
  private creditMs = 0;
  private previous: Report | undefined;

  constructor(private readonly link: Link) {}

  get isSteady(): boolean {
    return this.ageMs >= STEADY_MS && this.reports >= STEADY_REPORTS && this.percent > 0;
  }

  /** The F that the plateau implies. grblHAL truncates whole inches, so those are taken at their most. */
  get programFeed(): Feed {
    const slack = this.previous?.feedStepUmMin === FEED_PER_IPM ? FEED_PER_IPM : 0;
    return mulDiv(this.plateau + slack, 100, this.percent) as Feed;
  }

  /** The least F that could give this plateau, given how the report rounds. */
  get leastProgramFeed(): number {
    return mulDiv(Math.max(0, this.plateau - ((this.previous?.feedStepUmMin ?? 0) >> 1)), 100, this.percent);
  }

  /** Rapids report as Run too, and a cut that an axis limit holds back looks just the same. */
  get isAtRapidRate(): boolean {
    const axisLimit = this.link.controller.facts.maxFeedMmMin * FEED_PER_MM_MIN;
    const rapidRate = mulDiv(axisLimit, this.link.overrides.rapid.confirmed, 100);
    return axisLimit > 0 && (this.plateau > axisLimit || isNear(this.plateau, rapidRate));
  }

  observe(report: Report, nowMs: number): void {
    const { previous } = this;
    const { confirmed, expected, isInDoubt } = this.link.overrides.feed;
    const feed = report.feedUmMin;
    this.previous = report;
    const isPlunge = report.positionXY === previous?.positionXY && report.positionZ !== previous.positionZ;
    const isCutting = report.state === "Run" && !isPlunge && feed > 0 && expected === confirmed;
    const isSameOverride = confirmed === this.percent || this.percent === UNKNOWN;
    this.percent = confirmed;
    if (!isCutting || !isSameOverride || !(feed === this.plateau || isNear(feed, this.plateau))) {
      this.plateau = isCutting ? feed : 0;
      this.startedAtMs = nowMs;
      this.reports = this.votedMs = 0;
      this.isPairedWithOverride = false;
    } else if (feed !== this.plateau && feed === previous?.feedUmMin) {
      // The plateau's first reading can be the tail of a ramp.
      this.plateau = feed;
    }
    this.ageMs = nowMs - this.startedAtMs;
    this.reports++;
    if (report.feedOverride === confirmed) this.isPairedWithOverride = true;
    // A vote every half second is enough, and keeps the usual report cheap.
    if (this.ageMs - this.votedMs >= STEADY_MS - 100 && this.isSteady && !isInDoubt) this.vote();
  }

  /** A new operation has its own F. */
  forget(): void {
    this.proposal = 0 as Feed;
    this.plateau = this.creditMs = this.ageMs = 0;
  }

  private vote(): void {
    const weightMs = this.ageMs - this.votedMs;
    this.votedMs = this.ageMs;
    if (this.isAtRapidRate) return;
    const feed = this.programFeed;
    const isSame = isNear(feed, this.proposal);
    this.creditMs = Math.min(MOST_CREDIT_MS, this.creditMs + (isSame ? weightMs : -weightMs));
    // At 100% the report gives F with no rounding.
    if (this.creditMs < 0 || (isSame && this.percent === 100)) this.proposal = feed;
    if (this.creditMs < 0) this.creditMs = Math.min(MOST_CREDIT_MS, this.ageMs);
  }
}
