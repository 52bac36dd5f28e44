/**
 * Rpm and feed span more than 32 bits between a micro cutter and a face mill, and each feeds the next figure. So they
 * travel as fractions of wide integers, and each result is divided out, and rounded, once.
 */
import { RAISED_ONE, raise } from "../kernels/functions.js";
import { EFFICIENCY_PERCENT, POWER_BOTTOM } from "../kernels/power.js";
import { FEED_BOTTOM } from "../kernels/speeds.js";
import { LENGTH_PER_MM, type Length, RATIO_ONE } from "../kernels/units.js";
import type { Cut, CuttingForce, Engagement } from "./cut.js";

export const THINNING_ONE = RATIO_ONE * RATIO_ONE;

/** The diameter that the tool's centre travels on; 1 on a straight path. */
export function centreCircle({ path, pathDiameter, diameter }: Cut): number {
  if (path === "bore") return (pathDiameter as Length) - diameter;
  return path === "boss" ? (pathDiameter as Length) + diameter : 1;
}

/** The diameter that the cutting edge travels on; 1 on a straight path. */
export function edgeCircle({ path, pathDiameter }: Cut): number {
  return path === "bore" || path === "boss" ? (pathDiameter as Length) : 1;
}

/** Power = Rpm · feed per tooth · `effort` / EFFORT_ONE. */
export const EFFORT_ONE = RAISED_ONE * POWER_BOTTOM * EFFICIENCY_PERCENT * FEED_BOTTOM * RATIO_ONE;
const MEAN_CHIP_OF_1_MM = LENGTH_PER_MM * THINNING_ONE * RATIO_ONE;

/** The chip's section times the specific force, at a feed per tooth of `toothTop / toothBottom`. Wide. */
export function effort(cut: Cut, engagement: Engagement, toothTop: number, toothBottom: number): number {
  const { kc1NewtonsPerMm2, mcHundredths } = cut.force as CuttingForce;
  const meanChipTop = toothTop * engagement.axial * engagement.radial * engagement.meanShare;
  const growth = raise(MEAN_CHIP_OF_1_MM * toothBottom, meanChipTop, mcHundredths, 100);
  return growth * (kc1NewtonsPerMm2 * cut.flutes) * cut.depth * engagement.width * (RATIO_ONE >> engagement.shift);
}

/**
 * The share of the feed, over RAISED_ONE, that brings power down from `drawn` to `allowed` at one rpm.
 * A thinner chip costs more for each mm³, so power falls only as feed^(1 − mc).
 */
export function feedShareForPower(force: CuttingForce, allowed: number, drawn: number): number {
  const share = raise(allowed, drawn, 100, 100 - force.mcHundredths);
  return Math.min(share, RAISED_ONE);
}
