/** A board's wiring as an SVG: the inputs on the left, the board in the middle, the display and controller on the right. */
import type { Board } from "./board.js";
import { type Connection, devicesOf, inputsOf, type Part, pinName } from "./connections.js";

const WIDTH = 900;
const TOP = 60;
const ROW = 32;
const PART_GAP = 16;
const PADDING = 8;
/** Distances from the middle of the picture, the same on either side. */
const BOARD_EDGE = 100;
const PULL_UP_AT = 120;
const SHIFTER_AT = 225;
const PART_EDGE = 270;
const PART_WIDTH = 170;
const INK = "#222";
const WIRE_COLOURS: Record<string, string> = { "3V3": "#c62828", GND: INK };
const SIGNAL_COLOUR = "#1565c0";

type Side = -1 | 1;
type Anchor = "start" | "middle" | "end";

function text(content: string, x: number, y: number, anchor: Anchor, more = ""): string {
  const escaped = content.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x}" y="${y + 4}" text-anchor="${anchor}"${more}>${escaped}</text>`;
}

function box(middleX: number, top: number, width: number, height: number, fill: string): string {
  const place = `x="${middleX - width / 2}" y="${top}" width="${width}" height="${height}"`;
  return `<rect ${place} rx="2" fill="${fill}" stroke="${INK}"/>`;
}

function line(path: string, colour: string): string {
  return `<path d="${path}" fill="none" stroke="${colour}" stroke-width="1.5"/>`;
}

/** A resistor that branches off the wire, and lies above it. */
function pullUp(x: number, y: number, side: Side): string[] {
  return [
    line(`M${x} ${y}v-14h${side * 54}`, WIRE_COLOURS["3V3"]),
    `<circle cx="${x}" cy="${y}" r="3" fill="${INK}"/>`,
    box(x + side * 27, y - 21, 38, 14, "#fff"),
    text("10 kΩ", x + side * 27, y - 14, "middle", ' font-size="10"'),
    text("3V3", x + side * 67, y - 14, "middle", ` font-size="10" fill="${WIRE_COLOURS["3V3"]}"`),
  ];
}

function wire(connection: Connection, y: number, side: Side): string[] {
  const at = (distance: number): number => WIDTH / 2 + side * distance;
  const [inwards, outwards]: Anchor[] = side === 1 ? ["end", "start"] : ["start", "end"];
  return [
    line(`M${at(BOARD_EDGE)} ${y}H${at(PART_EDGE)}`, WIRE_COLOURS[connection.pin] ?? SIGNAL_COLOUR),
    text(pinName(connection), at(BOARD_EDGE - PADDING), y, inwards),
    text(connection.terminal, at(PART_EDGE + PADDING), y, outwards),
    ...(connection.pullUp ? pullUp(at(PULL_UP_AT), y, side) : []),
    ...(connection.levelShift
      ? [box(at(SHIFTER_AT), y - 9, 44, 18, "#ffe9b3"), text("shift*", at(SHIFTER_AT), y, "middle")]
      : []),
  ];
}

function column(parts: Part[], side: Side): { shapes: string[]; bottom: number } {
  const shapes: string[] = [];
  let top = TOP;
  for (const { name, connections } of parts) {
    const height = connections.length * ROW;
    const farX = WIDTH / 2 + side * (PART_EDGE + PART_WIDTH - PADDING);
    shapes.push(box(WIDTH / 2 + side * (PART_EDGE + PART_WIDTH / 2), top, PART_WIDTH, height, "#f3f4f6"));
    shapes.push(text(name, farX, top + ROW / 2, side === 1 ? "end" : "start", ' font-weight="bold"'));
    shapes.push(...connections.flatMap((connection, row) => wire(connection, top + (row + 0.5) * ROW, side)));
    top += height + PART_GAP;
  }
  return { shapes, bottom: top - PART_GAP };
}

export function wiringDiagram(board: Board): string {
  const left = column(inputsOf(board), -1);
  const right = column(devicesOf(board), 1);
  const bottom = Math.max(left.bottom, right.bottom);
  const height = bottom + 1.5 * ROW;
  const note = "* Only for a 5 V controller. Pins are grouped by part, not in the order of the board's headers.";
  return `${[
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}" font-family="sans-serif" font-size="12">`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    text(board.title, WIDTH / 2, TOP / 2, "middle", ' font-size="16" font-weight="bold"'),
    box(WIDTH / 2, TOP, 2 * BOARD_EDGE, bottom - TOP, "#e3f2e6"),
    ...left.shapes,
    ...right.shapes,
    text(note, WIDTH / 2, height - 0.75 * ROW, "middle"),
    "</svg>",
  ].join("\n")}\n`;
}
