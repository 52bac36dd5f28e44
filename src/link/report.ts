/** Stands for any number that has not been reported. */
export const UNKNOWN = -1;

export type MachineState = "Idle" | "Run" | "Hold" | "Jog" | "Alarm" | "Door" | "Check" | "Home" | "Sleep" | "Tool";

export interface Report {
  state: MachineState;
  /** Positions stay text, in the report's own unit: they are mostly compared, and seldom read. */
  positionXY: string;
  positionZ: string;
  isWorkPosition: boolean;
  isInches: boolean;
  /** Both include the override, and neither is measured. */
  feedUmMin: number;
  rpm: number;
  /** The last printed digit of the feed. */
  feedStepUmMin: number;
  feedOverride: number;
  rapidOverride: number;
  spindleOverride: number;
  /** Undefined when this report does not say. */
  isSpindleOn: boolean | undefined;
  /** "x,y,z" */
  workOffset: string | undefined;
  /** The remaining fields, each after a bar. */
  extras: string;
  /** Grbl and grblHAL always end a line with CR LF. */
  hasCarriageReturn: boolean;
}

const STATE = "(Idle|Run|Hold|Jog|Alarm|Door|Check|Home|Sleep|Tool)(?::\\d+)?";
// Four decimals mean inches. Only the first three axes tell: rotary ones keep three.
const MM = "-?\\d{1,6}\\.\\d\\d\\d";
const AXIS = `${MM}\\d?`;
const MORE_AXES = `(?:,${AXIS})*`;
const POSITION = `\\|(?:M|(W))Pos:(?:(${MM},${MM}),(${MM})|(${MM}\\d,${MM}\\d),(${MM}\\d))${MORE_AXES}`;
const BUFFERS = "(?:\\|Bf:\\d+,\\d+)?";
const FEED_AND_SPEED = "(?:\\|FS:(\\d{1,6}(\\.\\d+)?),(\\d{1,6}(?:\\.\\d+)?)(?:,\\d+)?|\\|F:\\d+(?:\\.\\d+)?)?";
const WORK_OFFSET = `(?:\\|WCO:(${AXIS},${AXIS},${AXIS})${MORE_AXES})?`;
const OVERRIDES = "(?:\\|Ov:(\\d{1,4}),(\\d{1,3}),(\\d{1,4}))?(?:\\|A:(?:([SC])?[A-Z]*()))?";
// Newer controllers add fields. A damaged copy of one that matters must not pass as one of those.
const OTHERS = "((?:\\|(?!FS?:|Ov:|A:|WCO:|[MW]Pos:)[A-Za-z][A-Za-z0-9]*(?::[ -;=?-{}~]*)?)*)";
const FIELDS = BUFFERS + OTHERS + FEED_AND_SPEED + OTHERS + WORK_OFFSET + OTHERS + OVERRIDES + OTHERS;
const REPORT = `^<${STATE}${POSITION}${FIELDS}>(\\r)?$`;

const UM_PER_MM = 1000;
const UM_PER_INCH = 25_400;
const FASTEST_FEED_UM_MIN = 2_000_000_000;

/** One native match checks and splits a whole report; a byte loop in script costs several times as much on XS. */
export class ReportParser {
  // Made at run time, because matching writes to a pattern and a preloaded one is read-only.
  private readonly pattern = new RegExp(REPORT);

  /** Undefined unless the whole line is a well-formed report. */
  parse(line: string): Report | undefined {
    const match = this.pattern.exec(line);
    if (match === null) return undefined;
    const isInches = match[3] === undefined;
    const unitUm = isInches ? UM_PER_INCH : UM_PER_MM;
    const hasSpeeds = match[8] !== undefined;
    const hasOverrides = match[14] !== undefined;
    const feedUmMin = hasSpeeds ? +match[8] * unitUm + 0.5 : UNKNOWN;
    if (feedUmMin > FASTEST_FEED_UM_MIN) return undefined;
    return {
      state: match[1] as MachineState,
      positionXY: isInches ? match[5] : match[3],
      positionZ: isInches ? match[6] : match[4],
      isWorkPosition: match[2] !== undefined,
      isInches,
      feedUmMin: feedUmMin | 0,
      rpm: hasSpeeds ? +match[10] | 0 : UNKNOWN,
      feedStepUmMin: match[9] === undefined ? unitUm : (unitUm / 10) | 0,
      feedOverride: hasOverrides ? +match[14] | 0 : UNKNOWN,
      rapidOverride: hasOverrides ? +match[15] | 0 : UNKNOWN,
      spindleOverride: hasOverrides ? +match[16] | 0 : UNKNOWN,
      // Beside Ov:, a missing A: means that everything is off.
      isSpindleOn: hasOverrides || match[18] !== undefined ? match[17] !== undefined : undefined,
      workOffset: match[12],
      extras: match[7] + match[11] + match[13] + match[19],
      hasCarriageReturn: match[20] !== undefined,
    };
  }
}
