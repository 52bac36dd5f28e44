import { loadFont } from "../../../src/host/twin/fonts.js";
import { Framebuffer } from "../../../src/host/twin/framebuffer.js";

/** A screen that can be read back as text, and that notes whatever would look wrong on it. */
export class Glass extends Framebuffer {
  flaws = new Set();
  mostPixels = 0;
  texts = [];

  /** From top to bottom and left to right. */
  get words() {
    return [...this.texts].sort((a, b) => a.y - b.y || a.x - b.x).map(({ text }) => text);
  }

  begin(x, y, width, height) {
    if (x < 0 || y < 0 || x + width > 320 || y + height > 240) this.flaws.add(`off the screen at ${x},${y}`);
    this.box = { x, width };
    this.mostPixels = Math.max(this.mostPixels, width * height);
    const isCovered = (at) => at.x >= x && at.x < x + width && at.y + 9 >= y && at.y + 9 < y + height;
    this.texts = this.texts.filter((at) => !isCovered(at));
    super.begin(x, y, width, height);
  }

  text(text, font, colour, x, y) {
    const { box } = this;
    if (x < box.x || x + this.textWidth(text, font) > box.x + box.width) this.flaws.add(`clipped: ${text}`);
    if ([...text].some((character) => !loadFont(font).glyphs.has(character))) this.flaws.add(`no glyph: ${text}`);
    if (/NaN|undefined|Infinity|null|\de[+-]/.test(text)) this.flaws.add(`no number: ${text}`);
    this.texts = [...this.texts.filter((at) => at.x !== x || at.y !== y), { text, x, y }];
    super.text(text, font, colour, x, y);
  }
}
