import { PNG } from "pngjs";
import type { Colour, DisplayPort, FontName } from "../../pendant/ports.js";
import { SCREEN_HEIGHT, SCREEN_WIDTH } from "../../pendant/screen/cell.js";
import { loadFont } from "./fonts.js";

const OPAQUE = 255;

/** The pendant's glass, as RGBA in memory. */
export class Framebuffer implements DisplayPort {
  readonly pixels = Buffer.alloc(SCREEN_WIDTH * SCREEN_HEIGHT * 4, Buffer.of(0, 0, 0, OPAQUE));
  /** Rises with each rectangle. */
  revision = 0;
  private clip = { left: 0, top: 0, right: 0, bottom: 0 };

  begin(x: number, y: number, width: number, height: number): void {
    this.clip = {
      left: x,
      top: y,
      right: Math.min(SCREEN_WIDTH, x + width),
      bottom: Math.min(SCREEN_HEIGHT, y + height),
    };
  }

  fill(colour: Colour, x: number, y: number, width: number, height: number): void {
    this.blend(colour, x | 0, y | 0, width | 0, height | 0, () => OPAQUE);
  }

  text(text: string, font: FontName, colour: Colour, x: number, y: number): void {
    const { glyphs, atlas } = loadFont(font);
    let penX = x;
    for (const character of text) {
      const glyph = glyphs.get(character);
      if (!glyph) continue;
      const alphaAt = (column: number, row: number): number =>
        atlas.data[((glyph.atlasY + row) * atlas.width + glyph.atlasX + column) * 4 + 3];
      this.blend(colour, penX + glyph.offsetX, y + glyph.offsetY, glyph.width, glyph.height, alphaAt);
      penX += glyph.advance;
    }
  }

  textWidth(text: string, font: FontName): number {
    const { glyphs } = loadFont(font);
    return [...text].reduce((width, character) => width + (glyphs.get(character)?.advance ?? 0), 0);
  }

  end(): void {
    this.revision++;
  }

  toPng(): Buffer {
    const image = new PNG({ width: SCREEN_WIDTH, height: SCREEN_HEIGHT });
    this.pixels.copy(image.data);
    return PNG.sync.write(image, { colorType: 2, filterType: 0, deflateLevel: 3, deflateStrategy: 0 });
  }

  private blend(
    colour: Colour,
    x: number,
    y: number,
    width: number,
    height: number,
    alphaAt: (column: number, row: number) => number,
  ): void {
    const { pixels, clip } = this;
    for (let row = Math.max(y, clip.top); row < Math.min(y + height, clip.bottom); row++) {
      for (let column = Math.max(x, clip.left); column < Math.min(x + width, clip.right); column++) {
        const share = alphaAt(column - x, row - y) / OPAQUE;
        const at = (row * SCREEN_WIDTH + column) * 4;
        for (let channel = 0; channel < 3; channel++) {
          const ink = (colour >> (16 - 8 * channel)) & 0xff;
          pixels[at + channel] = Math.round(ink * share + pixels[at + channel] * (1 - share));
        }
      }
    }
  }
}
