/** Holds a measured tool against each result that the paper reports. */
import { type Inspection, positionOf, RAKE_STATIONS_DEG, type RakePoint } from "./inspection.js";
import { fixed } from "./numeric.js";
import type { Setup } from "./setup.js";
import { azimuthOf, DEGREE, wrapped } from "./vector.js";

export interface Finding {
  point: string;
  met: boolean;
  measured: string;
}

/** The paper gives pictures and round figures, so these say how near counts as met. */
const AXIS_SHARE_OF_RADIUS = 0.002;
const CORNER_DEG = 1;
const LEAST_SWEEP_DEG = 10;
const ABOUT_DEG = 2;
const MEASURING_NOISE_DEG = 1;

type Verdict = [met: boolean, measured: string];

const degrees = (value: number): string => `${fixed(value, 1)}°`;
const located = ({ rakeDeg, thetaDeg }: RakePoint): string => `${degrees(rakeDeg)} at θ ${thetaDeg}°`;

export function rakeExtremes(rake: RakePoint[]): [lowest: RakePoint, highest: RakePoint] {
  const sorted = [...rake].sort((a, b) => a.rakeDeg - b.rakeDeg);
  return [sorted[0], sorted[sorted.length - 1]];
}

function sShape({ edge, tipCornerDeg }: Inspection): Verdict {
  if (tipCornerDeg === undefined) return [false, "no two edges meet at the tip"];
  const azimuths = edge.map((point) => azimuthOf(positionOf(point)));
  const turnsDeg = azimuths.slice(1).map((azimuth, index) => wrapped(azimuth - azimuths[index]) / DEGREE);
  const sweepDeg = Math.abs(turnsDeg.reduce((sum, turn) => sum + turn, 0));
  const oneWay = turnsDeg.every((turn) => turn * turnsDeg[0] > 0);
  return [
    tipCornerDeg <= CORNER_DEG && oneWay && sweepDeg >= LEAST_SWEEP_DEG,
    `corner of ${degrees(tipCornerDeg)} at the tip; each edge winds ${degrees(sweepDeg)}, ${oneWay ? "one way" : "unevenly"}`,
  ];
}

function joint({ helixAtJointDeg }: Inspection, { helixDeg }: Setup): Verdict {
  if (!helixAtJointDeg) return [false, "no edge at the equator"];
  const [ball, flute] = helixAtJointDeg;
  return [
    Math.abs(ball - flute) <= CORNER_DEG && Math.abs(flute - helixDeg) <= CORNER_DEG,
    `helix angle ${degrees(ball)} before the equator, ${degrees(flute)} after`,
  ];
}

function risesThenFalls(rake: RakePoint[], highest: RakePoint): Verdict {
  const top = rake.indexOf(highest);
  const climbs = (slope: RakePoint[]): boolean =>
    highest.rakeDeg - slope[0].rakeDeg > MEASURING_NOISE_DEG &&
    slope.every((point, index) => slope.slice(index).every((on) => on.rakeDeg > point.rakeDeg - MEASURING_NOISE_DEG));
  return [
    climbs(rake.slice(0, top + 1)) && climbs(rake.slice(top).reverse()),
    [...new Set([rake[0], highest, rake[rake.length - 1]])].map(located).join(", then "),
  ];
}

export function compareWithPaper(setup: Setup, inspection: Inspection): Finding[] {
  const { rake, edgeToAxisMm } = inspection;
  const [lowest, highest] = rakeExtremes(rake);
  const missing = RAKE_STATIONS_DEG.length - rake.length;
  const ofRake = (judge: () => Verdict): Verdict => (rake.length > 0 ? judge() : [false, "no rake face was found"]);
  const verdicts: Record<string, Verdict> = {
    "Edge runs through the axis": [
      edgeToAxisMm <= AXIS_SHARE_OF_RADIUS * setup.radiusMm,
      `comes within ${fixed(edgeToAxisMm, 4)} mm`,
    ],
    "Edge is an S with no corner": sShape(inspection),
    "Smooth joint to the helical edge": joint(inspection, setup),
    "Rake is positive throughout": ofRake(() => [
      missing === 0 && lowest.rakeDeg > 0,
      `lowest ${located(lowest)}${missing > 0 ? `; no face at ${missing} angles` : ""}`,
    ]),
    "Rake is about 12° at its lowest": ofRake(() => [Math.abs(lowest.rakeDeg - 12) <= ABOUT_DEG, located(lowest)]),
    "Rake is over 32° at its highest": ofRake(() => [highest.rakeDeg > 32, located(highest)]),
    "Rake rises, then falls": ofRake(() => risesThenFalls(rake, highest)),
  };
  return Object.entries(verdicts).map(([point, [met, measured]]) => ({ point, met, measured }));
}
