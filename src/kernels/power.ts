import { quotient } from "./fixed.js";
import { RAISED_ONE, raise } from "./functions.js";
import { type Feed, LENGTH_PER_MM, type Length, type Power, type SpecificForce } from "./units.js";

/** The share of the motor's power that reaches the cut, unless a caller knows better. */
export const EFFICIENCY_PERCENT = 80;
/** Power = Length · Length · Feed · N/mm² / (POWER_BOTTOM · efficiency in percent). */
export const POWER_BOTTOM = 6_000_000_000_000;

/** kc = kc1·hm^(−mc), with hm in mm. A chip of zero counts as the thinnest that a Length holds. */
export function specificForce(kc1NewtonsPerMm2: number, mcHundredths: number, meanChip: Length): SpecificForce {
  const growth = raise(LENGTH_PER_MM, meanChip > 0 ? meanChip : 1, mcHundredths, 100);
  return quotient(kc1NewtonsPerMm2 * 100 * growth, RAISED_ONE) as SpecificForce;
}

/** P = ap·ae·Vf·kc / (60·10⁶·η) */
export function cuttingPower(
  depth: Length,
  stepover: Length,
  feed: Feed,
  force: SpecificForce,
  efficiencyPercent: number = EFFICIENCY_PERCENT,
): Power {
  return quotient(depth * stepover * feed * force, POWER_BOTTOM * 100 * efficiencyPercent) as Power;
}
