import { spawnSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/firmware/prepare.js";
import { scratchFolder } from "../support/cli.js";

/** A copy of what a firmware build reads, so that a test leaves the real checkout's boards and images alone. */
export function copyCheckout() {
  const folder = scratchFolder();
  for (const path of ["firmware", "scripts/firmware", "src", "manifest.json", "package.json", "tsconfig.json"]) {
    cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  }
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  return {
    folder,
    /** `script` is "build" or "flash". */
    run: (script, words, env = process.env) =>
      spawnSync(process.execPath, ["--import", "tsx", `scripts/firmware/${script}.ts`, ...words], {
        cwd: folder,
        env,
        encoding: "utf8",
      }),
  };
}
