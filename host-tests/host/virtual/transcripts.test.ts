/**
 * Replays the tx side of every recording and compares the rx side line for line, on each port. Every character must
 * match, except:
 * - when a line arrives: only its place in the order counts;
 * - positions, within `slackMm`, since the recorded machine moved in steps of 0.05 mm and its clock jittered;
 * - the free planner blocks in grblHAL's `Bf:`, within one;
 * - where a case sets `rampSlackMmMin`, a feed caught on a ramp, and a laser's power with it. Plateaus stay exact;
 * - grblHAL's `Run` once it has arrived, which the Simulator shows a moment longer;
 * - the lines a case lists under `differences`;
 * - what was printed before the first tx, of which only the banner is checked;
 * - `fluidnc-pendant-lines`, whose order came from racing threads. It has a test of its own below.
 */
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { type VirtualDialect, VirtualMachine } from "../../../src/host/virtual/machine.js";
import { VirtualSender } from "../../../src/host/virtual/sender.js";
import {
  benchMachine,
  loadTranscript,
  PORTS,
  recordedLines,
  replay,
  type Setup,
  senderLines,
  splitLines,
  transcriptNames,
} from "./replay.js";

interface Case extends Setup {
  slackMm?: number;
  rampSlackMmMin?: number;
  /** By line number: what the recording has, and what the virtual machine says in its place. */
  differences?: Record<number, [recorded: RegExp, virtual: RegExp]>;
}

const FACTORY = { minRpm: 0, maxRpm: 1000, maxFeedMmMin: 500, maxZFeedMmMin: 500, accelerationMmS2: 10 };
const BURST_OF_20 = /1(1[7-9]|20)00\|Ov:100,100,1(1[7-9]|20)\|A:S>/;
const BURST_OF_80 = /1(7[7-9]|80)00\|Ov:100,100,1(7[7-9]|80)\|A:S>/;

const CASES: Record<string, Case> = {
  "grbl-boot-settings": { polls: 0, options: FACTORY },
  "grbl-inches": { rampSlackMmMin: 200 },
  "grbl-job": { rampSlackMmMin: 30 },
  // At 20 mm/s² the first coarse steps take long enough to shift the whole move.
  "grbl-laser": { rampSlackMmMin: 240, slackMm: 1.8 },
  // Which steps of a long burst are lost depends on where the main loop happens to be.
  "grbl-override-burst": {
    differences: { 5: [BURST_OF_80, BURST_OF_80], 27: [BURST_OF_20, BURST_OF_20], 28: [BURST_OF_80, BURST_OF_80] },
  },
  "grblhal-auto-report": { leadMs: 185, options: { autoReportMs: 200, settings: { 10: 1023 } } },
  "grblhal-boot-settings": { polls: 0, options: FACTORY },
  "grblhal-hold-resume": { rampSlackMmMin: 250 },
  "grblhal-job": { rampSlackMmMin: 250 },
  "grblhal-jog": { slackMm: 0.9 },
  "grblhal-laser": { rampSlackMmMin: 250 },
  "grblhal-shared-line": { rampSlackMmMin: 130 },
  // The PC build of FluidNC acted on a reset or a resume about 100 ms late.
  "fluidnc-alarm": { slackMm: 1.9 },
  "fluidnc-hold-resume": { slackMm: 1.5 },
  "fluidnc-auto-report": { options: { autoReportMs: 200 } },
  "fluidnc-boot-settings": { polls: 0 },
  "fluidnc-job": { rampSlackMmMin: 750, slackMm: 1.4 },
  "fluidnc-laser": { rampSlackMmMin: 500, options: { laserMode: true, minRpm: 0 } },
  // This once the real queue was being emptied while the burst came in. Twice elsewhere it overflowed, as ours does.
  "fluidnc-override-burst": { differences: { 19: [/18000\|Ov:100,100,180/, /14900\|Ov:100,100,149/] } },
  // The PC build did not show its flood pin as on. FluidNC's source prints the F.
  "fluidnc-override-steps": { differences: { 35: [/\|A:S>/, /\|A:SF>/] } },
};

const RACED = "fluidnc-pendant-lines";
const DEFAULT_SLACK_MM = { grbl: 0.2, grblhal: 0.55, fluidnc: 0.2 };
const POSITION = /(?<=MPos:|PRB:)[-\d.,]+/;
const FREE_BLOCKS = /(?<=Bf:)\d+/;
const FEED = /(?<=FS:)[\d.]+/;
const SPEEDS = /(?<=FS:)[\d.]+,\d+/;

const shape = (text: string) => text.replace(/\d+\./g, "0.").replace(/\d/g, "0").replaceAll("-", "");
const numbers = (text: string) => text.split(",").map(Number);

/** Gives the virtual line the recorded line's field, if the two agree within the slack. */
function forgive(virtual: string, recorded: string, field: RegExp, slack: number): string {
  const ours = virtual.match(field)?.[0];
  const theirs = recorded.match(field)?.[0];
  if (!ours || !theirs || (field === POSITION && shape(ours) !== shape(theirs))) return virtual;
  const agree = numbers(ours).every((value, index) => Math.abs(value - numbers(theirs)[index]) <= slack);
  return agree ? virtual.replace(field, theirs) : virtual;
}

function isOnPlateau(recorded: string[], index: number): boolean {
  const feeds = (lines: string[]) => lines.flatMap((line) => line.match(FEED) ?? []);
  const feed = recorded[index].match(FEED)?.[0];
  return feeds(recorded.slice(0, index)).pop() === feed && feeds(recorded.slice(index + 1))[0] === feed;
}

function forgiveRamp(virtual: string, recorded: string, slack: number): string {
  // Under M4 the recordings' S10000 at F1000 makes the power ten times the feed.
  const [feed, power] = numbers(virtual.match(SPEEDS)?.[0] ?? "");
  const line = forgive(virtual, recorded, FEED, slack);
  const followsFeed = feed < 1000 && Math.abs(power - 10 * feed) <= 10;
  return followsFeed ? forgive(line, recorded, SPEEDS, 10 * slack) : line;
}

function loosen(dialect: VirtualDialect, virtual: string[], recorded: string[], rules: Case): string[] {
  return virtual.map((original, index) => {
    const theirs = recorded[index] ?? "";
    const mmPerUnit = /MPos:-?\d+\.\d{4},/.test(theirs) ? 25.4 : 1;
    let line = forgive(original, theirs, POSITION, (rules.slackMm ?? DEFAULT_SLACK_MM[dialect]) / mmPerUnit);
    if (/^<(Run|Jog)/.test(theirs)) line = forgive(line, theirs, FREE_BLOCKS, 1);
    if (rules.rampSlackMmMin && /^<(Run|Hold:1)/.test(theirs) && !isOnPlateau(recorded, index)) {
      line = forgiveRamp(line, theirs, rules.rampSlackMmMin / mmPerUnit);
    }
    if (/^<Run.*Bf:100,1023\|FS:0,/.test(theirs)) line = line.replace("<Idle", "<Run");
    const difference = rules.differences?.[index];
    return difference ? line.replace(difference[1], theirs.match(difference[0])?.[0] ?? "not in the recording") : line;
  });
}

const test = suite("virtual machines against the recordings");

for (const name of transcriptNames().filter((name) => name !== RACED)) {
  test(name, () => {
    const dialect = name.split("-")[0] as VirtualDialect;
    const entries = loadTranscript(name);
    const rules: Case = { polls: 2, ...CASES[name] };
    const heard = replay(dialect, entries, rules);
    for (const port of PORTS.filter((port) => entries.some((entry) => entry.port === port))) {
      const recorded = recordedLines(entries, port);
      assert.ok(recorded.length > 0);
      assert.equal(loosen(dialect, heard[port], recorded, rules), recorded, `${name}, ${port} port`);
    }
  });
}

test("every recording is there, and every case names one", () => {
  const names = transcriptNames();
  assert.is(names.length, 58);
  assert.equal(
    Object.keys(CASES).filter((name) => !names.includes(name)),
    [],
  );
});

for (const dialect of ["grbl", "grblhal", "fluidnc"] as const) {
  test(`${dialect} starts with the recorded banner`, () => {
    const banner = loadTranscript(`${dialect}-boot-settings`).find((entry) => entry.bytes.startsWith("Grbl"));
    assert.is(senderLines(dialect, new VirtualMachine({ dialect })).pop(), banner?.bytes);
  });
}

test(`${RACED}: the same answers, and the same queries stop the job`, () => {
  const entries = loadTranscript(RACED).filter((entry) => entry.port === "pendant");
  const machine = benchMachine("fluidnc", {});
  const sender = new VirtualSender(machine.port("sender"), ["M3 S10000", "G91 F1000", ...Array(900).fill("G1 X3")]);
  const pendant = machine.port("pendant");
  const step = () => {
    sender.advance(2);
    machine.advance(2);
    return machine.snapshot().feedMmMin;
  };
  const stoppers: string[] = [];
  entries.forEach(({ dir, bytes: query }, start) => {
    if (dir !== "tx" || query === "?") return;
    const end = entries.findIndex((entry, index) => index > start && entry.bytes === "ok\n");
    const recorded = recordedLines(entries.slice(start, end + 1), "pendant");
    for (let ms = 0; ms < 600; ms += 2) step();

    pendant.write(query);
    let answer = "";
    let slowestMmMin = 1000;
    let waitedMs = 0;
    for (; !answer.endsWith("ok\n") && waitedMs < 10000; waitedMs += 2) {
      slowestMmMin = Math.min(slowestMmMin, step());
      answer += pendant.read();
    }
    assert.equal(
      splitLines(answer),
      recorded.filter((line) => line[0] !== "<"),
    );
    const didStop = recorded.some((line) => line.includes("FS:0,"));
    assert.is(slowestMmMin < 1000, didStop, query);
    if (didStop) stoppers.push(query);
    else assert.ok(waitedMs >= 200 && waitedMs <= 1700, `${query} waited ${waitedMs} ms`);
  });
  assert.equal(stoppers, ["$13\n", "$RI\n", "$$\n"]);
});

test.run();
