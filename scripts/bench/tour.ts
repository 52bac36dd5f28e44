/** A pendant with a full library, put through everything that an operator can do to it. */
import { connect, FINISHING, FULL_LIBRARY, settle, shows, startCutting } from "../../host-tests/xs/scenes.js";
import { flashWith, type Workshop } from "../../host-tests/xs/workshop.js";
import { pull, push } from "../../src/host/config/transfer.js";
import { sampleJob } from "../../src/host/virtual/sample-job.js";

const MOST_PAGES = 8;
const SETUP_ROWS = 30;
/** Longer than the pendant waits before it saves. */
const SAVE_MS = 3000;

export function tourFlash(): Map<string, string> {
  return flashWith(FINISHING);
}

export async function openPage(workshop: Workshop, name: string): Promise<void> {
  for (let presses = 0; presses < MOST_PAGES; presses++) {
    await workshop.press("page");
    await workshop.wait(150);
    if (workshop.device.header.includes(name)) return;
  }
  throw new Error(`PAGE never reaches ${name}`);
}

/** Each knob slowly and then spun, there and back. */
export async function wiggleKnobs(workshop: Workshop, knobs = [0, 1, 2]): Promise<void> {
  for (const knob of knobs) {
    for (const [detents, gapMs] of [
      [1, 150],
      [-1, 150],
      [1, 15],
      [1, 15],
      [-1, 15],
      [-1, 300],
    ]) {
      workshop.device.turn(knob, detents);
      await workshop.wait(gapMs);
    }
  }
}

async function walkSetup(workshop: Workshop): Promise<void> {
  await openPage(workshop, "Setup");
  for (let row = 0; row < SETUP_ROWS; row++) {
    for (const detents of [1, -1]) {
      workshop.device.turn(1, detents);
      await workshop.wait(100);
    }
    workshop.device.turn(0, 1);
    await workshop.wait(100);
  }
  workshop.device.turn(0, -SETUP_ROWS);
}

async function visit(workshop: Workshop, page: string): Promise<void> {
  await openPage(workshop, page);
  await wiggleKnobs(workshop);
}

/** Each stop leaves the pendant as the next one needs it. */
export const TOUR: Readonly<Record<string, (workshop: Workshop) => Promise<unknown>>> = {
  "Boot and first screen": async (workshop) => {
    await connect(workshop);
    await workshop.wait(500);
  },
  "Console: push a full library, twice": async (workshop) => {
    const renumbered = FULL_LIBRARY.tools.map((tool) => ({ ...tool, number: tool.number + 1 }));
    await workshop.overConsole((client) => push(client, { ...FULL_LIBRARY, tools: renumbered }));
    await workshop.overConsole((client) => push(client, FULL_LIBRARY));
  },
  "Console: pull it": (workshop) => workshop.overConsole(pull),
  "Saving a setting": async (workshop) => {
    for (const detents of [1, -1]) {
      workshop.device.turn(1, detents);
      await workshop.wait(SAVE_MS);
    }
  },
  "Cutting, and arming": async (workshop) => {
    await startCutting(workshop, sampleJob(), 1000);
    await workshop.press("arm");
    await settle(workshop);
  },
  "Cut page, armed": (workshop) => wiggleKnobs(workshop),
  "Override page, armed": (workshop) => visit(workshop, "Override"),
  "Live page, armed": (workshop) => visit(workshop, "Live"),
  "Jog page, armed": (workshop) => visit(workshop, "Jog"),
  "Disarming, and every row of Setup": async (workshop) => {
    if (shows(workshop, "DISARMED")) throw new Error(`The tour was disarmed: ${workshop.device.screen.join(" | ")}`);
    await workshop.press("arm");
    await walkSetup(workshop);
  },
  "Cut page with the tool that left": (workshop) => visit(workshop, "Cut"),
  "Hold, alarm and reset": async (workshop) => {
    await workshop.press("hold");
    await workshop.wait(500);
    workshop.machine.triggerAlarm(3);
    await workshop.wait(500);
    workshop.machine.powerCycle(1500);
    await workshop.wait(3000);
  },
};

/** For a pendant that was switched on with PAGE held. */
export async function selfTest(workshop: Workshop): Promise<void> {
  await workshop.wait(500);
  workshop.device.setSwitch("page", false);
  if (!workshop.device.header.includes("Self-test")) throw new Error("The self-test did not open");
  await wiggleKnobs(workshop);
  await workshop.press("arm");
}
