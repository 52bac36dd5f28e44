/** The tool as a solid: the blank less the swept wheel, by manifold-3d. */
import loadManifold, { type Manifold, type ManifoldToplevel } from "manifold-3d";
import { heightAboveBlankMm, pointInBlank } from "./blank.js";
import { sweepStations } from "./envelope.js";
import { boundary, spread } from "./numeric.js";
import { exitAngle, rimPoint, type Sweep, spoke, type Wheel } from "./pass.js";
import { DISH_DEG, type Setup } from "./setup.js";
import { DEGREE, dot, moved, offAxis, RIGHT_ANGLE, type Vector } from "./vector.js";

export interface Triangle {
  corners: [Vector, Vector, Vector];
  /** The same corners by number, for finding neighbours. */
  vertices: [number, number, number];
  /** False for what is left of the blank's own surface. */
  ground: boolean;
}

export interface Solid {
  manifold: Manifold;
  triangles: Triangle[];
}

const BLANK_SEGMENTS = 180;
const SWEEP_STEP = DEGREE;
const CHORDS_PER_SECTOR = 2;

/** A slice of the wheel. Its bounds are shares of the way from the contact to where the rim comes out of the blank. */
interface Sector {
  from: number;
  to: number;
  /** Moves in smaller steps while the rim is forming the ball's edge. */
  fine?: true;
}

/**
 * The hull of a whole wheel in two places fills in the twist between them, and so cuts too much. Hulls of short
 * sectors hardly do. Those that form the top of the rake face are the shortest, and move in the smallest steps.
 */
const SECTORS: Sector[] = [
  { from: Number.NEGATIVE_INFINITY, to: 0 },
  { from: 0, to: 0.4 },
  { from: 0.4, to: 0.72 },
  { from: 0.72, to: 0.87, fine: true },
  { from: 0.87, to: 1.03, fine: true },
  { from: 1.03, to: Number.POSITIVE_INFINITY },
];

let library: Promise<ManifoldToplevel> | undefined;

async function startLibrary(): Promise<ManifoldToplevel> {
  const started = await loadManifold();
  started.setup();
  return started;
}

/** The wheel's section at one angle: the rim, and a point up its face and up its back, both clear of the blank. */
function wheelSection(setup: Setup, wheel: Wheel, angle: number): Vector[] {
  const rim = rimPoint(setup, wheel, angle);
  const heightMm = 1.05 * (setup.radiusMm + dot(wheel.radial, rimPoint(setup, wheel, 0))) + 0.01 * setup.radiusMm;
  const inward = moved(rim, spoke(wheel, angle), -heightMm);
  return [
    rim,
    ...[DISH_DEG, 90 - setup.coneDeg].map((deg) => moved(inward, wheel.axis, heightMm * Math.tan(deg * DEGREE))),
  ];
}

/** How far round the rim, one way from the contact, any part of the wheel is in the blank. */
function engagedAngle(setup: Setup, wheel: Wheel, side: number): number {
  const touches = (angle: number): boolean => {
    const [rim, ...ends] = wheelSection(setup, wheel, side * angle);
    const shares = spread(0, 1, 1 / 16);
    return ends.some((end) =>
      shares.some((share) => heightAboveBlankMm(setup, moved(moved(rim, rim, -share), end, share)) < 0),
    );
  };
  return side * boundary(touches, 0, RIGHT_ANGLE, 18);
}

function sectorCorners(setup: Setup, wheel: Wheel, sector: Sector): Vector[] {
  const exit = Math.max(exitAngle(setup, wheel), 1e-5);
  const from = Number.isFinite(sector.from) ? sector.from * exit : 1.1 * engagedAngle(setup, wheel, -1) - 0.05 * exit;
  const to = Number.isFinite(sector.to) ? sector.to * exit : 1.1 * Math.max(engagedAngle(setup, wheel, 1), exit);
  // Neighbours overlap a little, or rounding would leave films of blank between them.
  const overlap = 0.02 * (to - from);
  return spread(from - overlap, to + overlap, (to - from + 2 * overlap) / CHORDS_PER_SECTOR).flatMap((angle) =>
    wheelSection(setup, wheel, angle),
  );
}

function sweepSector({ Manifold }: ManifoldToplevel, sweep: Sweep, sector: Sector): Manifold {
  const { setup } = sweep;
  // In a shallow groove the rim skims the surface, and the same step leaves a coarser face.
  const subSteps = Math.min(Math.max(Math.round(1.5 / (setup.depthMm / setup.radiusMm) + 0.2), 3), 8);
  const formsBall = (station: number): boolean => {
    const wheel = sweep.wheelAt(station);
    return rimPoint(setup, wheel, sector.from * exitAngle(setup, wheel))[0] < 0.2 * setup.radiusMm;
  };
  const stations = sweepStations(sweep, SWEEP_STEP).flatMap((station, index, all) => {
    if (index === 0 || !sector.fine || !formsBall(all[index - 1])) return [station];
    return spread(all[index - 1], station, (station - all[index - 1]) / subSteps).slice(1);
  });
  const places = stations.map((station) => sectorCorners(setup, sweep.wheelAt(station), sector));
  const hulls = places.slice(1).map((place, step) => Manifold.hull([...places[step], ...place]));
  return consuming(hulls, Manifold.union);
}

function makeBlank({ Manifold }: ManifoldToplevel, setup: Setup, endMm: number): Manifold {
  const thetas = [...spread(0, 10, 0.25), ...spread(10, 30, 1).slice(1), ...spread(30, 90, 1.5).slice(1)];
  const ball = thetas.map((thetaDeg) => pointInBlank(setup, thetaDeg * DEGREE, 0));
  const outline = ball.map((point): [number, number] => [offAxis(point), point[0]]);
  const shank = spread(0, endMm, setup.radiusMm / 4).map((x): [number, number] => [setup.radiusMm, x]);
  const upright = Manifold.revolve([...outline, ...shank.slice(1), [0, endMm]], BLANK_SEGMENTS);
  return consuming([upright], () => upright.rotate(0, 90, 0));
}

/** WebAssembly objects are not collected. Operations are lazy too, so asking for the status does the work now. */
function consuming(inputs: Manifold[], operation: (inputs: Manifold[]) => Manifold): Manifold {
  const result = operation(inputs);
  const status = result.status();
  for (const input of inputs) input.delete();
  if (status !== "NoError") throw new Error(`the solid modeller failed: ${status}`);
  return result;
}

/** Where hulls meet, rounding can leave specks of no volume. */
function largestPiece([whole]: Manifold[]): Manifold {
  const [largest, ...specks] = whole.decompose().sort((a, b) => b.volume() - a.volume());
  for (const speck of specks) speck.delete();
  return largest;
}

function trianglesOf(manifold: Manifold, blankId: number): Triangle[] {
  const { vertProperties, numProp, triVerts, runIndex, runOriginalID } = manifold.getMesh();
  const points = Array.from({ length: vertProperties.length / numProp }, (_, vertex): Vector => {
    const first = vertex * numProp;
    return [vertProperties[first], vertProperties[first + 1], vertProperties[first + 2]];
  });
  const triangles: Triangle[] = [];
  runOriginalID.forEach((id, run) => {
    for (let corner = runIndex[run]; corner < runIndex[run + 1]; corner += 3) {
      const [a, b, c] = triVerts.subarray(corner, corner + 3);
      triangles.push({ corners: [points[a], points[b], points[c]], vertices: [a, b, c], ground: id !== blankId });
    }
  });
  return triangles;
}

/** The caller deletes the manifold. */
export async function grindSolid(sweep: Sweep, onProgress: (share: number) => void): Promise<Solid> {
  library ??= startLibrary();
  const modeller = await library;
  const { Manifold } = modeller;
  const { setup } = sweep;
  const sweptSectors = SECTORS.map((sector, index) => {
    onProgress(index / (SECTORS.length + 3));
    return sweepSector(modeller, sweep, sector);
  });
  onProgress(SECTORS.length / (SECTORS.length + 3));
  const flute = consuming(sweptSectors, Manifold.union);
  onProgress((SECTORS.length + 2) / (SECTORS.length + 3));
  const blank = makeBlank(modeller, setup, flute.boundingBox().max[0] + setup.radiusMm / 2);
  const blankId = blank.getMesh().runOriginalID[0];
  const flutes = Array.from({ length: setup.flutes }, (_, index) => flute.rotate((360 * index) / setup.flutes, 0, 0));
  flute.delete();
  const manifold = consuming([consuming([blank, ...flutes], Manifold.difference)], largestPiece);
  onProgress(1);
  return { manifold, triangles: trianglesOf(manifold, blankId) };
}
