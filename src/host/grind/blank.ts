/**
 * The blank is a ball centred on the origin, its tip toward −X, and a cylinder along +X.
 * A "station" is the angle θ from the tip; past the equator it goes on as distance along the axis over the radius.
 */
import type { Setup } from "./setup.js";
import { length, offAxis, RIGHT_ANGLE, turnAboutX, unit, type Vector } from "./vector.js";

/** Negative inside the blank. */
export function heightAboveBlankMm({ radiusMm }: Setup, point: Vector): number {
  return (point[0] < 0 ? length(point) : offAxis(point)) - radiusMm;
}

export function blankNormal(point: Vector): Vector {
  return unit([Math.min(point[0], 0), point[1], point[2]]);
}

export function stationOf({ radiusMm }: Setup, point: Vector): number {
  return point[0] < 0 ? Math.atan2(offAxis(point), -point[0]) : RIGHT_ANGLE + point[0] / radiusMm;
}

export function pointInBlank({ radiusMm }: Setup, station: number, azimuth: number, belowSurfaceMm = 0): Vector {
  const theta = Math.min(station, RIGHT_ANGLE);
  const reachMm = radiusMm - belowSurfaceMm;
  return turnAboutX([radiusMm * (station - theta) - reachMm * Math.cos(theta), 0, reachMm * Math.sin(theta)], azimuth);
}

/** How far the groove's bottom lies under the surface, along the blank's normal. It is zero at the tip. */
export function grooveDepthMm({ radiusMm, depthMm }: Setup, station: number): number {
  const theta = Math.min(station, RIGHT_ANGLE);
  return radiusMm - 1 / Math.hypot(Math.cos(theta) / radiusMm, Math.sin(theta) / (radiusMm - depthMm));
}
