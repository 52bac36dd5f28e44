/** What `npm run firmware` and `npm run flash` share: their command line, and the calls into the installed SDK. */
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { InputError, printable } from "../../src/host/cli/input-error.js";
import { formatFindings } from "../../src/host/doctor/finding.js";
import { checkToolchain } from "../../src/host/doctor/toolchain.js";
import { type Board, boardNames, DEFAULT_BOARD, readBoard } from "./board.js";
import { CHIPS } from "./chips.js";
import { GENERATED, prepare, ROOT } from "./prepare.js";

const EXIT_FAILED = 1;
const EXIT_BAD_INPUT = 2;

export function boardCommand(name: string, description: string): Command {
  return new Command(`npm run ${name} --`)
    .description(description)
    .option("--board <name>", boardNames().join(", "), DEFAULT_BOARD)
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : EXIT_BAD_INPUT));
}

export function reportFailure(error: unknown): void {
  console.error(printable(error instanceof Error ? error.message : String(error)));
  process.exitCode = error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILED;
}

/** A release build, because a debug build takes the USB port from the console. Each board has a folder of its own. */
export function mcconfigWords(name: string, board: Board): string[] {
  const output = join(GENERATED, name);
  mkdirSync(output, { recursive: true });
  return ["-p", CHIPS[board.chip].platform, "-f", "rgb565le", "-o", output, join(ROOT, "manifest.json")];
}

export function sdkFolder(kind: "bin" | "tmp", name: string, board: Board): string {
  return join(GENERATED, name, kind, CHIPS[board.chip].platform, "release/cusp");
}

export function make(target: "build" | "deploy", name: string, environment: NodeJS.ProcessEnv = {}): void {
  const words = ["-m", "-t", target, ...mcconfigWords(name, readBoard(name))];
  const env = { ...process.env, ...environment };
  // On Windows mcconfig is a batch file, which only a shell can start.
  const { status } =
    process.platform === "win32"
      ? spawnSync(`mcconfig "${words.join('" "')}"`, { stdio: "inherit", env, shell: true })
      : spawnSync("mcconfig", words, { stdio: "inherit", env });
  if (status !== 0) throw new Error(`The SDK's ${target} step failed; its own messages are above.`);
}

/** Returns the path of the image. */
export function buildImage(name: string): string {
  const board = readBoard(name);
  const findings = checkToolchain(process.env).filter(({ status }) => status !== "ok");
  if (findings.length > 0) console.error(formatFindings(findings));
  if (findings.some(({ status }) => status === "fail")) throw new Error("Nothing was built.");
  if (/\s/.test(ROOT)) throw new Error(`The SDK cannot build in a path with a space in it. Move ${ROOT}`);
  prepare(board);
  // The SDK's makefile carries on when ESP-IDF fails, so only a new image is proof.
  const image = join(sdkFolder("bin", name, board), "xs_esp32.bin");
  rmSync(image, { force: true });
  rmSync(join(sdkFolder("tmp", name, board), `xsProj-${board.chip}/build/xs_esp32.bin`), { force: true });
  make("build", name);
  if (!existsSync(image)) throw new Error("ESP-IDF made no image; its own messages are above.");
  return image;
}
