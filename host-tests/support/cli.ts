import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const CUSP = [
  "--import",
  import.meta.resolve("tsx"),
  fileURLToPath(new URL("../../src/host/cli/main.ts", import.meta.url)),
];

/** Runs `cusp` from source to its end. */
export function cusp(words, options = {}) {
  return spawnSync(process.execPath, [...CUSP, ...words], { encoding: "utf8", maxBuffer: 1 << 28, ...options });
}

/** Starts `cusp` from source. The caller ends it. */
export function startCusp(words, options = {}) {
  return spawn(process.execPath, [...CUSP, ...words], options);
}

const scratchRoot = mkdtempSync(join(tmpdir(), "cusp-test-"));
process.on("exit", () => rmSync(scratchRoot, { recursive: true, force: true }));

/** A new empty folder that goes away when the tests end. */
export function scratchFolder() {
  return mkdtempSync(join(scratchRoot, "case-"));
}
