/** The catalogues' short forms of the mean chip, as factors on feed per tooth. The planner uses the exact mean. */
import { headroom, mulDiv } from "./fixed.js";
import { sine, squareRoot } from "./functions.js";
import { type Angle, type Length, RATIO_ONE, type Ratio } from "./units.js";

/** √(ae/D), for ae under 0.3·D. */
export function catalogueSideThinning(diameter: Length, stepover: Length): Ratio {
  const shift = headroom(diameter);
  const full = diameter << shift;
  return mulDiv(squareRoot((Math.min(stepover, diameter) << shift) * full), RATIO_ONE, full) as Ratio;
}

/** √(ae/D)·sin κ, for ae up to D/4. */
export function catalogueLeadThinning(diameter: Length, stepover: Length, lead: Angle): Ratio {
  return mulDiv(catalogueSideThinning(diameter, stepover), sine(lead), RATIO_ONE) as Ratio;
}

/** sin κ, for a wide cut. */
export function catalogueWideThinning(lead: Angle): Ratio {
  return sine(lead);
}

/** √(ap/d), for a round insert with ap under 0.3·d. */
export function catalogueInsertThinning(insertDiameter: Length, depth: Length): Ratio {
  return catalogueSideThinning(insertDiameter, depth);
}
