/** The smallest heap that the tour fits in: it starts tiny, and grows only when a collection frees too little. */
import { DEVICE_HEAP, type Heap, type HeapReport } from "../../host-tests/xs/rig.js";
import { inWorkshop } from "../../host-tests/xs/scenes.js";
import type { Row } from "./row.js";
import { selfTest, TOUR, tourFlash } from "./tour.js";

/** A pattern match borrows whatever stack is spare, so the stack is long enough that its two ends never meet. */
const GRUDGING_HEAP: Heap = { slots: 256, slotStep: 16, chunkBytes: 1024, chunkStep: 256, stackSlots: 4096 };

export const heapRow: Row = async (bench) => {
  const reports: [string, HeapReport][] = [];
  const options = { ...bench.emulated, profile: false, heap: GRUDGING_HEAP, flash: tourFlash() };
  await inWorkshop([options], async (workshop) => {
    for (const [name, stop] of Object.entries(TOUR)) {
      await stop(workshop);
      reports.push([name, await workshop.device.rig.heap()]);
    }
  });
  await inWorkshop([{ ...options, held: ["page"] }], async (workshop) => {
    await selfTest(workshop);
    reports.push(["Boot with the library; self-test", await workshop.device.rig.heap()]);
  });
  bench.table(
    ["Memory", "Slots kept", "Peak so far", "Chunk bytes kept", "Peak so far", "Peak stack"],
    reports.map(([name, heap]) => [
      name,
      heap.liveSlots,
      heap.reservedSlots,
      heap.liveChunkBytes,
      heap.reservedChunkBytes,
      heap.peakStackSlots,
    ]),
  );
  const percent = (field: keyof HeapReport, whole: number): number =>
    (100 * Math.max(...reports.map(([, heap]) => heap[field]))) / whole;
  bench.figure("slotsPercent", percent("reservedSlots", DEVICE_HEAP.slots));
  bench.figure("chunksPercent", percent("reservedChunkBytes", DEVICE_HEAP.chunkBytes));
  bench.figure("stackPercent", percent("peakStackSlots", DEVICE_HEAP.stackSlots));
};
