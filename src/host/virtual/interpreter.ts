import { chordEnds } from "./arc.js";
import { Byte, type LineRun, Status } from "./codes.js";
import type { Core } from "./core.js";
import { parseWords, type Words } from "./gcode.js";
import type { Move, MoveKind, Point } from "./planner.js";
import { Setting } from "./settings.js";
import type { SpindleMode } from "./spindle.js";

export const MM_PER_INCH = 25.4;
const AXIS_LETTERS = "XYZ";
const PROBE = 38.2;

/** The modes as of the last line parsed, which can be far ahead of the move being cut. */
export interface Modes {
  motion: number;
  workSystem: number;
  plane: number;
  units: number;
  distance: number;
  feedMode: number;
  spindle: SpindleMode;
  /** Under G93, moves a minute. */
  feedMmMin: number;
  rpm: number;
}

const MODES_AT_RESET: Modes = {
  motion: 0,
  workSystem: 54,
  plane: 17,
  units: 21,
  distance: 90,
  feedMode: 94,
  spindle: 5,
  feedMmMin: 0,
  rpm: 0,
};

function mmPerUnit(modes: Modes): number {
  return modes.units === 20 ? MM_PER_INCH : 1;
}

function hasAxisWords({ values }: Words): boolean {
  return values.X !== undefined || values.Y !== undefined || values.Z !== undefined;
}

function distanceMm(from: Point, to: Point): number {
  return Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
}

/** Runs G-code and jog lines. A line is checked whole before any of it takes effect. */
export class Interpreter {
  modes = MODES_AT_RESET;
  /** G54 to G59. */
  readonly workOffsetsMm: Point[] = Array.from({ length: 6 }, () => [0, 0, 0]);
  g92OffsetMm: Point = [0, 0, 0];
  private positionMm: Point = [0, 0, 0];
  private flushesSeen = 0;

  constructor(private readonly core: Core) {}

  reset(): void {
    this.modes = MODES_AT_RESET;
    this.g92OffsetMm = [0, 0, 0];
  }

  offsetMm(axis: number, workSystem = this.modes.workSystem): number {
    return this.workOffsetsMm[workSystem - 54][axis] + this.g92OffsetMm[axis];
  }

  *waitForMotion(): Generator<void, void, void> {
    while (this.core.hasMotionLeft) yield;
  }

  *jog(line: string): LineRun {
    const words = parseWords(line, []);
    if (typeof words === "number") return words;
    const { units, distance, oneShot, ...others } = words.codes;
    if (Object.keys(others).length > 0 || (oneShot ?? 53) !== 53) return Status.invalidJog;
    if (!words.values.F) return Status.noFeedRate;
    this.catchUpWithFlush();
    const modes = { ...this.modes, units: units ?? this.modes.units, distance: distance ?? this.modes.distance };
    const feedMmMin = words.values.F * mmPerUnit(modes);
    yield* this.queue({ kind: "jog", targetMm: this.target(words, modes), feedMmMin, rpm: modes.rpm });
    return Status.ok;
  }

  *run(line: string): LineRun {
    const words = parseWords(line, this.core.traits.mCodes);
    if (typeof words === "number") return words;
    const { codes, values } = words;
    if (codes.motion === PROBE && !this.core.traits.hasProbe) return Status.unsupported;
    if (codes.oneShot === 4 && values.P === undefined) return Status.missingValue;
    if (
      codes.oneShot === 10 &&
      ((values.L !== 2 && values.L !== 20) || ![0, 1, 2, 3, 4, 5, 6].includes(values.P ?? -1))
    ) {
      return Status.unsupported;
    }
    const setsOffset = codes.oneShot === 10 || codes.oneShot === 92;
    if (setsOffset && !hasAxisWords(words)) return Status.noAxisWords;
    this.catchUpWithFlush();
    const before = this.modes;
    const modes = this.modesAfter(words);
    const moves = hasAxisWords(words) && !setsOffset ? this.movesFor(words, modes) : [];
    if (typeof moves === "number") return moves;

    this.modes = modes;
    if (values.T !== undefined) this.selectTool(values.T);
    if (codes.toolChange !== undefined) yield* this.changeTool(codes.toolChange, values.Q);
    // The rest of the line waits for the operator.
    if (this.core.state === "Tool" && (moves.length > 0 || codes.spindle !== undefined)) yield;
    const speedChanges = modes.rpm !== before.rpm && modes.spindle !== 5 && !(this.core.isLaser && moves.length > 0);
    if (speedChanges || modes.spindle !== this.core.spindle.mode) {
      yield* this.waitForMotion();
      this.core.setSpindle(modes.spindle, modes.rpm);
    }
    if (codes.coolant !== undefined) yield* this.switchCoolant(codes.coolant);
    if (codes.overrides !== undefined) yield* this.switchOverrides(codes.overrides, values.P !== 0);
    if (codes.oneShot === 4) yield* this.dwell(values.P ?? 0);
    if (setsOffset || codes.oneShot === 92.1 || modes.workSystem !== before.workSystem) yield* this.setOffsets(words);
    for (const move of moves) yield* move.kind === "probe" ? this.probe(move) : this.queue(move);
    if (codes.stop !== undefined && codes.stop !== 1) yield* this.stop(codes.stop);
    return Status.ok;
  }

  private catchUpWithFlush(): void {
    if (this.flushesSeen === this.core.flushes) return;
    this.flushesSeen = this.core.flushes;
    this.positionMm = this.core.stepper.positionMm();
  }

  private modesAfter({ codes, values }: Words): Modes {
    const before = this.modes;
    const modes: Modes = {
      motion: codes.motion ?? before.motion,
      workSystem: codes.workSystem ?? before.workSystem,
      plane: codes.plane ?? before.plane,
      units: codes.units ?? before.units,
      distance: codes.distance ?? before.distance,
      feedMode: codes.feedMode ?? before.feedMode,
      spindle: (codes.spindle as SpindleMode | undefined) ?? before.spindle,
      feedMmMin: 0,
      rpm: values.S ?? before.rpm,
    };
    // An inverse-time feed lasts for its own line only.
    if (values.F !== undefined) modes.feedMmMin = modes.feedMode === 93 ? values.F : values.F * mmPerUnit(modes);
    else if (modes.feedMode === 94 && before.feedMode === 94) modes.feedMmMin = before.feedMmMin;
    return modes;
  }

  private target({ codes, values }: Words, modes: Modes): Point {
    const targetMm: Point = [...this.positionMm];
    for (let axis = 0; axis < 3; axis++) {
      const value = values[AXIS_LETTERS[axis]];
      if (value === undefined) continue;
      const originMm = modes.distance === 91 ? targetMm[axis] : this.offsetMm(axis, modes.workSystem);
      targetMm[axis] = value * mmPerUnit(modes) + (codes.oneShot === 53 ? 0 : originMm);
    }
    return targetMm;
  }

  /** The straight moves a line comes to, or the Status that refuses it. */
  private movesFor(words: Words, modes: Modes): Move[] | number {
    if (modes.motion === 80) return Status.unsupported;
    if (modes.motion !== 0 && modes.feedMmMin === 0) return Status.noFeedRate;
    const toMm = this.target(words, modes);
    let ends: Point[] | undefined = [toMm];
    if (modes.motion === 2 || modes.motion === 3) {
      const { I = 0, J = 0, K = 0, R } = words.values;
      const unit = mmPerUnit(modes);
      const centre: Point | number = R === undefined ? [I * unit, J * unit, K * unit] : R * unit;
      ends = chordEnds({ fromMm: this.positionMm, toMm, clockwise: modes.motion === 2, plane: modes.plane, centre });
      if (!ends) return Status.invalidTarget;
    }
    const kind: MoveKind = modes.motion === 0 ? "rapid" : modes.motion === PROBE ? "probe" : "feed";
    const feedMmMin =
      modes.feedMmMin * (modes.feedMode === 93 ? distanceMm(this.positionMm, ends[0]) * ends.length : 1);
    return ends.map((targetMm) => ({ kind, targetMm, feedMmMin, rpm: modes.rpm }));
  }

  private *queue(move: Move): Generator<void, void, void> {
    while (this.core.planner.freeBlocks === 0) yield;
    // A jog that was waiting for room outlives a jog cancel, as it does on Grbl.
    this.flushesSeen = this.core.flushes;
    this.core.planner.add(move);
    this.positionMm = move.targetMm;
  }

  /** There is nothing to touch, so every probe misses. */
  private *probe(move: Move): Generator<void, void, void> {
    yield* this.waitForMotion();
    yield* this.queue(move);
    yield* this.waitForMotion();
    this.core.state = "Alarm";
    this.core.notify("probeMissed");
  }

  private *dwell(seconds: number): Generator<void, void, void> {
    yield* this.waitForMotion();
    const endMs = this.core.nowMs + seconds * 1000;
    while (this.core.nowMs < endMs) yield;
  }

  private selectTool(tool: number): void {
    this.core.selectedTool = tool;
    if (!this.core.traits.waitsForToolChange) this.core.tool = tool;
    this.core.notify("toolSelected");
  }

  private *changeTool(code: number, tool: number | undefined): Generator<void, void, void> {
    yield* this.waitForMotion();
    const core = this.core;
    if (core.traits.waitsForToolChange) {
      if (code === 6 && core.selectedTool !== core.tool) core.state = "Tool";
      return;
    }
    if (code === 61 && tool !== undefined) this.selectTool(tool);
    core.notify(code === 6 ? "toolChanged" : "toolAssumed");
  }

  private *switchCoolant(code: number): Generator<void, void, void> {
    const flood = code === 8 || (code === 7 && this.core.flood);
    const mist = code === 7 || (code === 8 && this.core.mist);
    if (flood === this.core.flood && mist === this.core.mist) return;
    yield* this.waitForMotion();
    this.core.setCoolant(flood, mist);
  }

  /** Feed changes at once, for the moves already queued too. Only a change to the spindle waits for them. */
  private *switchOverrides(code: number, enable: boolean): Generator<void, void, void> {
    const core = this.core;
    const isOn = code >= 50 ? enable : code === 48;
    if (code !== 51) core.enableOverrides(isOn, core.spindleOverrideEnabled);
    if (code !== 50 && isOn !== core.spindleOverrideEnabled) {
      yield* this.waitForMotion();
      core.enableOverrides(core.feedOverrideEnabled, isOn);
    }
    core.notify("feedOverride");
  }

  private *setOffsets({ codes, values }: Words): Generator<void, void, void> {
    yield* this.waitForMotion();
    if (codes.oneShot === 92.1) this.g92OffsetMm = [0, 0, 0];
    const workMm = this.workOffsetsMm[codes.oneShot === 10 && values.P ? values.P - 1 : this.modes.workSystem - 54];
    for (let axis = 0; axis < 3; axis++) {
      const value = values[AXIS_LETTERS[axis]];
      if (value === undefined) continue;
      const valueMm = value * mmPerUnit(this.modes);
      const shiftMm = this.positionMm[axis] - valueMm;
      if (codes.oneShot === 92) this.g92OffsetMm[axis] = shiftMm - workMm[axis];
      else if (codes.oneShot === 10) workMm[axis] = values.L === 2 ? valueMm : shiftMm - this.g92OffsetMm[axis];
    }
    this.core.notify("offset");
  }

  private *stop(code: number): Generator<void, void, void> {
    yield* this.waitForMotion();
    const core = this.core;
    if (code === 0) {
      core.perform(Byte.hold);
      yield;
      return;
    }
    this.modes = { ...this.modes, motion: 1, workSystem: 54, plane: 17, distance: 90, feedMode: 94, spindle: 5 };
    core.spindle.kill();
    core.setCoolant(false, false);
    core.enableOverrides(true, true);
    if (core.traits.programEndResetsOverrides || core.settings.get(Setting.restoreOverrides)) core.resetOverrides();
    core.notify("offset");
    core.notify("programEnd");
  }
}
