/** The pass as a list of machine positions, close enough together to be joined by straight moves. */
import { spread } from "./numeric.js";
import type { Pass } from "./pass.js";
import { DEGREE, length, minus, moved, RIGHT_ANGLE, type Vector } from "./vector.js";

export interface PathPoint {
  /** Stays at 90 along the flute. */
  thetaDeg: number;
  uDeg: number;
  omegaDeg: number;
  dxMm: number;
  dyMm: number;
  dzMm: number;
  /** The A axis: the wheel's turn about the blank. The blank itself turns the other way. */
  rotationDeg: number;
  pastEquatorMm: number;
  /** Between the rim's radial direction and the normal. Zero where the paper's solution is used as printed. */
  leanDeg: number;
}

/** How far a straight move may stray from the true path. */
const CHORD_TOLERANCE_MM = 0.0005;
const FLUTE_STEP_DEG = 5;

export const travelOf = ({ dxMm, dyMm, dzMm }: PathPoint): Vector => [dxMm, dyMm, dzMm];

export function stationOfPoint(pass: Pass, { thetaDeg, pastEquatorMm }: PathPoint): number {
  return thetaDeg * DEGREE + pastEquatorMm / pass.setup.radiusMm;
}

function pointAt(pass: Pass, stationDeg: number): PathPoint {
  const station = stationDeg * DEGREE;
  const contact = pass.tangency.at(station);
  const [dxMm, dyMm, dzMm] = minus(contact.centre, pass.tangency.offset);
  return {
    thetaDeg: Math.min(stationDeg, 90),
    uDeg: contact.u / DEGREE,
    omegaDeg: contact.omega / DEGREE,
    dxMm,
    dyMm,
    dzMm,
    rotationDeg: pass.rotationAt(station, contact) / DEGREE,
    pastEquatorMm: Math.max(station - RIGHT_ANGLE, 0) * pass.setup.radiusMm,
    leanDeg: pass.tangency.lean(contact) / DEGREE,
  };
}

function chordErrorMm(pass: Pass, fromDeg: number, toDeg: number): number {
  const [from, middle, to] = [fromDeg, (fromDeg + toDeg) / 2, toDeg].map((stationDeg) => pointAt(pass, stationDeg));
  const halfway = moved(travelOf(from), minus(travelOf(to), travelOf(from)), 0.5);
  const turnDeg = (from.rotationDeg + to.rotationDeg) / 2 - middle.rotationDeg;
  return length(minus(halfway, travelOf(middle))) + Math.abs(turnDeg) * DEGREE * pass.setup.radiusMm;
}

/** Holds every whole degree of θ, and as many points between them as the tolerance needs. */
export function planPath(pass: Pass): PathPoint[] {
  const stationsDeg = [0];
  for (let degree = 0; degree < 90; degree++) {
    // A chord's error falls with the square of its length.
    const moves = Math.ceil(Math.sqrt(chordErrorMm(pass, degree, degree + 1) / CHORD_TOLERANCE_MM));
    stationsDeg.push(...spread(degree, degree + 1, 1 / moves).slice(1));
  }
  stationsDeg.push(...spread(90, pass.lastStation / DEGREE, FLUTE_STEP_DEG).slice(1));
  return stationsDeg.map((stationDeg) => pointAt(pass, stationDeg));
}

/** The worst tangency error of the path, from the u that it reports. */
export function tangencyError(pass: Pass, path: PathPoint[]): number {
  const errors = path.map((point) => {
    const station = stationOfPoint(pass, point);
    return pass.tangency.error(station, { ...pass.tangency.at(station), u: point.uDeg * DEGREE });
  });
  return Math.max(...errors);
}
