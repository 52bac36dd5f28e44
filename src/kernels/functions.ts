/** Root, sine and power from tables. XS runs a bit-by-bit loop ten times slower than any of these. */
import { mulDiv, OVERFLOW, quotient } from "./fixed.js";
import { EXPONENTIALS, LOGARITHMS, ROOTS, SINES } from "./tables.js";
import { ANGLE_PER_DEGREE, type Angle, RATIO_ONE, type Ratio, RIGHT_ANGLE } from "./units.js";

/** Reads between two entries of a table. `position` has 15 fraction bits. */
export function interpolate(table: readonly number[], position: number): number {
  const below = table[position >> 15];
  return below + (((table[(position >> 15) + 1] - below) * (position & 0x7fff) + 0x4000) >> 15);
}

const clz32 = Math.clz32;
const HIGH_WORD = 2 ** -32;

/** The root of a wide value under 2⁶², to the nearest unit or so: a 16-bit seed from the table, then one Newton step. */
export function squareRoot(square: number): number {
  let high = (square * HIGH_WORD) | 0;
  let shift = 0;
  for (let scaled = square; high < 0x1_0000; shift += 7) {
    if (shift === 28) return 0;
    scaled *= 0x4000;
    high = (scaled * HIGH_WORD) | 0;
  }
  const pairs = (clz32(high) >> 1) - 1;
  const position = high << (pairs + pairs);
  // `interpolate`, written out: a call costs as much as the sum, and a plan takes three roots.
  const below = ROOTS[position >> 22];
  const rise = (ROOTS[(position >> 22) + 1] - below) * ((position >> 7) & 0x7fff);
  const seed = ((below << 9) + (rise >> 6)) >> (pairs + shift);
  return (seed + square / seed + 1) >>> 1;
}

/** π/180 radians in Q30. */
const DEGREE = 18_740_330;

/** From 0° to 90°: the whole degrees from the table, turned on by the rest. */
export function sine(angle: Angle): Ratio {
  const rest = angle % ANGLE_PER_DEGREE;
  const degrees = ((angle - rest) / ANGLE_PER_DEGREE) | 0;
  if (rest === 0) return SINES[degrees] as Ratio;
  const turn = mulDiv(rest, DEGREE, ANGLE_PER_DEGREE);
  const versine = mulDiv(turn, turn >> 1, RATIO_ONE);
  const turnSine = turn - quotient(turn * versine, 3 * RATIO_ONE);
  const result = quotient(SINES[degrees] * (RATIO_ONE - versine) + SINES[90 - degrees] * turnSine, RATIO_ONE);
  return Math.min(result, RATIO_ONE) as Ratio;
}

export function cosine(angle: Angle): Ratio {
  return sine((RIGHT_ANGLE - angle) as Angle);
}

const LOG_ONE = 1 << 22;

/** log₂ of a ratio of positive wide values, plus `octaves`, in Q22. It calls itself last, which takes XS no stack. */
function logarithm(top: number, bottom: number, octaves: number): number {
  const value = quotient(top * 0x10_0000, bottom);
  if (value < 0x2_0000) return logarithm(top * 0x2000, bottom, octaves - 13);
  if (value === OVERFLOW) return logarithm(top, bottom * 0x2000, octaves + 13);
  const zeros = clz32(value);
  return (octaves + 11 - zeros) * LOG_ONE + interpolate(LOGARITHMS, ((value << zeros) >> 8) & 0x7f_ffff);
}

/** What `raise` returns for 1. */
export const RAISED_ONE = 2 ** 52;

/** (top/bottom)^(times/over) · RAISED_ONE, wide. `top` and `bottom` are above zero, and the result within 2^±511. */
export function raise(top: number, bottom: number, times: number, over: number): number {
  const exponent = ((logarithm(top, bottom, 0) * times) / over) | 0;
  let whole = exponent >> 22;
  let result = interpolate(EXPONENTIALS, (exponent & 0x3f_ffff) << 1);
  if (whole < -30) return whole < -60 ? 0 : result >> (-30 - whole);
  if (whole < 0) return result * (RATIO_ONE >> -whole);
  for (; whole > 30; whole -= 30) result *= RATIO_ONE;
  return result * RATIO_ONE * (1 << whole);
}
