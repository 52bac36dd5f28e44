/** Where `isBefore` turns false, given that it holds at `from` and not at `to`. */
export function boundary(isBefore: (at: number) => boolean, from: number, to: number, halvings: number): number {
  let [before, after] = [from, to];
  for (let count = 0; count < halvings; count++) {
    const middle = (before + after) / 2;
    if (isBefore(middle)) before = middle;
    else after = middle;
  }
  return (before + after) / 2;
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The highest value of a function with one peak in the range. The peak may be a corner. */
export function peak(valueAt: (at: number) => number, from: number, to: number, steps: number): number {
  let [low, high] = [from, to];
  let [left, right] = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)];
  let [leftValue, rightValue] = [valueAt(left), valueAt(right)];
  for (let count = 0; count < steps; count++) {
    if (leftValue > rightValue) {
      [high, right, rightValue] = [right, left, leftValue];
      left = high - GOLDEN * (high - low);
      leftValue = valueAt(left);
    } else {
      [low, left, leftValue] = [left, right, rightValue];
      right = low + GOLDEN * (high - low);
      rightValue = valueAt(right);
    }
  }
  return Math.max(leftValue, rightValue);
}

/** Evenly spaced values no further apart than `step`, both ends included. */
export function spread(from: number, to: number, step: number): number[] {
  const gaps = Math.max(1, Math.ceil(Math.abs(to - from) / step - 1e-9));
  return Array.from({ length: gaps + 1 }, (_, index) => (index === gaps ? to : from + ((to - from) * index) / gaps));
}

/** Like toFixed, but never "-0.0". */
export function fixed(value: number, decimals: number): string {
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
}

/** At most `decimals` places, without trailing zeros. */
export const brief = (value: number, decimals = 3): string => String(Number(fixed(value, decimals)));
