/** From one detent to the first override byte, and to the new figures on the glass. */
import { settle, shows } from "../../host-tests/xs/scenes.js";
import type { Workshop } from "../../host-tests/xs/workshop.js";
import type { Row } from "./row.js";
import { inSteadyCut } from "./steady.js";

const KNOBS = ["Diameter", "Depth", "Stepover"];
const DETENTS_EACH = 12;
/** It is no multiple of any period in the pendant, so each detent meets it in another phase. */
const REST_MS = 437.3;
/** A number and its unit. Percentages follow the controller, and are timed with the overrides. */
const FIGURE = /^[\d.,]+( ?[^\s\d%]+)?$/;

interface Latency {
  byteMs: number;
  figuresMs: number;
}

async function timeDetent(workshop: Workshop, knob: number, detents: number): Promise<Latency> {
  const { device } = workshop;
  await workshop.waitFor("a quiet link", () => !shows(workshop, "SETTLING"));
  // The knob turns at this time even if the pendant is then in the middle of a tick.
  const turnedAtMs = device.nowMs + REST_MS;
  await workshop.wait(REST_MS);
  const before = device.screen;
  device.painted = [];
  workshop.sent = [];
  device.turn(knob, detents);
  await workshop.wait(300);
  const figures = device.screen.filter((text) => FIGURE.test(text) && !before.includes(text));
  const painted = device.painted.filter(({ texts }) => texts.some((text) => figures.includes(text)));
  if (figures.length < 2) throw new Error(`A detent changed too little on the screen: ${figures.join(" | ")}`);
  return {
    byteMs: (workshop.sent.find(({ bytes }) => bytes !== "?")?.atMs ?? Number.NaN) - turnedAtMs,
    figuresMs: Math.max(...painted.map(({ atMs }) => atMs)) - turnedAtMs,
  };
}

async function worstOf(workshop: Workshop, knob: number): Promise<Latency> {
  const latencies: Latency[] = [];
  for (let count = 0; count < DETENTS_EACH; count++)
    latencies.push(await timeDetent(workshop, knob, count % 2 ? -1 : 1));
  return {
    byteMs: Math.max(...latencies.map(({ byteMs }) => byteMs)),
    figuresMs: Math.max(...latencies.map(({ figuresMs }) => figuresMs)),
  };
}

export const knobRow: Row = (bench) =>
  inSteadyCut(bench, async (workshop) => {
    const disarmed: Latency[] = [];
    const armed: Latency[] = [];
    for (const knob of KNOBS.keys()) disarmed.push(await worstOf(workshop, knob));
    await workshop.press("arm");
    await settle(workshop);
    for (const knob of KNOBS.keys()) armed.push(await worstOf(workshop, knob));

    await workshop.device.rig.profile();
    workshop.device.turn(1, 1);
    await workshop.wait(50);
    bench.profile("the 50 ms after a detent, armed", await workshop.device.rig.profile());
    bench.table(
      [`Worst of ${DETENTS_EACH} detents, ms`, "First byte", "Figures, armed", "Figures, disarmed"],
      KNOBS.map((name, knob) => [name, armed[knob].byteMs, armed[knob].figuresMs, disarmed[knob].figuresMs]),
    );
    bench.figure("knobToByteMs", Math.max(...armed.map(({ byteMs }) => byteMs)));
    bench.figure("knobToScreenMs", Math.max(...[...armed, ...disarmed].map(({ figuresMs }) => figuresMs)));
  });
