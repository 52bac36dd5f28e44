import config from "mc/config";
import Time from "time";
import Timer from "timer";
import { Pendant } from "../src/pendant/pendant.js";
import { Display } from "./ports/display.js";
import { Inputs } from "./ports/inputs.js";
import { Storage } from "./ports/storage.js";
import { Uart } from "./ports/uart.js";
import { recordCrashes, takeRestartReason } from "./restart.js";

/** From the start of one tick to the next, when no work waits. Less would only cut each report into more pieces. */
const TICK_MS = 2;

/** Importing this module touches no hardware, so it is preloaded into flash. The SDK calls this at boot. */
export default function start(): void {
  const restartReason = takeRestartReason();
  recordCrashes();
  const { wiring } = config;
  const pendant = new Pendant(
    {
      controller: new Uart(wiring.controller),
      console: new Uart(wiring.console),
      inputs: new Inputs(wiring),
      display: new Display(),
      storage: new Storage("cusp"),
      clock: { nowMs: () => Time.ticks },
    },
    { restartReason },
  );
  // One tick a turn, because the event loop feeds the watchdog. Rescheduling also stops a late timer from catching up.
  Timer.repeat((timer) => {
    Timer.schedule(timer, TICK_MS, TICK_MS);
    if (pendant.tick()) Timer.schedule(timer, 0, TICK_MS);
  }, TICK_MS);
}
