import { overrideRange, percentInForce, rpmRange } from "./limits.js";
import type { Snapshot } from "./snapshot.js";

const MM_PER_INCH = 25.4;
const G_INCHES = 200;
const G_FEED_PER_MINUTE = 940;
const G_CONSTANT_SURFACE_SPEED = 960;
/** G95, G33, G33.1 and G76: feed already follows the spindle, so raising both overrides would thicken the chip. */
const G_FEED_TIED_TO_SPINDLE = [950, 330, 331, 760];

/** These keep a report within the pendant's 160 bytes, and are beyond any machine. */
const MOST_MM = 9999.999;
const MOST_MM_MIN = 99_999;
const MOST_RPM = 200_000;
const MOST_TOOL = 99_999;
const LONGEST_REPORT_BYTES = 160;

/** LinuxCNC's state as a Grbl status report, with its line ending. docs/controllers/linuxcnc.md lists the fields. */
export function formatReport(snapshot: Snapshot): string {
  const report = formatWith(snapshot, workPositionMm(snapshot), 1);
  return report.length <= LONGEST_REPORT_BYTES ? report : formatWith(snapshot, workPositionMm(snapshot), 0);
}

function formatWith(snapshot: Snapshot, positionMm: number[], feedDecimals: number): string {
  const feed = (mmMin: number): number => Number(Math.min(MOST_MM_MIN, Math.abs(mmMin)).toFixed(feedDecimals));
  const rpm = (value: number): number => Math.round(Math.min(MOST_RPM, Math.abs(value)));
  const { spindleOn, commandedRpm, baseRpm } = snapshot;
  const feedRange = overrideRange(snapshot, "feed");
  const spindleRange = overrideRange(snapshot, "spindle");
  const { least, most } = rpmRange(snapshot);
  const disabled = disabledOverrides(snapshot);
  const fields = [
    stateOf(snapshot),
    `WPos:${positionMm.map(formatMm)}`,
    `FS:${feed(toMmMin(snapshot, snapshot.speedPerS))},${spindleOn ? rpm(commandedRpm) : 0}`,
    `Ov:${(["feed", "rapid", "spindle"] as const).map((override) => percentInForce(snapshot, override))}`,
    spindleOn && `A:${baseRpm < 0 ? "C" : "S"}`,
    `T:${Math.min(MOST_TOOL, Math.max(0, snapshot.tool))}`,
    "FW:LinuxCNC",
    `PGM:${feed(programmedMmMin(snapshot))},${holdsSurfaceSpeed(snapshot) ? 0 : rpm(baseRpm)}`,
    `OVL:${feedRange.least},${feedRange.most},${spindleRange.least},${spindleRange.most}`,
    `RPM:${rpm(least)},${rpm(most)}`,
    disabled && `OVD:${disabled}`,
  ];
  return `<${fields.filter(Boolean).join("|")}>\r\n`;
}

function stateOf({ on, changingTool, paused, busy, homing, speedPerS }: Snapshot): string {
  if (!on) return "Alarm";
  if (changingTool) return "Tool";
  if (paused) return "Hold:0";
  if (homing) return "Home";
  if (busy) return "Run";
  return speedPerS > 0 ? "Jog" : "Idle";
}

/** What LinuxCNC's own screens show as the relative position. */
function workPositionMm({ position, workOffset, toolOffset, g92Offset, rotationDeg, unitsPerMm }: Snapshot): number[] {
  const [x, y, z] = position.map((value, axis) => value - workOffset[axis] - toolOffset[axis]);
  const cos = Math.cos((rotationDeg * Math.PI) / 180);
  const sin = Math.sin((rotationDeg * Math.PI) / 180);
  return [x * cos + y * sin, y * cos - x * sin, z].map((value, axis) => (value - g92Offset[axis]) / unitsPerMm);
}

function formatMm(mm: number): string {
  return Math.max(-MOST_MM, Math.min(MOST_MM, mm)).toFixed(3).replace("-0.000", "0.000");
}

function toMmMin({ unitsPerMm }: Snapshot, unitsPerS: number): number {
  return (60 * unitsPerS) / unitsPerMm;
}

function programmedMmMin(snapshot: Snapshot): number {
  const { busy, cutting, auto, gCodeTenths, feedWord } = snapshot;
  if (!busy || !cutting) return 0;
  if (!auto || !gCodeTenths.includes(G_FEED_PER_MINUTE)) return toMmMin(snapshot, snapshot.requestedSpeedPerS);
  return gCodeTenths.includes(G_INCHES) ? feedWord * MM_PER_INCH : feedWord;
}

/** The modes change only with the next move, but G96 with no D shows at once, as a speed of 1e30. */
function holdsSurfaceSpeed({ gCodeTenths, baseRpm }: Snapshot): boolean {
  return gCodeTenths.includes(G_CONSTANT_SURFACE_SPEED) || Math.abs(baseRpm) > MOST_RPM;
}

function disabledOverrides(snapshot: Snapshot): string {
  const tied = G_FEED_TIED_TO_SPINDLE.some((code) => snapshot.gCodeTenths.includes(code));
  const feed = tied || !snapshot.feedOverrideEnabled;
  const spindle = holdsSurfaceSpeed(snapshot) || !snapshot.spindleOverrideEnabled;
  return (feed ? "F" : "") + (spindle ? "S" : "");
}
