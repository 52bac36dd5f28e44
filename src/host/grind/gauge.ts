/** Measures a finished solid as a probe would. It knows the blank's size, and nothing of the wheel or its path. */
import { blankNormal, grooveDepthMm, stationOf } from "./blank.js";
import { handSign, type Setup } from "./setup.js";
import type { Solid } from "./solid.js";
import { azimuthOf, cross, DEGREE, dot, minus, moved, scale, unit, type Vector, wrapped } from "./vector.js";

/** A piece of a cutting edge, from the tip's side to the shank's. */
export interface EdgeSegment {
  from: Vector;
  to: Vector;
  fromStation: number;
  toStation: number;
}

/** The face is probed at this share of the groove's depth under the edge, and at twice it. */
const PROBE_SHARE = 0.06;

export class Gauge {
  /** Of every flute. */
  readonly edgeSegments: EdgeSegment[] = [];

  constructor(
    private readonly setup: Setup,
    private readonly solid: Solid,
  ) {
    const sideKey = (from: number, to: number): number => from * 2 ** 26 + to;
    const groundSides = new Set<number>();
    for (const { vertices, ground } of solid.triangles)
      if (ground)
        for (let side = 0; side < 3; side++) groundSides.add(sideKey(vertices[(side + 1) % 3], vertices[side]));
    for (const { vertices, corners, ground } of solid.triangles)
      for (let side = 0; side < 3 && !ground; side++)
        if (groundSides.has(sideKey(vertices[side], vertices[(side + 1) % 3])))
          this.keepIfCutting(corners[side], corners[(side + 1) % 3]);
  }

  /** Where each flute's cutting edge crosses a station. */
  edgesAt(station: number): Vector[] {
    return this.edgeSegments
      .filter(({ fromStation, toStation }) => fromStation <= station && station < toStation)
      .map(({ from, to, fromStation, toStation }) =>
        moved(from, minus(to, from), (station - fromStation) / (toStation - fromStation)),
      );
  }

  /** The edge that is nearest to an angle about X. */
  edgeAt(station: number, azimuth: number): Vector | undefined {
    const distance = (point: Vector): number => Math.abs(wrapped(azimuthOf(point) - azimuth));
    return this.edgesAt(station).sort((a, b) => distance(a) - distance(b))[0];
  }

  /** The angle between the face and the line to the ball's centre, in the section square to the edge. */
  rakeAt(edge: Vector): number | undefined {
    const station = stationOf(this.setup, edge);
    const reach = Math.min(station / 4, DEGREE);
    const [before, after] = [station - reach, station + reach].map((at) => this.edgeAt(at, azimuthOf(edge)));
    if (!before || !after) return undefined;
    const up = blankNormal(edge);
    const intoTooth = unit(scale(cross(minus(after, before), up), handSign(this.setup)));
    const depthMm = PROBE_SHARE * grooveDepthMm(this.setup, station);
    const [shallow, deep] = [1, 2].map((times) =>
      this.undercutMm(moved(edge, up, -times * depthMm), intoTooth, depthMm),
    );
    if (shallow === undefined || deep === undefined) return undefined;
    // The face is curved: take the slope, at the edge, of the parabola through the three points.
    return Math.atan((4 * shallow - deep) / (2 * depthMm));
  }

  private undercutMm(underEdge: Vector, intoTooth: Vector, depthMm: number): number | undefined {
    const reachMm = 20 * depthMm;
    return this.solid.manifold
      .rayCast(moved(underEdge, intoTooth, -reachMm), moved(underEdge, intoTooth, reachMm))
      .filter((hit) => dot(hit.normal, intoTooth) < 0)
      .map((hit) => dot(minus(hit.position, underEdge), intoTooth))
      .sort((a, b) => Math.abs(a) - Math.abs(b))[0];
  }

  /** A land's outline runs one way along its cutting edge and back along its heel. */
  private keepIfCutting(start: Vector, end: Vector): void {
    const [from, to] = this.setup.hand === "right" ? [end, start] : [start, end];
    const [fromStation, toStation] = [stationOf(this.setup, from), stationOf(this.setup, to)];
    if (fromStation < toStation) this.edgeSegments.push({ from, to, fromStation, toStation });
  }
}
