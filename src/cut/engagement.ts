import { helicalThinning } from "../kernels/circular.js";
import { cuspHeight, leadCuspHeight, stepoverForCusp } from "../kernels/cusp.js";
import { ballDiameter, leadDiameter, tiltChord } from "../kernels/diameters.js";
import { headroom, quotient } from "../kernels/fixed.js";
import { leadThinning, meanOverMaximum, meanThinning, SLOT_MEAN_THINNING } from "../kernels/thinning.js";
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

/**
 * Close to a full slot the mean chip is steep in the sliver left uncut, so the engaged diameter is worked out again,
 * magnified `gain` times to fill a word. A stepover that came from a cusp has the same rounding and needs none of this.
 */
function meanNearSlot(cut: Cut, corner: Length, gain: number): Ratio {
  const depth = (cut.depth * gain) as Length;
  const engaged =
    cut.shape === "face"
      ? leadDiameter((cut.diameter * gain) as Length, depth, cut.lead as Angle)
      : (cut.diameter - corner) * gain + ballDiameter((corner * gain) as Length, depth);
  return meanThinning(engaged as Length, Math.min(cut.stepover * gain, engaged) as Length);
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
    if (cut.tilt && shape === "ball") speedDiameter = tiltChord(full, (depth << shift) as Length, chord, cut.tilt);
  }

  let width: Length;
  let cusp: Length;
  let stepover = cut.stepover;
  const byCusp = cut.cusp && corner > 0;
  if (byCusp) {
    cusp = Math.min(cut.cusp as Length, depth) as Length;
    width = stepoverForCusp(full, round, (cusp << shift) as Length);
    stepover = ((width + ((1 << shift) >> 1)) >> shift) as Length;
  } else {
    const span = shape === "face" ? engaged : full;
    width = (stepover > span >> shift ? span : stepover << shift) as Length;
    if (shape === "face") cusp = leadCuspHeight(diameter, cut.lead as Angle, depth, stepover);
    else cusp = cuspHeight(diameter, corner, depth, stepover);
  }

  // The maximum chip goes as the chord across the cut, and the mean chip is a share of that.
  const across = width + width < engaged ? ballDiameter(engaged, width) : engaged;
  const plansMean = cut.chipMode === "mean";
  let meanShare = RATIO_ONE as Ratio;
  if (plansMean || cut.force) {
    if (width < engaged - (engaged >> 5)) meanShare = meanOverMaximum(engaged, width);
    else if (width > engaged) meanShare = SLOT_MEAN_THINNING;
    else if (byCusp) meanShare = meanThinning(engaged, width);
    else meanShare = meanNearSlot(cut, corner, 1 << (shift + headroom(engaged)));
  }
  let radial = RATIO_ONE as Ratio;
  if (shape !== "ball" && isHelical(cut)) {
    const helical = helicalThinning(corner, depth);
    meanShare = quotient(axial * across * meanShare, helical * engaged) as Ratio;
    speedDiameter = full;
    axial = helical;
  } else if (plansMean) {
    radial = quotient(across * meanShare, engaged) as Ratio;
    meanShare = RATIO_ONE as Ratio;
  } else if (across < engaged) {
    radial = quotient(across * RATIO_ONE, engaged) as Ratio;
  }
  return { shift, speedDiameter, width, stepover, cusp, axial, radial, meanShare };
}
