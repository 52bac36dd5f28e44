import type { InputPort } from "../ports.js";

export const KNOB_COUNT = 3;
/** A knob this long at rest sits in a detent, so any counts left over are edges that the counter lost. */
const AT_REST_MS = 500;
const BRISK_MS_PER_DETENT = 50;
const SPUN_MS_PER_DETENT = 20;
const BRISK_GAIN = 2;
const SPUN_GAIN = 5;

export interface KnobListener {
  /** `gain` is what a value that accelerates should multiply the detents by. */
  onTurn(knob: number, detents: number, gain: number): void;
}

/** Turns quadrature counts into detents. */
export class Knobs {
  private readonly counts: number[] = [];
  private readonly spareCounts = [0, 0, 0];
  private readonly movedAtMs = [0, 0, 0];
  private readonly detentAtMs = [0, 0, 0];
  private readonly lastDetents = [0, 0, 0];
  /** The one looked at last. */
  private knob = KNOB_COUNT - 1;

  constructor(
    private readonly port: InputPort,
    private readonly listener: KnobListener,
  ) {
    for (let knob = 0; knob < KNOB_COUNT; knob++) this.counts.push(port.count(knob));
  }

  /** Tells of one knob at most, since a turn can cost a whole plan. The others come first next time. */
  poll(nowMs: number): void {
    const port = this.port;
    const counts = this.counts;
    if (port.count(0) === counts[0] && port.count(1) === counts[1] && port.count(2) === counts[2]) return;
    for (let tried = 0; tried < KNOB_COUNT; tried++) {
      this.knob = (this.knob + 1) % KNOB_COUNT;
      const detents = this.takeDetents(this.knob, nowMs);
      if (detents === 0) continue;
      this.listener.onTurn(this.knob, detents, this.gainOf(this.knob, detents, nowMs));
      return;
    }
  }

  private takeDetents(knob: number, nowMs: number): number {
    const count = this.port.count(knob);
    if (count === this.counts[knob]) return 0;
    const carried = nowMs - this.movedAtMs[knob] < AT_REST_MS ? this.spareCounts[knob] : 0;
    const counts = carried + ((count - this.counts[knob]) | 0);
    const detents = (counts / this.port.countsPerDetent) | 0;
    this.counts[knob] = count;
    this.movedAtMs[knob] = nowMs;
    this.spareCounts[knob] = counts - detents * this.port.countsPerDetent;
    return detents;
  }

  private gainOf(knob: number, detents: number, nowMs: number): number {
    const msPerDetent = (nowMs - this.detentAtMs[knob]) / Math.abs(detents);
    const isSameWay = detents * this.lastDetents[knob] > 0;
    this.detentAtMs[knob] = nowMs;
    this.lastDetents[knob] = detents;
    if (!isSameWay || msPerDetent >= BRISK_MS_PER_DETENT) return 1;
    return msPerDetent < SPUN_MS_PER_DETENT ? SPUN_GAIN : BRISK_GAIN;
  }
}
