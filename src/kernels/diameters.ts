/** Effective diameters. Each holds in any unit of length, so the planner may pass magnified lengths. */
import { headroom, quotient } from "./fixed.js";
import { cosine, sine, squareRoot } from "./functions.js";
import { type Angle, type Length, RATIO_ONE } from "./units.js";

/** De = 2·√(D·ap − ap²), and D from half the diameter down: the chord of a circle at that depth. */
export function ballDiameter(diameter: Length, depth: Length): Length {
  return (depth + depth < diameter ? squareRoot((depth + depth) * (diameter - depth) * 2) : diameter) as Length;
}

/** De = D − 2r + the chord of the corner. For a round insert, r is half the insert's diameter. */
export function bullDiameter(diameter: Length, cornerRadius: Length, depth: Length): Length {
  const corner = (2 * cornerRadius) as Length;
  return (diameter - corner + ballDiameter(corner, depth)) as Length;
}

/** De = D + 2·ap / tan κ, with D at the tip. */
export function leadDiameter(diameter: Length, depth: Length, lead: Angle): Length {
  const rise = sine(lead);
  return quotient(diameter * rise + 2 * depth * cosine(lead), rise) as Length;
}

/**
 * The widest circle that a tilted ball cuts on. With sin φ = chord / D and cos φ = rim / D, pulling gives
 * D·sin(β + φ) at the leading edge. Pushing gives D·√(1 − cos²β·cos²φ) at the flanks.
 */
export function tiltedBallDiameter(diameter: Length, depth: Length, tilt: Angle): Length {
  if (2 * depth >= diameter) return diameter;
  if (tilt >= 0) return leadingEdgeDiameter(diameter, depth, tilt);
  const rim = diameter - 2 * depth;
  const shift = headroom(diameter);
  const lean = quotient((rim << shift) * sine(-tilt as Angle), RATIO_ONE);
  const flanks = squareRoot(4 * (depth << shift) * ((diameter - depth) << shift) + lean * lean);
  return Math.min(diameter, quotient(flanks, 1 << shift)) as Length;
}

/** The catalogue's D·|sin(φ + β)|, and D from 90° on. Pushing, it can be zero: never set rpm from it then. */
export function leadingEdgeDiameter(diameter: Length, depth: Length, tilt: Angle): Length {
  const rim = Math.max(0, diameter - 2 * depth);
  const size = (tilt < 0 ? -tilt : tilt) as Angle;
  const lean = sine(size);
  if (tilt >= 0 && lean * diameter >= rim * RATIO_ONE) return diameter;
  const shift = headroom(diameter);
  const chord = ballDiameter((diameter << shift) as Length, (Math.min(depth, diameter) << shift) as Length);
  const sum = chord * cosine(size) + (rim << shift) * (tilt < 0 ? -lean : lean);
  return Math.min(diameter, quotient(sum < 0 ? -sum : sum, RATIO_ONE * (1 << shift))) as Length;
}
