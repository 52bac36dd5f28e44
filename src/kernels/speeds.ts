/** Speed, feed and removal rate, with their inverses. */
import { quotient } from "./fixed.js";
import type { Feed, Length, RemovalRate, Rpm, SurfaceSpeed } from "./units.js";

/** Rpm = SurfaceSpeed · RPM_TOP / (Length · RPM_BOTTOM), which is 10⁶/π to one part in 10¹⁰. */
export const RPM_TOP = 33_102_000_000;
export const RPM_BOTTOM = 103_993;
/** Feed = Length per revolution · Rpm / FEED_BOTTOM. */
export const FEED_BOTTOM = 10_000;
/** RemovalRate = Length · Length · Feed / REMOVAL_BOTTOM. */
export const REMOVAL_BOTTOM = 100_000_000_000;

/** n = Vc / (π·De) */
export function rpmForSpeed(speed: SurfaceSpeed, diameter: Length): Rpm {
  return quotient(speed * RPM_TOP, diameter * RPM_BOTTOM) as Rpm;
}

/** Vc = π·De·n */
export function speedAtRpm(rpm: Rpm, diameter: Length): SurfaceSpeed {
  return quotient(rpm * diameter * RPM_BOTTOM, RPM_TOP) as SurfaceSpeed;
}

/** Vf = fz·z·n */
export function feedRate(feedPerTooth: Length, flutes: number, rpm: Rpm): Feed {
  return quotient(feedPerTooth * flutes * rpm, FEED_BOTTOM) as Feed;
}

/** fz = Vf / (z·n) */
export function feedPerToothAt(feed: Feed, flutes: number, rpm: Rpm): Length {
  return quotient(feed * FEED_BOTTOM, flutes * rpm) as Length;
}

/** fn = fz·z */
export function feedPerRevolution(feedPerTooth: Length, flutes: number): Length {
  return quotient(feedPerTooth * flutes, 1) as Length;
}

/** fz = fn / z */
export function feedPerToothOfRevolution(perRevolution: Length, flutes: number): Length {
  return quotient(perRevolution, flutes) as Length;
}

/** Q = ap·ae·Vf */
export function removalRate(depth: Length, stepover: Length, feed: Feed): RemovalRate {
  return quotient(depth * stepover * feed, REMOVAL_BOTTOM) as RemovalRate;
}

/** Vf = Q / (ap·ae) */
export function feedForRemovalRate(depth: Length, stepover: Length, removal: RemovalRate): Feed {
  return quotient(removal * REMOVAL_BOTTOM, depth * stepover) as Feed;
}
