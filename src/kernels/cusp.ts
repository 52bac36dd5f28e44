/** The ridge left between passes. A ball's corner is its diameter, a bull nose's twice its radius, a flat's 0. */
import { ballDiameter } from "./diameters.js";
import { quotient } from "./fixed.js";
import { cosine, sine, squareRoot } from "./functions.js";
import type { Angle, Length } from "./units.js";

/** (d − √(d² − e²)) / 2 on the stepover e beyond the flat of the cutter, and never more than the depth. */
export function cuspHeight(diameter: Length, cornerDiameter: Length, depth: Length, stepover: Length): Length {
  const excess = stepover - diameter + cornerDiameter;
  if (excess <= 0) return 0 as Length;
  if (excess >= cornerDiameter) return depth;
  // The root is taken 32 times too large, so that only the last shift rounds.
  const root = squareRoot((cornerDiameter - excess) * (cornerDiameter + excess) * 1024);
  const cusp = ((cornerDiameter << 5) - root + 32) >> 6;
  return (cusp < depth ? cusp : depth) as Length;
}

/** ae = D − d + 2·√(d·cusp − cusp²) */
export function stepoverForCusp(diameter: Length, cornerDiameter: Length, cusp: Length): Length {
  return (diameter - cornerDiameter + ballDiameter(cornerDiameter, cusp)) as Length;
}

/** (ae − D)·tan κ / 2 between two passes of a face mill, and never more than the depth. */
export function leadCuspHeight(diameter: Length, lead: Angle, depth: Length, stepover: Length): Length {
  if (stepover <= diameter) return 0 as Length;
  return Math.min(depth, quotient((stepover - diameter) * sine(lead), 2 * cosine(lead))) as Length;
}
