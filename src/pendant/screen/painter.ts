import type { Colour, DisplayPort, FontName } from "../ports.js";
import { type Box, type Cell, SCREEN_HEIGHT, SCREEN_WIDTH } from "./cell.js";
import { INK, PAPER } from "./colours.js";

/** 1.6 ms on a 40 MHz bus. The UART is drained between rectangles, and overflows after 11 ms. */
const MOST_PIXELS = 4096;
/** Pictures are drawn in script, a row at a time. */
const MOST_PICTURE_ROWS = 10;
const CELLS_READ_PER_STEP = 6;
const MARGIN_PX = 4;
const LINE_HEIGHTS: Readonly<Record<FontName, number>> = { small: 18, medium: 24, large: 32 };

const WHOLE_SCREEN: Box = [0, 0, SCREEN_WIDTH, SCREEN_HEIGHT];

/** Brings the glass up to date with a list of cells, one small rectangle a step. */
export class Painter<View> {
  private cells: readonly Cell<View>[] = [];
  private shownTexts: string[] = [];
  private shownColours: number[] = [];
  private cursor = 0;
  private cellsToRead = 0;
  /** The cell being painted, and the row that it has got to. */
  private cell: Cell<View> | undefined;
  private row = 0;
  private text = "";
  private ink: Colour = INK;
  private paper: Colour = PAPER;

  constructor(
    private readonly display: DisplayPort,
    private readonly view: View,
  ) {}

  get isIdle(): boolean {
    return this.cell === undefined && this.cellsToRead === 0;
  }

  /** Wipes `body`, or at first the whole screen, and starts on a new set of cells. */
  show(cells: readonly Cell<View>[], body: Box): void {
    const isWiping = this.cell !== undefined && this.cell.box === WHOLE_SCREEN;
    const box = this.cells.length === 0 || isWiping ? WHOLE_SCREEN : body;
    this.cells = cells;
    this.shownTexts = new Array(cells.length).fill("");
    this.shownColours = new Array(cells.length).fill(-1);
    this.cursor = 0;
    this.refresh();
    this.start({ box, text: "" }, "", INK, PAPER);
  }

  /** Has every cell read again. It goes on from where it is, so that no cell starves. */
  refresh(): void {
    if (this.cellsToRead === 0) this.cursor = 0;
    this.cellsToRead = this.cells.length;
  }

  /** False when there was nothing to do. */
  step(): boolean {
    if (this.isIdle) return false;
    for (let read = 0; this.cell === undefined && this.cellsToRead > 0 && read < CELLS_READ_PER_STEP; read++)
      this.readCell();
    if (this.cell !== undefined) this.paintBand(this.cell);
    return true;
  }

  private readCell(): void {
    const { view, cursor } = this;
    const cell = this.cells[cursor];
    const { text: readText, ink: readInk = INK, paper: readPaper = PAPER } = cell;
    const text = typeof readText === "string" ? readText : readText(view);
    const ink = typeof readInk === "number" ? readInk : readInk(view);
    const paper = typeof readPaper === "number" ? readPaper : readPaper(view);
    const colours = ink ^ (paper << 6);
    this.cursor = (cursor + 1) % this.cells.length;
    this.cellsToRead--;
    if (text === this.shownTexts[cursor] && colours === this.shownColours[cursor]) return;
    this.shownTexts[cursor] = text;
    this.shownColours[cursor] = colours;
    this.start(cell, text, ink, paper);
  }

  private start(cell: Cell<View>, text: string, ink: Colour, paper: Colour): void {
    this.cell = cell;
    this.row = cell.box[1];
    this.text = text;
    this.ink = ink;
    this.paper = paper;
  }

  private paintBand(cell: Cell<View>): void {
    const { display, row } = this;
    const { box } = cell;
    const x = box[0];
    const width = box[2];
    const bottom = box[1] + box[3];
    const rows = Math.min(bottom - row, cell.picture ? MOST_PICTURE_ROWS : Math.floor(MOST_PIXELS / width));
    display.begin(x, row, width, rows);
    display.fill(this.paper, x, row, width, rows);
    if (cell.picture) cell.picture(display, this.view, box, row, row + rows);
    else if (this.text !== "") this.drawText(cell);
    display.end();
    this.row += rows;
    if (this.row === bottom) this.cell = undefined;
  }

  private drawText({ box, align, font: wantedFont = "small" }: Cell<View>): void {
    const { display, text } = this;
    const room = box[2] - 2 * MARGIN_PX;
    let font = wantedFont;
    let width = display.textWidth(text, font);
    // A clipped number would be a wrong number.
    while (width > room && font !== "small") {
      font = font === "large" ? "medium" : "small";
      width = display.textWidth(text, font);
    }
    const slack = room - width;
    let x = box[0] + MARGIN_PX;
    if (align !== undefined && slack > -2 * MARGIN_PX) x += align === "right" && slack > 0 ? slack : slack >> 1;
    display.text(text, font, this.ink, x, box[1] + ((box[3] - LINE_HEIGHTS[font]) >> 1));
  }
}
