/** What a status report costs: every tick that reads a piece of it, less what those ticks would have cost idle. */
import { settle } from "../../host-tests/xs/scenes.js";
import { median, type Row, sum } from "./row.js";
import { inSteadyCut } from "./steady.js";

const WATCHED_MS = 20_000;
const KINDS: [string, RegExp][] = [
  ["With Ov:", /\|Ov:/],
  ["With WCO:", /\|WCO:/],
  ["Plain", /^</],
];

export const reportRow: Row = (bench) =>
  inSteadyCut(bench, async (workshop) => {
    const { device } = workshop;
    await workshop.press("arm");
    await settle(workshop);
    let lastAnswerMs = device.nowMs;
    let heard = "";
    workshop.onAnswer = (text, atMs) => {
      heard += text;
      lastAnswerMs = atMs;
    };
    await workshop.waitFor("a pause between reports", () => device.nowMs - lastAnswerMs > 30);
    heard = "";
    device.turns = [];
    await device.rig.profile();
    await workshop.wait(WATCHED_MS);

    const turns = device.turns.filter(({ bytesRead }) => bytesRead > 0);
    const idle = median(device.turns.filter(({ bytesRead }) => bytesRead === 0).map((turn) => turn.instructions));
    const reports: { kind: string | undefined; bytes: number; ticks: number; cost: number; lastCost: number }[] = [];
    let spareBytes = 0;
    for (const line of heard.match(/.*\r\n/g) ?? []) {
      const isAlone = spareBytes === 0;
      const costs: number[] = [];
      for (let turn = turns[0]; turn && spareBytes < line.length; turn = turns[0]) {
        turns.shift();
        spareBytes += turn.bytesRead;
        costs.push(turn.instructions - idle);
      }
      spareBytes -= line.length;
      // Two reports that share a tick cannot be told apart.
      if (!isAlone || spareBytes !== 0) continue;
      const kind = KINDS.find(([, pattern]) => pattern.test(line))?.[0];
      reports.push({ kind, bytes: line.length, ticks: costs.length, cost: sum(costs), lastCost: costs.at(-1) ?? 0 });
    }
    // A median, because some of the ticks also draw or collect.
    const rows = KINDS.map(([name]): [string, ...number[]] => {
      const ofKind = reports.filter(({ kind }) => kind === name);
      const fields = ["bytes", "ticks", "lastCost", "cost"] as const;
      return [name, ...fields.map((field) => median(ofKind.map((report) => report[field])))];
    });
    const busyPercent = (100 * sum(device.turns.map(({ startMs, endMs }) => endMs - startMs))) / WATCHED_MS;
    bench.profile("steady armed cut, all work divided by the reports", await device.rig.profile(), reports.length);
    bench.table(["Status report, armed", "Bytes", "Ticks", "In the last tick", "Instructions"], rows);
    bench.table(["Steady cut", "Instructions in an idle tick", "Busy, %"], [["Armed", idle, busyPercent]]);
    bench.figure("reportInstructions", Math.max(...rows.map((row) => row[4] as number)));
  });
