/** The paper's equations, written out again from its matrices. Nothing here comes from src/. */
import * as assert from "uvu/assert";

const sin = (deg) => Math.sin((deg * Math.PI) / 180);
const cos = (deg) => Math.cos((deg * Math.PI) / 180);

export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const plus = (a, b, times = 1) => a.map((value, axis) => value + times * b[axis]);
export const distance = (a, b) => Math.hypot(...plus(a, b, -1));

export const rx = (b, [x, y, z]) => [x, cos(b) * y - sin(b) * z, sin(b) * y + cos(b) * z];
const ry = (a, [x, y, z]) => [cos(a) * x + sin(a) * z, y, -sin(a) * x + cos(a) * z];

export const mounted = ({ installationDeg, swivelDeg }, direction) => ry(installationDeg, rx(swivelDeg, direction));

/** The two directions that the paper gives for the rim at u. */
export const firstRadial = (setup, u) => mounted(setup, [cos(u), -sin(u), 0]);
export const secondRadial = (setup, u) => mounted(setup, [cos(u), 0, -sin(u)]);

export function grooveBottom({ radiusMm, depthMm }, theta, omega) {
  const core = radiusMm - depthMm;
  return [-radiusMm * cos(theta), -core * sin(theta) * sin(omega), core * sin(theta) * cos(omega)];
}

export function inwardNormal({ radiusMm, depthMm }, theta, omega) {
  const normal = [
    (radiusMm - depthMm) * cos(theta),
    radiusMm * sin(theta) * sin(omega),
    -radiusMm * sin(theta) * cos(omega),
  ];
  return normal.map((value) => value / Math.hypot(...normal));
}

/** A point of the rim once the wheel has travelled, with the offset that puts u = 0 on the tip. */
export function rimPoint(setup, travel, u) {
  const { radiusMm, wheelRadiusMm, installationDeg: a } = setup;
  const offset = [-radiusMm - wheelRadiusMm * cos(a), 0, wheelRadiusMm * sin(a)];
  return plus(plus(offset, travel), firstRadial(setup, u), wheelRadiusMm);
}

/** How far a point lies outside a ball-ended cylinder of this radius, squashed onto it if that is less than R. */
export function heightMm(setup, [x, y, z], radiusMm = setup.radiusMm) {
  return Math.hypot((Math.min(x, 0) * radiusMm) / setup.radiusMm, y, z) - radiusMm;
}

export function assertNear(actual, expected, tolerance, what = "") {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what} ${actual} is not ${expected} ± ${tolerance}`);
}
