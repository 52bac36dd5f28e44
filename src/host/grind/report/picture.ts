/** Shaded views of the solid, drawn with a depth buffer so that the report needs no script and prints as it looks. */
import { PNG } from "pngjs";
import { blankNormal } from "../blank.js";
import type { EdgeSegment } from "../gauge.js";
import { spread } from "../numeric.js";
import type { Triangle } from "../solid.js";
import { cross, dot, length, minus, moved, scale, unit, type Vector } from "../vector.js";

export interface Camera {
  /** From the tool toward the eye. */
  toEye: Vector;
  up: Vector;
  /** 1 lights the tool from the right, −1 from the left. */
  lightSide: number;
  centre: Vector;
  widthMm: number;
  widthPx: number;
  heightPx: number;
}

type Colour = Vector;

export const COLOURS = { blank: [176, 184, 194], ground: [240, 184, 92], edge: [200, 30, 45] } satisfies Record<
  string,
  Colour
>;
/** Samples along each side of a pixel. */
const SAMPLES = 2;
const EDGE_RADIUS_SAMPLES = 3;

class Canvas {
  private readonly width: number;
  private readonly height: number;
  private readonly nearness: Float32Array;
  private readonly colours: Uint8ClampedArray;
  private readonly axes: [right: Vector, up: Vector, toEye: Vector];
  private readonly samplesPerMm: number;
  private readonly light: Vector;
  private readonly glint: Vector;

  constructor(private readonly camera: Camera) {
    this.width = camera.widthPx * SAMPLES;
    this.height = camera.heightPx * SAMPLES;
    this.samplesPerMm = this.width / camera.widthMm;
    this.nearness = new Float32Array(this.width * this.height).fill(Number.NEGATIVE_INFINITY);
    this.colours = new Uint8ClampedArray(this.width * this.height * 3).fill(255);
    const toEye = unit(camera.toEye);
    const right = unit(cross(camera.up, toEye));
    this.axes = [right, cross(toEye, right), toEye];
    this.light = unit(moved(moved(toEye, this.axes[1], 0.6), right, 0.45 * camera.lightSide));
    this.glint = unit(moved(this.light, toEye, 1));
  }

  fill({ corners, ground }: Triangle): void {
    const facing = cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
    if (dot(facing, this.axes[2]) <= 0) return;
    const [a, b, c] = corners.map((corner) => this.project(corner));
    const facet = unit(facing);
    const shades = corners.map((corner) => {
      const smooth = blankNormal(corner);
      return ground
        ? this.shade(COLOURS.ground, facet)
        : this.shade(COLOURS.blank, dot(smooth, facet) > 0.9 ? smooth : facet);
    });
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    const span = (axis: number, size: number): number[] => [
      Math.max(Math.ceil(Math.min(a[axis], b[axis], c[axis])), 0),
      Math.min(Math.floor(Math.max(a[axis], b[axis], c[axis])), size - 1),
    ];
    const [[left, right], [top, bottom]] = [span(0, this.width), span(1, this.height)];
    for (let y = top; y <= bottom; y++)
      for (let x = left; x <= right; x++) {
        const ofB = ((x - a[0]) * (c[1] - a[1]) - (y - a[1]) * (c[0] - a[0])) / area;
        const ofC = ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) / area;
        const ofA = 1 - ofB - ofC;
        if (!(ofA >= 0 && ofB >= 0 && ofC >= 0)) continue;
        const [sample, near] = [y * this.width + x, ofA * a[2] + ofB * b[2] + ofC * c[2]];
        if (near <= this.nearness[sample]) continue;
        this.nearness[sample] = near;
        for (let channel = 0; channel < 3; channel++)
          this.colours[3 * sample + channel] =
            ofA * shades[0][channel] + ofB * shades[1][channel] + ofC * shades[2][channel];
      }
  }

  trace({ from, to }: EdgeSegment): void {
    const start = this.project(from);
    const along = minus(this.project(to), start);
    const offsets = spread(-EDGE_RADIUS_SAMPLES, EDGE_RADIUS_SAMPLES, 1);
    for (const share of spread(0, 1, 1 / length(along))) {
      const [x, y, near] = moved(start, along, share).map(Math.round);
      if (x < 0 || x >= this.width || this.nearness[y * this.width + x] > near + 2 * EDGE_RADIUS_SAMPLES) continue;
      for (const down of offsets)
        for (const across of offsets) {
          const [column, row] = [x + across, y + down];
          const onCanvas = column >= 0 && column < this.width && row >= 0 && row < this.height;
          if (onCanvas && Math.hypot(down, across) <= EDGE_RADIUS_SAMPLES)
            this.colours.set(COLOURS.edge, 3 * (row * this.width + column));
        }
    }
  }

  toPng(): Buffer {
    const png = new PNG({ width: this.camera.widthPx, height: this.camera.heightPx });
    png.data.fill(255);
    for (let y = 0; y < png.height; y++)
      for (let x = 0; x < png.width; x++)
        for (let channel = 0; channel < 3; channel++) {
          let sum = 0;
          for (let down = 0; down < SAMPLES; down++)
            for (let across = 0; across < SAMPLES; across++)
              sum += this.colours[3 * ((y * SAMPLES + down) * this.width + x * SAMPLES + across) + channel];
          png.data[4 * (y * png.width + x) + channel] = sum / SAMPLES ** 2;
        }
    return PNG.sync.write(png, { colorType: 2, filterType: 4 });
  }

  /** Column, row and nearness to the eye, all in samples. */
  private project(point: Vector): Vector {
    const fromCentre = scale(minus(point, this.camera.centre), this.samplesPerMm);
    const [right, up, near] = this.axes.map((axis) => dot(fromCentre, axis));
    return [this.width / 2 + right, this.height / 2 - up, near];
  }

  private shade(colour: Colour, normal: Vector): Colour {
    const diffuse = 0.3 + 0.2 * dot(normal, this.axes[2]) + 0.55 * Math.max(dot(normal, this.light), 0);
    return moved(scale(colour, diffuse), [1, 1, 1], 45 * Math.max(dot(normal, this.glint), 0) ** 40);
  }
}

export function drawSolid(triangles: Triangle[], edges: EdgeSegment[], camera: Camera): Buffer {
  const canvas = new Canvas(camera);
  for (const triangle of triangles) canvas.fill(triangle);
  for (const edge of edges) canvas.trace(edge);
  return canvas.toPng();
}
