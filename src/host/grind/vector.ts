export type Vector = [x: number, y: number, z: number];

/** One degree, in radians. Angles are radians unless their name ends in Deg. */
export const DEGREE = Math.PI / 180;
export const RIGHT_ANGLE = Math.PI / 2;
export const TURN = 2 * Math.PI;

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Vector): number => Math.sqrt(dot(a, a));
export const scale = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];
export const unit = (a: Vector): Vector => scale(a, 1 / length(a));
export const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export function moved(from: Vector, direction: Vector, distance: number): Vector {
  return [from[0] + direction[0] * distance, from[1] + direction[1] * distance, from[2] + direction[2] * distance];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function angleBetween(a: Vector, b: Vector): number {
  return Math.atan2(length(cross(a, b)), dot(a, b));
}

export function turnAboutX([x, y, z]: Vector, angle: number): Vector {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [x, y * cos - z * sin, y * sin + z * cos];
}

export function turnAboutY([x, y, z]: Vector, angle: number): Vector {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [x * cos + z * sin, y, z * cos - x * sin];
}

/** The angle about X from +Z: the model's ω. */
export const azimuthOf = ([, y, z]: Vector): number => Math.atan2(-y, z);
export const offAxis = ([, y, z]: Vector): number => Math.sqrt(y * y + z * z);

/** The same angle within half a turn of zero. */
export const wrapped = (angle: number): number => angle - TURN * Math.round(angle / TURN);
