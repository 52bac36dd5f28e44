import { readdirSync, readFileSync } from "node:fs";
import { type MachineOptions, type VirtualDialect, VirtualMachine } from "../../../src/host/virtual/machine.js";

const FOLDER = new URL("../../fixtures/transcripts/", import.meta.url);

export const PORTS = ["sender", "pendant"] as const;
type PortName = (typeof PORTS)[number];

export interface Entry {
  t: number;
  dir: "tx" | "rx";
  port: PortName;
  bytes: string;
}

export interface Setup {
  options?: MachineOptions;
  /** Polls made between the reset and the start of the recording, which set the `Ov:` and `WCO:` counters. */
  polls?: number;
  /** Time from the reset to the start of the recording. */
  leadMs?: number;
}

export function transcriptNames(): string[] {
  return readdirSync(FOLDER).flatMap((file) => (file.endsWith(".jsonl") ? [file.replace(".jsonl", "")] : []));
}

export function loadTranscript(name: string): Entry[] {
  const rows = readFileSync(new URL(`${name}.jsonl`, FOLDER), "utf8").trimEnd();
  return rows.split("\n").map((row) => {
    const { t, dir, port = "sender", text, hex } = JSON.parse(row);
    return { t, dir, port, bytes: text ?? Buffer.from(hex, "hex").toString("latin1") };
  });
}

export function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n/g) ?? [];
}

/** The lines the real controller sent to a port once it had been spoken to. */
export function recordedLines(entries: Entry[], port: PortName): string[] {
  const spoken = entries.slice(entries.findIndex((entry) => entry.dir === "tx"));
  return spoken.filter((entry) => entry.dir === "rx" && entry.port === port).map((entry) => entry.bytes);
}

/**
 * grblHAL's Simulator took in its console one byte every 20 ms or so. This moves each write to the time the Simulator
 * had read it: when it answered, or 20 ms a byte, whichever came first.
 */
function paceLikeSimulator(entries: Entry[]): Entry[] {
  const paced: Entry[] = [];
  const answered = new Set<Entry>();
  let freeAtMs = 0;
  entries.forEach((entry, index) => {
    if (entry.dir !== "tx") return;
    if (entry.port === "pendant") {
      paced.push(entry);
      return;
    }
    const isLine = entry.bytes.endsWith("\n");
    for (const bytes of isLine ? [entry.bytes] : entry.bytes) {
      const pattern = isLine ? /^(ok|error)/ : bytes === "?" || bytes === "\x87" ? /^</ : undefined;
      const isAnswer = (other: Entry) => other.dir === "rx" && other.port === "sender" && pattern?.test(other.bytes);
      const answer = entries.slice(index).find((other) => isAnswer(other) && !answered.has(other));
      if (answer) answered.add(answer);
      const readAtMs = Math.max(freeAtMs, entry.t - 10) + 20 * bytes.length + (pattern ? 30 : 0);
      freeAtMs = Math.max(freeAtMs + 0.01, Math.min(answer?.t ?? readAtMs, readAtMs));
      paced.push({ ...entry, t: freeAtMs, bytes });
    }
  });
  return paced.sort((a, b) => a.t - b.t);
}

/** The machine the recordings were made on, as it stood when one began. */
export function benchMachine(dialect: VirtualDialect, { options, polls = 0, leadMs = 0 }: Setup): VirtualMachine {
  const machine = new VirtualMachine({ dialect, minRpm: 6000, ...options });
  for (let poll = 0; poll < polls; poll++) {
    machine.port("sender").write("?");
    machine.advance(10);
  }
  machine.advance(leadMs);
  for (const port of PORTS) machine.port(port).read();
  return machine;
}

/** FluidNC was recorded on its PC build, whose console leaves out the CR that a board sends. */
export function senderLines(dialect: VirtualDialect, machine: VirtualMachine): string[] {
  const text = machine.port("sender").read();
  return splitLines(dialect === "fluidnc" ? text.replaceAll("\r", "") : text);
}

/** Sends a recording's tx side at its recorded times, and returns the lines each port received. */
export function replay(dialect: VirtualDialect, entries: Entry[], setup: Setup): Record<PortName, string[]> {
  const machine = benchMachine(dialect, setup);
  const writes = dialect === "grblhal" ? paceLikeSimulator(entries) : entries.filter((entry) => entry.dir === "tx");
  let nowMs = 0;
  const runUntil = (untilMs: number) => {
    for (; nowMs + 1 < untilMs; nowMs++) machine.advance(1);
    // Writes recorded within one millisecond still came one after the other.
    const restMs = Math.max(0.01, untilMs - nowMs);
    machine.advance(restMs);
    nowMs += restMs;
  };
  for (const { t, port, bytes } of writes) {
    runUntil(t);
    machine.port(port).write(bytes);
  }
  runUntil(entries[entries.length - 1].t + 20);
  return { sender: senderLines(dialect, machine), pendant: splitLines(machine.port("pendant").read()) };
}
