/** Faults for a Shop's `toMachine` and `toPendant`. */

export const isFeedByte = (byte) => byte >= "\x90" && byte <= "\x94";
export const isSpindleByte = (byte) => byte >= "\x99" && byte <= "\x9d";
export const isStep = (byte) => byte >= "\x90" && byte <= "\x9d";

/** Applies `change` to each whole line, ending included. */
export function eachLine(change) {
  let partial = "";
  return (bytes) => {
    const lines = (partial + bytes).split(/(?<=\n)/);
    partial = lines.at(-1).endsWith("\n") ? "" : lines.pop();
    return lines.map((line) => change(line)).join("");
  };
}

export const withoutOverrides = () => eachLine((line) => line.replace(/\|Ov:[\d,]+(\|A:\w*)?/, ""));

/** Replaces the nth byte that `isChosen` picks, counting from 1. */
export function atNth(isChosen, nth, replace) {
  let seen = 0;
  return (byte) => (isChosen(byte) && ++seen === nth ? replace(byte) : byte);
}

export function delayed(shop, delayMs) {
  const queue = [];
  return (bytes) => {
    if (bytes !== "") queue.push({ dueMs: shop.nowMs + delayMs, bytes });
    return queue[0]?.dueMs <= shop.nowMs ? queue.shift().bytes : "";
  };
}

/** A report as Grbl would send it in the middle of a cut. */
export function runReport(feedMmMin, rpm, more = "") {
  return `<Run|MPos:1.000,0.000,0.000|FS:${feedMmMin},${rpm}${more}>`;
}
