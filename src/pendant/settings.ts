import type { ChipMode, Shape, ToolPath } from "../cut/cut.js";
import {
  ANGLE_PER_DEGREE,
  type Angle,
  FEED_PER_MM_MIN,
  type Feed,
  LENGTH_PER_MM,
  type Length,
  POWER_PER_KW,
  type Power,
  RPM_PER_REV_MIN,
  type Rpm,
  SPEED_PER_M_MIN,
  type SurfaceSpeed,
} from "../kernels/units.js";

/** Everything the operator dials. These names and units are stored: changing one needs a migration. */
export interface Settings {
  units: "mm" | "in";
  /** The library tool last picked; 0 for none. */
  toolNumber: number;
  shape: Shape;
  diameter: Length;
  depth: Length;
  stepover: Length;
  cusp: Length;
  /** Which of the two the third knob dials. */
  thirdKnob: "stepover" | "cusp";
  flutes: number;
  cornerRadius: Length;
  insertDiameter: Length;
  lead: Angle;
  tilt: Angle;
  path: ToolPath;
  pathDiameter: Length;
  /** The key of a built-in or shop material. */
  material: string;
  grade: "carbide" | "hss";
  /** 0 takes the material's. */
  speed: SurfaceSpeed;
  /** 0 takes the material's. */
  chip: Length;
  chipMode: ChipMode;
  /** 0 takes it from the reports. */
  programRpm: Rpm;
  /** 0 takes it from the reports. */
  programFeed: Feed;
  /** Each machine limit is 0 until dialled in. */
  minRpm: Rpm;
  maxRpm: Rpm;
  maxFeed: Feed;
  maxPower: Power;
  spindleRampRpmPerS: number;
  dialect: "auto" | "grbl" | "grblhal" | "fluidnc";
  /** Whether a sender uses the same controller port. Only on its own does the pendant send lines. */
  channel: "shared" | "own";
}

export const DEFAULT_SETTINGS: Readonly<Settings> = {
  units: "mm",
  toolNumber: 0,
  shape: "ball",
  diameter: (6 * LENGTH_PER_MM) as Length,
  depth: (LENGTH_PER_MM / 2) as Length,
  stepover: LENGTH_PER_MM as Length,
  cusp: (LENGTH_PER_MM / 100) as Length,
  thirdKnob: "stepover",
  flutes: 2,
  cornerRadius: LENGTH_PER_MM as Length,
  insertDiameter: (10 * LENGTH_PER_MM) as Length,
  lead: (45 * ANGLE_PER_DEGREE) as Angle,
  tilt: 0 as Angle,
  path: "straight",
  pathDiameter: (20 * LENGTH_PER_MM) as Length,
  material: "mild-steel",
  grade: "carbide",
  speed: 0 as SurfaceSpeed,
  chip: 0 as Length,
  chipMode: "max",
  programRpm: 0 as Rpm,
  programFeed: 0 as Feed,
  minRpm: 0 as Rpm,
  maxRpm: 0 as Rpm,
  maxFeed: 0 as Feed,
  maxPower: 0 as Power,
  spindleRampRpmPerS: 4000,
  dialect: "auto",
  channel: "shared",
};

export type NumberKey = { [Key in keyof Settings]: Settings[Key] extends number ? Key : never }[keyof Settings];
export type ChoiceKey = Exclude<keyof Settings, NumberKey | "material">;

export interface NumberRange {
  least: number;
  most: number;
  /** 0 is allowed too, and means unset. */
  optional?: true;
}

const MICRON = LENGTH_PER_MM / 1000;
const LARGEST_CUTTER = 315 * LENGTH_PER_MM;
const RPM_RANGE: NumberRange = { least: RPM_PER_REV_MIN, most: 200_000 * RPM_PER_REV_MIN, optional: true };
const FEED_RANGE: NumberRange = { least: FEED_PER_MM_MIN, most: 100_000 * FEED_PER_MM_MIN, optional: true };

export const RANGES: Readonly<Record<NumberKey, NumberRange>> = {
  toolNumber: { least: 1, most: 99_999, optional: true },
  diameter: { least: 100 * MICRON, most: LARGEST_CUTTER },
  depth: { least: MICRON, most: LARGEST_CUTTER },
  stepover: { least: MICRON, most: LARGEST_CUTTER },
  cusp: { least: MICRON / 10, most: LARGEST_CUTTER / 2 },
  flutes: { least: 1, most: 64 },
  cornerRadius: { least: 10 * MICRON, most: LARGEST_CUTTER / 2 },
  insertDiameter: { least: LENGTH_PER_MM, most: 50 * LENGTH_PER_MM },
  lead: { least: 5 * ANGLE_PER_DEGREE, most: 90 * ANGLE_PER_DEGREE },
  tilt: { least: -90 * ANGLE_PER_DEGREE, most: 90 * ANGLE_PER_DEGREE },
  pathDiameter: { least: 100 * MICRON, most: 5000 * LENGTH_PER_MM },
  speed: { least: SPEED_PER_M_MIN / 10, most: 5000 * SPEED_PER_M_MIN, optional: true },
  chip: { least: MICRON / 10, most: 5 * LENGTH_PER_MM, optional: true },
  programRpm: RPM_RANGE,
  programFeed: FEED_RANGE,
  minRpm: RPM_RANGE,
  maxRpm: RPM_RANGE,
  maxFeed: FEED_RANGE,
  maxPower: { least: POWER_PER_KW / 100, most: 200 * POWER_PER_KW, optional: true },
  spindleRampRpmPerS: { least: 100, most: 100_000 },
};

export const CHOICES: { readonly [Key in ChoiceKey]: readonly Settings[Key][] } = {
  units: ["mm", "in"],
  shape: ["ball", "bull", "flat", "round-insert", "face"],
  thirdKnob: ["stepover", "cusp"],
  path: ["straight", "bore", "boss"],
  grade: ["carbide", "hss"],
  chipMode: ["max", "mean"],
  dialect: ["auto", "grbl", "grblhal", "fluidnc"],
  channel: ["shared", "own"],
};

export function isInRange(key: NumberKey, value: number): boolean {
  const { least, most, optional } = RANGES[key];
  return Number.isInteger(value) && ((value >= least && value <= most) || (optional === true && value === 0));
}
