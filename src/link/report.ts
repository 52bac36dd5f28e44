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
  /** "x,y,z", and any further axes. */
  workOffset: string | undefined;
  /** The remaining fields, each after a bar. */
  extras: string;
  /** Grbl and grblHAL always end a line with CR LF. */
  hasCarriageReturn: boolean;
}

/** XS matches an empty alternative faster than a `?`, and stores it in less. */
function optional(pattern: string): string {
  return `(?:${pattern}|)`;
}

/** One digit to `most`, spelt out: faster than a counted repeat, but larger, so not for the many axes. */
function digits(most: number): string {
  return most === 1 ? "\\d" : `\\d${optional(digits(most - 1))}`;
}

const STATE = `(Run|Idle|Hold|Jog|Alarm|Door|Check|Home|Sleep|Tool)${optional(":\\d+")}`;
// Four decimals mean inches. Only the first three axes tell: rotary ones keep three.
const MM = `${optional("-")}\\d{1,6}\\.\\d\\d\\d`;
const AXIS = MM + optional("\\d");
const POSITION = `\\|(?:M|(W))Pos:(?:(${MM},${MM}),(${MM})|(${MM}\\d,${MM}\\d),(${MM}\\d))(?:,${AXIS})*`;
const BUFFERS = optional("\\|Bf:\\d+,\\d+");
const FRACTION = optional("\\.\\d+");
const FEED_AND_SPEED = optional(
  `\\|FS:(${digits(6)}${optional("(\\.\\d+)")}),(${digits(6)}${FRACTION})${optional(",\\d+")}|\\|F:\\d+${FRACTION}`,
);
const WORK_OFFSET = optional(`\\|WCO:(${AXIS}(?:,${AXIS}){2,})`);
const OVERRIDES = optional(`\\|Ov:(${digits(4)}),(${digits(3)}),(${digits(4)})`) + optional("\\|A:([SC]|)[A-Z]*");
// Newer controllers add fields. A damaged copy of one that matters must not pass as one of those.
const OTHERS = `((?:\\|(?!(?:Ov|FS?|WCO|A|[MW]Pos):)[A-Za-z][A-Za-z0-9]*${optional(":[ -;=?-{}~]*")})*)`;
const FIELDS = BUFFERS + OTHERS + FEED_AND_SPEED + OTHERS + WORK_OFFSET + OTHERS + OVERRIDES + OTHERS;
const REPORT = `^<${STATE}${POSITION}${FIELDS}>(\\r|)$`;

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
    const metricXY = match[3];
    const isInches = !metricXY;
    const unitUm = isInches ? UM_PER_INCH : UM_PER_MM;
    const feed = match[8];
    const feedOverride = match[14];
    const accessories = match[17];
    const feedUmMin = feed ? +feed * unitUm + 0.5 : UNKNOWN;
    if (feedUmMin > FASTEST_FEED_UM_MIN) return undefined;
    return {
      state: match[1] as MachineState,
      positionXY: metricXY ?? match[5],
      positionZ: isInches ? match[6] : match[4],
      isWorkPosition: !!match[2],
      isInches,
      feedUmMin: feedUmMin | 0,
      rpm: feed ? +match[10] | 0 : UNKNOWN,
      feedStepUmMin: match[9] ? (unitUm / 10) | 0 : unitUm,
      feedOverride: feedOverride ? +feedOverride | 0 : UNKNOWN,
      rapidOverride: feedOverride ? +match[15] | 0 : UNKNOWN,
      spindleOverride: feedOverride ? +match[16] | 0 : UNKNOWN,
      // Beside Ov:, a missing A: means that everything is off.
      isSpindleOn: feedOverride || accessories !== undefined ? !!accessories : undefined,
      workOffset: match[12],
      extras: match[7] + match[11] + match[13] + match[18],
      hasCarriageReturn: !!match[19],
    };
  }
}
