import { helicalThinning } from "../kernels/circular.js";
import { cuspHeight, leadCuspHeight, stepoverForCusp } from "../kernels/cusp.js";
import { ballDiameter, leadDiameter, tiltedBallDiameter } from "../kernels/diameters.js";
import { quotient } from "../kernels/fixed.js";
import { leadThinning, meanOverMaximum, meanThinning } from "../kernels/thinning.js";
import { type Angle, type Length, RATIO_ONE, type Ratio } from "../kernels/units.js";
import type { Cut, Engagement } from "./cut.js";

/** 2 / tan 5°, rounded up: the most that a face mill widens for each unit of depth. */
const MOST_FLARE = 23;

/** A round insert in a bore is planned by the toolmakers' helical method. */
export function isHelical(cut: Cut): boolean {
  return cut.shape === "round-insert" && cut.path === "bore";
}

/** The diameter of the round part of the edge; 0 for a straight edge. */
function cornerDiameterOf(cut: Cut): Length {
  if (cut.shape === "bull") return (2 * (cut.cornerRadius as Length)) as Length;
  return (cut.shape === "round-insert" ? cut.insertDiameter : 0) as Length;
}

/** The geometry of a cut that `refusalOf` has passed. */
export function engage(cut: Cut): Engagement {
  const { shape, diameter, depth } = cut;
  const corner = shape === "ball" ? diameter : cornerDiameterOf(cut);
  const shift = Math.clz32(shape === "face" ? diameter + MOST_FLARE * depth : diameter) - 2;
  const full = (diameter << shift) as Length;
  const round = (corner << shift) as Length;

  let engaged = full;
  let speedDiameter = full;
  let axial = RATIO_ONE as Ratio;
  if (shape === "face") {
    speedDiameter = engaged = leadDiameter(full, (depth << shift) as Length, cut.lead as Angle);
    axial = leadThinning(cut.lead as Angle);
  } else if (depth + depth < corner) {
    const chord = ballDiameter(round, (depth << shift) as Length);
    speedDiameter = engaged = (full - round + chord) as Length;
    axial = quotient(chord * RATIO_ONE, round) as Ratio;
    // Tilt moves the cut on the ball, not on the work, so it changes rpm and nothing else.
    if (cut.tilt && shape === "ball") speedDiameter = tiltedBallDiameter(full, (depth << shift) as Length, cut.tilt);
  }

  let width: Length;
  let cusp: Length;
  let stepover = cut.stepover;
  if (cut.cusp && corner > 0) {
    cusp = Math.min(cut.cusp, depth) as Length;
    width = stepoverForCusp(full, round, (cusp << shift) as Length);
    stepover = quotient(width, 1 << shift) as Length;
  } else {
    const span = shape === "face" ? engaged : full;
    width = (stepover > span >> shift ? span : stepover << shift) as Length;
    if (shape === "face") cusp = leadCuspHeight(diameter, cut.lead as Angle, depth, stepover);
    else cusp = cuspHeight(diameter, corner, depth, stepover);
  }

  let radial = RATIO_ONE as Ratio;
  let meanShare = RATIO_ONE as Ratio;
  if (shape !== "ball" && isHelical(cut)) {
    const mean = axial * meanThinning(engaged, width);
    speedDiameter = full;
    axial = helicalThinning(corner, depth);
    meanShare = quotient(mean, axial) as Ratio;
  } else if (cut.chipMode === "mean") {
    radial = meanThinning(engaged, width);
  } else if (width + width < engaged) {
    radial = quotient(ballDiameter(engaged, width) * RATIO_ONE, engaged) as Ratio;
    if (cut.force) meanShare = meanOverMaximum(engaged, width);
  } else if (cut.force) {
    meanShare = meanThinning(engaged, width);
  }
  return { shift, speedDiameter, width, stepover, cusp, axial, radial, meanShare };
}
