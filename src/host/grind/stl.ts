import type { Triangle } from "./solid.js";
import { cross, length, minus, scale } from "./vector.js";

const HEADER_BYTES = 80;
const TRIANGLE_BYTES = 50;

/** Binary STL, in millimetres. */
export function toStl(triangles: Triangle[]): Buffer {
  // STL joins triangles by position, in single precision. One with two corners in the same place would open a seam.
  const kept = triangles.filter(({ corners }) => new Set(corners.map(String)).size === 3);
  const file = Buffer.alloc(HEADER_BYTES + 4 + kept.length * TRIANGLE_BYTES);
  file.write("Ball end mill from cusp grind. Millimetres.");
  let offset = file.writeUInt32LE(kept.length, HEADER_BYTES);
  for (const { corners } of kept) {
    const area = cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
    const normal = scale(area, 1 / (length(area) || 1));
    for (const value of [normal, ...corners].flat()) offset = file.writeFloatLE(value, offset);
    offset += 2;
  }
  return file;
}
