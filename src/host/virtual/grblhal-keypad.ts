import { Byte } from "./codes.js";

/** Keys that wait in front of grblHAL's own queues. More in one pass of the main loop are lost. */
export const KEYPAD_QUEUE_LENGTH = 7;

/** Letters that stand for a realtime byte. */
const KEY_BYTES: Readonly<Record<string, number>> = {
  I: Byte.feedReset,
  i: Byte.feedReset + 1,
  j: Byte.feedReset + 2,
  K: Byte.spindleReset,
  k: Byte.spindleReset + 1,
  z: Byte.spindleReset + 2,
  C: Byte.flood,
  M: Byte.mist,
};

/** A jog key starts a long move, which goes on until 0x85 says the key is released. */
const jog = (move: string) => `$J=G91G21${move}F600`;

/** Letters that stand for a line. */
const KEY_LINES: Readonly<Record<string, string>> = {
  H: "$H",
  X: "$X",
  R: jog("X3000"),
  L: jog("X-3000"),
  F: jog("Y3000"),
  B: jog("Y-3000"),
  U: jog("Z3000"),
  D: jog("Z-3000"),
};

const PASSED_IN_ALARM = [0x80, Byte.status, Byte.reset];
const PASSED = [...PASSED_IN_ALARM, 0x81, 0x82, Byte.hold, Byte.start, Byte.door, Byte.flood, Byte.mist];

/** What the keypad plugin makes of a byte: a realtime byte, a line, or nothing. */
export function keypadCommand(byte: number, inAlarm: boolean): number | string | undefined {
  const key = String.fromCharCode(byte);
  if (inAlarm && key !== "H" && key !== "X") return PASSED_IN_ALARM.includes(byte) ? byte : undefined;
  if (PASSED.includes(byte) || (byte >= Byte.feedReset && byte <= Byte.spindleStop)) return byte;
  return KEY_BYTES[key] ?? KEY_LINES[key];
}
