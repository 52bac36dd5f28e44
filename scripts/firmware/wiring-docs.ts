/** The part of the docs that is made from the board files. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Board, boardNames, readBoard } from "./board.js";
import { type Connection, devicesOf, inputsOf, pinName } from "./connections.js";
import { wiringDiagram } from "./diagram.js";
import { ROOT } from "./prepare.js";

const PAGE = "docs/hardware.md";
const START = "<!-- Made from firmware/boards by `npm run docs:wiring`. -->";
const END = "<!-- End of what is made. -->";

const picturePath = (name: string): string => `images/wiring-${name}.svg`;

function needsOf({ pullUp, levelShift }: Connection): string {
  return [pullUp && "10 kΩ to 3V3", levelShift && "level shift if 5 V"].filter(Boolean).join("; ");
}

function section(name: string, board: Board): string {
  const rows = [...inputsOf(board), ...devicesOf(board)].flatMap((part) =>
    part.connections.map((wire, row) => [row === 0 ? part.name : "", wire.terminal, pinName(wire), needsOf(wire)]),
  );
  const { controller, countsPerDetent } = board;
  return [
    `### ${board.title}\n`,
    `\`--board ${name}\`: the controller at ${controller.baud} baud, encoders of ${countsPerDetent} counts a detent.\n`,
    `![Wiring diagram](${picturePath(name)})\n`,
    "| Part | Its terminal | Board pin | Also needs |\n|---|---|---|---|",
    ...rows.map((cells) => `| ${cells.join(" | ")} |`),
  ].join("\n");
}

/** Each file's path from the project's root, and what it should hold. */
export function wiringDocs(): Map<string, string> {
  const boards = boardNames().map((name) => [name, readBoard(name)] as const);
  const page = readFileSync(join(ROOT, PAGE), "utf8");
  const [start, end] = [page.indexOf(START), page.indexOf(END)];
  if (start < 0 || end < start) throw new Error(`${PAGE} has lost the lines ${START} and ${END}`);
  const sections = boards.map(([name, board]) => section(name, board));
  return new Map([
    [PAGE, [page.slice(0, start) + START, ...sections, page.slice(end)].join("\n\n")],
    ...boards.map(([name, board]) => [`docs/${picturePath(name)}`, wiringDiagram(board)] as const),
  ]);
}
