import type { Colour, DisplayPort, FontName } from "../ports.js";

export const SCREEN_WIDTH = 320;
export const SCREEN_HEIGHT = 240;

export type Box = readonly [x: number, y: number, width: number, height: number];
type Reading<View, Value> = Value | ((view: View) => Value);

/** A rectangle of the screen that is redrawn when what it reads changes. Cells are constants, and so live in flash. */
export interface Cell<View> {
  box: Box;
  /** For a picture, any string that changes when the picture does. */
  text: Reading<View, string>;
  font?: FontName;
  align?: "centre" | "right";
  ink?: Reading<View, Colour>;
  paper?: Reading<View, Colour>;
  /** Draws rows `top` to `bottom` of a picture, in place of the text. */
  picture?(display: DisplayPort, view: View, box: Box, top: number, bottom: number): void;
  /** For the one picture on a page that is slow to draw: this many rows at a time, when no other cell waits. */
  bandRows?: number;
}
