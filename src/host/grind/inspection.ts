/** The measurements of a ground tool, on the solid and from the envelope side by side. */
import type { Envelope } from "./envelope.js";
import type { Gauge } from "./gauge.js";
import { spread } from "./numeric.js";
import type { Setup } from "./setup.js";
import { azimuthOf, DEGREE, offAxis, RIGHT_ANGLE, type Vector, wrapped } from "./vector.js";

export interface RakePoint {
  /** The edge point's angle from the tip, seen from the ball's centre. */
  thetaDeg: number;
  /** Measured on the solid. */
  rakeDeg: number;
  envelopeRakeDeg: number;
}

export interface EdgePoint {
  thetaDeg: number;
  xMm: number;
  yMm: number;
  zMm: number;
}

export interface Inspection {
  rake: RakePoint[];
  /** Of the first flute, measured on the solid. */
  edge: EdgePoint[];
  /** How near to the axis an edge comes. */
  edgeToAxisMm: number;
  /** How far the two edges that are most nearly opposite at the tip are from making one line. */
  tipCornerDeg?: number;
  /** The edge's angle to the axis just before the equator and just past it. */
  helixAtJointDeg?: [ball: number, flute: number];
  /** On the solid, where the full-depth flute ends. */
  fluteRakeDeg?: number;
}

/** The tip itself has no face to measure: the groove has no depth there. */
export const RAKE_STATIONS_DEG = spread(1, 90, 1);

const JOINT_SPAN = 2 * DEGREE;

export const positionOf = ({ xMm, yMm, zMm }: EdgePoint): Vector => [xMm, yMm, zMm];

function tipCornerDeg(gauge: Gauge): number | undefined {
  const [first, ...others] = gauge.edgesAt(RAKE_STATIONS_DEG[0] * DEGREE).map(azimuthOf);
  if (others.length === 0) return undefined;
  return Math.min(...others.map((azimuth) => Math.abs(wrapped(azimuth - first - Math.PI)))) / DEGREE;
}

function helixAtJointDeg(gauge: Gauge, azimuth: number): [number, number] | undefined {
  const [before, at, after] = [-1, 0, 1].map((side) => gauge.edgeAt(RIGHT_ANGLE + side * JOINT_SPAN, azimuth));
  if (!before || !at || !after) return undefined;
  const helixDeg = (from: Vector, to: Vector): number =>
    Math.atan(Math.abs(wrapped(azimuthOf(to) - azimuthOf(from))) / JOINT_SPAN) / DEGREE;
  return [helixDeg(before, at), helixDeg(at, after)];
}

function fluteRakeDeg({ fluteLengthMm, radiusMm }: Setup, gauge: Gauge): number | undefined {
  const [edge] = gauge.edgesAt(RIGHT_ANGLE + fluteLengthMm / radiusMm);
  const rake = edge && gauge.rakeAt(edge);
  return rake === undefined ? undefined : rake / DEGREE;
}

export function inspect(setup: Setup, envelope: Envelope, gauge: Gauge): Inspection {
  const rake: RakePoint[] = [];
  const edge: EdgePoint[] = [];
  let azimuth = 0;
  for (const thetaDeg of RAKE_STATIONS_DEG) {
    const expected = envelope.edgeAt(thetaDeg * DEGREE);
    if (!expected) continue;
    // This only tells the gauge which of the flutes is the first.
    azimuth = azimuthOf(expected);
    const found = gauge.edgeAt(thetaDeg * DEGREE, azimuth);
    if (!found) continue;
    edge.push({ thetaDeg, xMm: found[0], yMm: found[1], zMm: found[2] });
    const onSolid = gauge.rakeAt(found);
    if (onSolid === undefined) continue;
    rake.push({ thetaDeg, rakeDeg: onSolid / DEGREE, envelopeRakeDeg: envelope.rakeAt(expected) / DEGREE });
  }
  return {
    rake,
    edge,
    edgeToAxisMm: gauge.edgeSegments.reduce((nearest, { from }) => Math.min(nearest, offAxis(from)), setup.radiusMm),
    tipCornerDeg: tipCornerDeg(gauge),
    helixAtJointDeg: helixAtJointDeg(gauge, azimuth),
    fluteRakeDeg: fluteRakeDeg(setup, gauge),
  };
}

export function rakeDisagreementDeg(rake: RakePoint[]): number {
  return Math.max(0, ...rake.map(({ rakeDeg, envelopeRakeDeg }) => Math.abs(rakeDeg - envelopeRakeDeg)));
}
