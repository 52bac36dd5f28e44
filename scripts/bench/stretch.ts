/** How long the controller's UART goes unread, at every stop of the tour. */
import { inWorkshop } from "../../host-tests/xs/scenes.js";
import type { Workshop } from "../../host-tests/xs/workshop.js";
import type { Row } from "./row.js";
import { selfTest, TOUR, tourFlash } from "./tour.js";

export const stretchRow: Row = async (bench) => {
  const rows: [string, number, number, number, number][] = [];
  let lostBytes = 0;
  const measure = async (name: string, workshop: Workshop, stop: (workshop: Workshop) => Promise<unknown>) => {
    const { device } = workshop;
    await device.rig.profile();
    await stop(workshop);
    const uarts = await device.uarts();
    const turns = device.turns.splice(0);
    const longest = turns
      .filter(({ collections }) => collections === 0)
      .reduce((one, other) => (other.endMs - other.startMs > one.endMs - one.startMs ? other : one));
    const collections = turns.filter(({ collections }) => collections > 0).length;
    rows.push([name, uarts.longestUnreadMs, longest.endMs - longest.startMs, longest.instructions, collections]);
    lostBytes = Math.max(lostBytes, uarts.lostBytes);
    const entries = await device.rig.profile();
    const inLongest = entries.map((entry) => ({ ...entry, self: entry.selfInLongest, within: entry.withinInLongest }));
    bench.profile(`longest tick of "${name}" (calls are of the whole stop)`, inLongest);
  };
  const flash = tourFlash();
  await inWorkshop([{ ...bench.emulated, flash }], async (workshop) => {
    for (const [name, stop] of Object.entries(TOUR)) await measure(name, workshop, stop);
  });
  await inWorkshop([{ ...bench.emulated, flash, held: ["page"] }], (workshop) =>
    measure("Self-test page", workshop, selfTest),
  );
  bench.table(["UART unread", "Longest, ms", "Longest tick, ms", "Its instructions", "Collections"], rows);
  bench.figure("stretchMs", Math.max(...rows.map(([, longestMs]) => longestMs)));
  bench.figure("lostBytes", lostBytes);
};
