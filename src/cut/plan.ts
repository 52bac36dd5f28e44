import { OVERFLOW, quotient, quotientDown } from "../kernels/fixed.js";
import { RAISED_ONE } from "../kernels/functions.js";
import { FEED_BOTTOM, REMOVAL_BOTTOM, RPM_BOTTOM, RPM_TOP } from "../kernels/speeds.js";
import type { Feed, Length, Power, RemovalRate, Rpm } from "../kernels/units.js";
import type { Cut, Engagement, FeedAllowance, Limit, MachineLimits, Plan, Refusal } from "./cut.js";
import { engage } from "./engagement.js";
import { centreCircle, EFFORT_ONE, edgeCircle, effort, feedShareForPower, THINNING_ONE } from "./pace.js";
import { refusalOf } from "./refusal.js";

const NO_LIMITS: MachineLimits = {};

/** Rpm for the surface speed and feed for the chip, within the machine's limits. No limit thickens the chip. */
export function planCut(cut: Cut, machine: MachineLimits = NO_LIMITS): Plan | Refusal {
  return refusalOf(cut, machine) ?? planEngaged(engage(cut), cut, machine);
}

/** Apart from `planCut`, so that its many variables are not on XS's small stack while `engage` runs. */
function planEngaged(engagement: Engagement, cut: Cut, machine: MachineLimits): Plan {
  const { shift, speedDiameter, axial, radial } = engagement;
  const { minRpm, maxRpm, maxFeed, maxPower } = machine;
  const gain = 1 << shift;
  const limits: Limit[] = [];

  // Rpm and feed per tooth are fractions; see pace.ts.
  let rpmTop = RPM_TOP * cut.speed * gain;
  let rpmBottom = RPM_BOTTOM * speedDiameter;
  let toothTop = THINNING_ONE * cut.chip;
  let toothBottom = axial * radial;
  // Feed is rpm times feed per tooth times this.
  let pathTop = cut.flutes;
  let pathBottom = FEED_BOTTOM;
  if (cut.path && cut.path !== "straight") {
    pathTop *= centreCircle(cut);
    pathBottom *= edgeCircle(cut);
  }
  const idealRpm = quotient(rpmTop, rpmBottom) as Rpm;
  const idealFeed = quotient(rpmTop * toothTop * pathTop, rpmBottom * toothBottom * pathBottom) as Feed;

  // The ends of the 32-bit range act as limits where the machine has none. Rounded figures are the cheap first test.
  const leastRpm = minRpm || 1;
  const mostRpm = maxRpm || OVERFLOW;
  let rpm: number = idealRpm;
  let feed: number = idealFeed;
  const tooFast = rpm >= mostRpm && rpmTop > mostRpm * rpmBottom;
  if (tooFast || (rpm <= leastRpm && rpmTop < leastRpm * rpmBottom)) {
    limits.push(tooFast ? (maxRpm ? "max-rpm" : "range") : minRpm ? "min-rpm" : "range");
    rpm = rpmTop = tooFast ? mostRpm : leastRpm;
    rpmBottom = 1;
    feed = quotient(rpmTop * toothTop * pathTop, toothBottom * pathBottom);
  }

  const mostFeed = maxFeed || OVERFLOW;
  if (feed >= mostFeed && rpmTop * toothTop * pathTop > mostFeed * rpmBottom * toothBottom * pathBottom) {
    limits.push(maxFeed ? "max-feed" : "range");
    feed = mostFeed;
    toothTop = mostFeed * rpmBottom * pathBottom;
    toothBottom = rpmTop * pathTop;
  }

  // At one chip thickness power is in proportion to rpm, so rpm gives way first.
  let power = 0;
  if (cut.force) {
    const drawn = rpmTop * toothTop * effort(cut, engagement, toothTop, toothBottom);
    const drawnBottom = rpmBottom * toothBottom * EFFORT_ONE;
    power = quotient(drawn, drawnBottom);
    if (maxPower && power >= maxPower && drawn > maxPower * drawnBottom) {
      if (tooFast) limits.shift(); // The spindle ends up under its highest rpm.
      limits.push("max-power");
      power = maxPower;
      rpmTop *= maxPower * drawnBottom;
      rpmBottom *= drawn;
      if (rpmTop < leastRpm * rpmBottom) {
        limits.push(minRpm ? "min-rpm" : "range");
        toothTop *= feedShareForPower(cut.force, rpmTop, leastRpm * rpmBottom);
        toothBottom *= RAISED_ONE;
        rpmTop = leastRpm;
        rpmBottom = 1;
      }
      rpm = quotient(rpmTop, rpmBottom);
      feed = quotient(rpmTop * toothTop * pathTop, rpmBottom * toothBottom * pathBottom);
    }
  }

  const feedPerTooth = quotient(toothTop, toothBottom) as Length;
  const removalRate = quotient(
    rpmTop * toothTop * (cut.flutes * cut.depth) * engagement.width,
    FEED_BOTTOM * REMOVAL_BOTTOM * rpmBottom * toothBottom * gain,
  ) as RemovalRate;
  if (feedPerTooth === OVERFLOW || removalRate === OVERFLOW || power === OVERFLOW) limits.push("range");
  return {
    ok: true,
    effectiveDiameter: ((speedDiameter + (gain >> 1)) >> shift) as Length,
    axialThinning: axial,
    radialThinning: radial,
    stepover: engagement.stepover,
    cusp: engagement.cusp,
    idealRpm,
    idealFeed,
    rpm: rpm as Rpm,
    feed: feed as Feed,
    feedPerTooth,
    removalRate,
    power: power as Power,
    limits: limits.length > 1 ? limits.filter((limit, index) => limits.indexOf(limit) === index) : limits,
    engagement,
  };
}

/** The most centre-line feed at an actual rpm, rounded down, within the chip target and the feed and power limits. */
export function feedAllowance(cut: Cut, plan: Plan, machine: MachineLimits, rpm: Rpm): FeedAllowance {
  if (!(rpm >= 1 && rpm <= OVERFLOW)) return { feed: 0 as Feed, limit: undefined };
  const { maxFeed, maxPower } = machine;
  const toothTop = THINNING_ONE * cut.chip;
  const toothBottom = plan.axialThinning * plan.radialThinning;
  let feedTop = toothTop * rpm * cut.flutes * centreCircle(cut);
  let feedBottom = toothBottom * FEED_BOTTOM * edgeCircle(cut);
  let limit: Limit | undefined;
  if (maxPower && cut.force) {
    const drawn = toothTop * rpm * effort(cut, plan.engagement, toothTop, toothBottom);
    const allowed = toothBottom * maxPower * EFFORT_ONE;
    if (drawn > allowed) {
      feedTop *= feedShareForPower(cut.force, allowed, drawn);
      feedBottom *= RAISED_ONE;
      limit = "max-power";
    }
  }
  const feed = quotientDown(feedTop, feedBottom) as Feed;
  if (maxFeed && feed > maxFeed) return { feed: maxFeed, limit: "max-feed" };
  return { feed, limit: feed === OVERFLOW ? "range" : limit };
}
