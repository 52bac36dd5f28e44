/** How a number moves under a knob. */
import { LENGTH_PER_INCH, LENGTH_PER_MM } from "../../kernels/units.js";
import { type NumberKey, RANGES, type Settings } from "../settings.js";

const STOCK_MM = [
  0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 25, 32, 40, 50, 63, 80,
  100, 125, 160, 200, 250, 315,
];
const STOCK_64THS = [
  1, 2, 3, 4, 6, 8, 10, 12, 16, 20, 24, 28, 32, 40, 48, 56, 64, 80, 96, 128, 160, 192, 256, 320, 384, 512, 640, 768,
];
const STOCK_SIZES: Readonly<Record<Settings["units"], readonly number[]>> = {
  mm: STOCK_MM.map((mm) => Math.round(mm * LENGTH_PER_MM)),
  in: STOCK_64THS.map((size) => Math.round((size * LENGTH_PER_INCH) / 64)),
};

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** From a size between two stock ones, the first detent goes to the neighbour. */
export function dialStockDiameter({ diameter, units }: Settings, detents: number): number {
  const sizes = STOCK_SIZES[units];
  // The first size above this one, by halving. Past the end of the list the comparison is false.
  let above = 0;
  for (let step = 32; step > 0; step >>= 1) if (sizes[above + step - 1] <= diameter) above += step;
  const below = above - (sizes[above - 1] === diameter ? 2 : 1);
  const size = sizes[clamp(detents > 0 ? above + detents - 1 : below + detents + 1, 0, sizes.length - 1)];
  return (size - diameter) * detents > 0 ? size : diameter;
}

/**
 * Moves along the multiples of `step`. Under one step the grid gets ten times finer, down to `finest`, so that small
 * values can be reached and no detent is a leap.
 */
export function dialNumber(key: NumberKey, value: number, detents: number, step: number, finest: number): number {
  const { least, most } = RANGES[key];
  const isUp = detents > 0;
  let result = value;
  for (let left = Math.abs(detents); left > 0; ) {
    let grid = step;
    while (grid >= 10 * finest && (isUp ? result < grid : result <= grid)) grid /= 10;
    const line = isUp ? Math.floor(result / grid) : Math.ceil(result / grid);
    // On the full-size grid all the detents go at once, as far as the point where it gets finer.
    let stride = 1;
    if (grid === step) stride = isUp || step < 10 * finest ? left : clamp(line - 1, 1, left);
    result = Math.round((line + (isUp ? stride : -stride)) * grid);
    left = result < least ? 0 : left - stride;
  }
  return clamp(result, least, most);
}
