const POWERS_OF_TEN: readonly number[] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000];

/** `value / perUnit` with 0 to 6 decimals. Halves round away from zero, and no result reads "-0". */
export function formatScaled(value: number, perUnit: number, decimals: number): string {
  const steps = Math.round(((value < 0 ? -value : value) * POWERS_OF_TEN[decimals]) / perUnit);
  const sign = value < 0 && steps > 0 ? "-" : "";
  if (decimals === 0) return sign + steps;
  const digits = steps < POWERS_OF_TEN[decimals] ? `${steps}`.padStart(decimals + 1, "0") : `${steps}`;
  return `${sign}${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}
