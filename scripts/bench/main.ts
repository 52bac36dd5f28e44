/** `npm run bench`. docs/performance.md gives the method. */
import { Argument, Command } from "commander";
import type { ProfileEntry } from "../../host-tests/xs/rig.js";
import { BUDGETS, type Budget, type FigureName } from "./budgets.js";
import { emulatorLauncher } from "./emulator.js";
import { heapRow } from "./heap.js";
import { knobRow } from "./knob.js";
import { planRow } from "./plan.js";
import { reportRow } from "./report.js";
import type { Bench, Row } from "./row.js";
import { settleRow } from "./settle.js";
import { shiftRow } from "./shift.js";
import { stretchRow } from "./stretch.js";

const ROWS: Record<string, Row> = {
  plan: planRow,
  stretch: stretchRow,
  report: reportRow,
  knob: knobRow,
  settle: settleRow,
  heap: heapRow,
  shift: shiftRow,
};
const PROFILE_LINES = 30;

function formatNumber(value: number): string {
  return value.toLocaleString("en-US", { maximumFractionDigits: Math.abs(value) < 100 ? 2 : 0 });
}

const table: Bench["table"] = (heading, rows) => {
  const lines = [
    heading,
    ...rows.map((row) => row.map((cell) => (typeof cell === "number" ? formatNumber(cell) : cell))),
  ];
  const widths = heading.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const pad = (cell: string, column: number) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]));
  console.log(`${lines.map((line) => `  ${line.map(pad).join("  ")}`).join("\n")}\n`);
};

function printProfile(title: string, entries: readonly ProfileEntry[], repeats = 1): void {
  const busiest = entries.filter(({ self }) => self > 0).sort((one, other) => other.self - one.self);
  const rows = busiest.map(({ name, calls, self, within }) => [
    name,
    calls / repeats,
    self / repeats,
    within / repeats,
  ]);
  table([`Profile: ${title}`, "Calls", "Own instructions", "With callees"], rows.slice(0, PROFILE_LINES));
}

function verdictOn(name: FigureName, value: number): { line: string; passes: boolean } {
  const { title, unit, target, budget = target }: Budget = BUDGETS[name];
  const passes = value <= budget;
  const verdict = !passes ? "FAIL" : value <= target ? "ok" : "short";
  const limits = `target ${formatNumber(target)}${budget === target ? "" : `, budget ${formatNumber(budget)}`}`;
  return { line: `${verdict.padEnd(6)}${title}: ${formatNumber(value)} ${unit} (${limits})`, passes };
}

async function run(names: string[], { profile = false }: { profile?: boolean }): Promise<void> {
  const verdicts: ReturnType<typeof verdictOn>[] = [];
  const bench: Bench = {
    emulated: { launch: emulatorLauncher(profile), profile },
    figure: (name, value) => verdicts.push(verdictOn(name, value)),
    table,
    profile: profile ? printProfile : () => {},
  };
  for (const name of names.length > 0 ? names : Object.keys(ROWS)) await ROWS[name](bench);
  console.log(verdicts.map(({ line }) => line).join("\n"));
  console.log("\nThese are a proxy for the ESP32, not a measurement of one.");
  if (profile) console.log("Profiling slows XS, so this run is not held to the budgets.");
  else if (!verdicts.every(({ passes }) => passes)) process.exitCode = 1;
}

new Command("npm run bench --")
  .description("Count the firmware's instructions and memory on an emulated 32-bit processor.")
  .addArgument(new Argument("[rows...]", "the rows to run; all of them when none is named").choices(Object.keys(ROWS)))
  .option("--profile", "also list the functions that the instructions go to")
  .action(run)
  .parseAsync()
  .catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
