export const PROGRAM_PERCENT = 100;
/** The step that goes straight to 100%. */
export const RESET = 0;

const COARSE = 10;
/** From this remainder up, backing off and taking one more coarse step is shorter than fine steps. */
const BACK_OFF_FROM = 6;

function byteCount(distance: number, mayBackOff: boolean): number {
  const fine = distance % COARSE;
  const coarse = (distance - fine) / COARSE;
  return coarse + (mayBackOff && fine >= BACK_OFF_FROM ? COARSE - fine + 1 : fine);
}

/**
 * The first step of a shortest route from `now` to `target` that never leaves the span from `start` to `target`.
 * 100 to 119 goes +10, −1, +10: going by way of 120 would overshoot.
 */
export function nextStep(now: number, start: number, target: number): number {
  const sign = target > now ? 1 : -1;
  const distance = (target - now) * sign;
  const mayBackOff = (target - start) * sign >= COARSE;
  const pastProgram = (target - PROGRAM_PERCENT) * sign;
  const isProgramOnTheWay = pastProgram >= 0 && pastProgram < distance;
  if (isProgramOnTheWay && byteCount(pastProgram, mayBackOff) < byteCount(distance, mayBackOff)) return RESET;
  if (distance >= COARSE) return COARSE * sign;
  return mayBackOff && distance >= BACK_OFF_FROM ? -sign : sign;
}
