/** Makes the two generated files that manifest.json names: the script bundle, and the chosen board's settings. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import type { Wiring } from "../../firmware/wiring.js";
import type { Board } from "./board.js";
import { CHIPS } from "./chips.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const GENERATED = join(ROOT, ".build/firmware");
const SDK_MODULES = ["embedded:*", "commodetto/*", "mc/config", "Resource", "resetReason", "time", "timer"];
const CONSOLE_BAUD = 115_200;

/** One ES module for XS, importing only the SDK. `source` is TypeScript, with paths from the project's root. */
export function bundleForXs(source = 'export { default } from "./firmware/main.js";'): string {
  return buildSync({
    stdin: { contents: source, resolveDir: ROOT, loader: "ts" },
    absWorkingDir: ROOT,
    bundle: true,
    format: "esm",
    platform: "neutral",
    target: "es2022",
    external: SDK_MODULES,
    // Writes numeric constants in place, which saves XS a variable lookup for each use. Names are kept.
    minifySyntax: true,
    write: false,
  }).outputFiles[0].text;
}

export function wiringOf({ chip, controller, countsPerDetent, knobs, buttons }: Board): Wiring {
  const { console } = CHIPS[chip];
  return {
    // Never port 2: the SDK's driver would give it port 1's registers.
    controller: { port: 1, transmit: controller.tx, receive: controller.rx, baud: controller.baud },
    console: { port: 0, transmit: console.tx, receive: console.rx, baud: CONSOLE_BAUD },
    countsPerDetent,
    encoders: knobs.map(({ a, b, reversed }) => (reversed ? { signal: b, control: a } : { signal: a, control: b })),
    switchPins: [...knobs.map(({ push }) => push), buttons.arm, buttons.hold, buttons.page],
  };
}

function manifestOf(board: Board): object {
  const { platform, spiHost } = CHIPS[board.chip];
  const { sck, mosi, cs, dc, reset, backlight, rotation } = board.display;
  const config = { wiring: wiringOf(board), driverRotation: rotation };
  const defines = {
    spi: { sck_pin: sck, mosi_pin: mosi, miso_pin: -1 },
    ili9341: {
      cs_pin: cs,
      dc_pin: dc,
      rst_pin: reset,
      backlight_pin: backlight,
      backlight_on: 1,
      spi_port: spiHost,
    },
  };
  const error = `These pins are for ${platform}. Choose another board with: npm run firmware -- --board NAME`;
  // `lin` is the SDK's Linux simulator, which has no pins.
  return { config, platforms: { [platform]: { defines }, lin: {}, "...": { error } } };
}

export function prepare(board: Board): void {
  mkdirSync(GENERATED, { recursive: true });
  writeFileSync(join(GENERATED, "main.js"), bundleForXs());
  writeFileSync(join(GENERATED, "board.json"), `${JSON.stringify(manifestOf(board), undefined, 2)}\n`);
}
