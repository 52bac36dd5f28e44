import { requirePositive } from "./options.js";

export interface SampleJobOptions {
  /** Default 10000. */
  rpm?: number;
  /** Default 1000. Plunges run at 30% of it. */
  feedMmMin?: number;
  /** Default 120. A short pass brings the retracts and plunges round sooner. */
  passLengthMm?: number;
}

const CHORD_MM = 2;
const STEPOVER_MM = 1;
/** Odd, so that a band ends on the far side and needs a rapid to get back. */
const PASSES_PER_BAND = 3;
const BANDS_PER_PART = 20;
const CLEARANCE_MM = 2;
const PLUNGE_SHARE = 0.3;

/** A swell so gentle that Z never limits the feed. */
function surfaceMm(xMm: number, yMm: number): number {
  return -0.8 + 0.5 * Math.cos(xMm / 12) * Math.cos(yMm / 20);
}

function* raster(rpm: number, feedMmMin: number, passLengthMm: number): Generator<string> {
  const chords = Math.ceil(passLengthMm / CHORD_MM);
  const feed = (mmMin: number) => `F${Number(mmMin.toFixed(3))}`;
  yield "G21 G90 G94";
  yield `M3 S${rpm}`;
  for (let band = 0; ; band = (band + 1) % BANDS_PER_PART) {
    const firstYMm = band * PASSES_PER_BAND * STEPOVER_MM;
    yield `G0 X0 Y${firstYMm}`;
    yield `G1 Z${surfaceMm(0, firstYMm).toFixed(3)} ${feed(feedMmMin * PLUNGE_SHARE)}`;
    yield feed(feedMmMin);
    for (let pass = 0; pass < PASSES_PER_BAND; pass++) {
      const yMm = firstYMm + pass * STEPOVER_MM;
      for (let chord = pass === 0 ? 1 : 0; chord <= chords; chord++) {
        const xMm = (passLengthMm * (pass % 2 === 0 ? chord : chords - chord)) / chords;
        yield `X${xMm.toFixed(3)} Y${yMm} Z${surfaceMm(xMm, yMm).toFixed(3)}`;
      }
    }
    yield `G0 Z${CLEARANCE_MM}`;
  }
}

/** An endless raster finishing job. The spindle stays on; every third pass ends in a retract, a rapid and a plunge. */
export function sampleJob({
  rpm = 10000,
  feedMmMin = 1000,
  passLengthMm = 120,
}: SampleJobOptions = {}): Iterable<string> {
  requirePositive("rpm", rpm);
  requirePositive("feedMmMin", feedMmMin);
  requirePositive("passLengthMm", passLengthMm);
  return { [Symbol.iterator]: () => raster(rpm, feedMmMin, passLengthMm) };
}
