/** How long the controller's UART goes unread, at every stop of the tour. */
import { CYCLES_PER_MS } from "../../host-tests/xs/rig.js";
import type { Row } from "./row.js";
import { takeTour } from "./tour.js";

export const stretchRow: Row = async (bench) => {
  const rows: [name: string, seenMs: number, tickMs: number, collectionMs: number, worstMs: number][] = [];
  let lostBytes = 0;
  await takeTour(bench.emulated, async (name, { device }) => {
    const uarts = await device.uarts();
    const ticks = device.turns.splice(0).filter(({ collections }) => collections === 0);
    const tickMs = ticks.reduce((most, { startMs, endMs }) => Math.max(most, endMs - startMs), 0);
    // Where a collection lands is chance, so the worst case puts one in the longest tick.
    const collectionMs = (await device.rig.fullCollection()) / CYCLES_PER_MS;
    const worstMs = Math.max(uarts.longestUnreadMs, tickMs + collectionMs);
    rows.push([name, uarts.longestUnreadMs, tickMs, collectionMs, worstMs]);
    lostBytes = Math.max(lostBytes, uarts.lostBytes);
    const entries = await device.rig.profile();
    const inLongest = entries.map((entry) => ({ ...entry, self: entry.selfInLongest, within: entry.withinInLongest }));
    bench.profile(`longest tick of "${name}" (calls are of the whole stop)`, inLongest);
  });
  bench.table(["UART unread, ms", "Longest seen", "Longest tick", "Collection", "Worst case"], rows);
  bench.figure("stretchMs", Math.max(...rows.map(([, , , , worstMs]) => worstMs)));
  bench.figure("lostBytes", lostBytes);
};
