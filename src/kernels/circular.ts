/** Circular and helical interpolation. A program's feed is that of the tool's centre; the chip is made at its edge. */
import { mulDiv, quotient } from "./fixed.js";
import { meanThinning } from "./thinning.js";
import { ANGLE_PER_RADIAN, type Feed, LENGTH_PER_MM, type Length, type Ratio, RIGHT_ANGLE } from "./units.js";

/** Vf·(D1 − D) / D1 */
export function boreFeed(edgeFeed: Feed, diameter: Length, bore: Length): Feed {
  return mulDiv(edgeFeed, Math.max(0, bore - diameter), bore) as Feed;
}

/** Vf·(D1 + D) / D1 */
export function bossFeed(edgeFeed: Feed, diameter: Length, boss: Length): Feed {
  return quotient(edgeFeed * (boss + diameter), boss) as Feed;
}

/** D1 / 2: a smaller cutter leaves a core when it bores from solid. */
export function smallestHelicalCutter(bore: Length): Length {
  return quotient(bore, 2) as Length;
}

/** (D1 + d) / 2 − 1 mm, which is also the best size, and never under the smallest. */
export function largestHelicalCutter(bore: Length, insertDiameter: Length): Length {
  return quotient(bore + Math.max(0, insertDiameter - 2 * LENGTH_PER_MM), 2) as Length;
}

/** d / 4 */
export function bestHelicalDepth(insertDiameter: Length): Length {
  return quotient(insertDiameter, 4) as Length;
}

/**
 * Feed per tooth over its corrected value: 135° / ((d/ap)·arccos(1 − 1.5·ap/d)).
 * That is π/2 times the mean chip of a side cut ¾·ap wide.
 */
export function helicalThinning(insertDiameter: Length, depth: Length): Ratio {
  const mean = meanThinning((4 * insertDiameter) as Length, (3 * depth) as Length);
  return mulDiv(mean, RIGHT_ANGLE, ANGLE_PER_RADIAN) as Ratio;
}
