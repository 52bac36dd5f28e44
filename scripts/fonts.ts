/** Rasterises the screen's three fonts into firmware/fonts as binary BMFont files, which Poco and the twin both read. */
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { launchChromium } from "./chromium.js";

const TYPEFACE = "node_modules/@fontsource/barlow-semi-condensed";
const ATLAS_WIDTH_PX = 256;

function span(first: number, last: number): string {
  return String.fromCharCode(...Array.from({ length: last - first + 1 }, (_, index) => first + index));
}

const ASCII = span(0x20, 0x7e);
const FONTS = [
  { name: "small", weight: 500, sizePx: 15, linePx: 18, basePx: 14, characters: ASCII + span(0xa1, 0xff) },
  { name: "medium", weight: 600, sizePx: 20, linePx: 24, basePx: 19, characters: ASCII + span(0xa1, 0xff) },
  { name: "large", weight: 600, sizePx: 34, linePx: 32, basePx: 28, characters: span(0x20, 0x39) },
];
type Font = (typeof FONTS)[number];

/** Code, x, y, width, height, x offset, y offset and advance, in the order of a BMFont character record. */
type Glyph = number[];

/** Runs in the browser. */
async function rasterise(job: Font & { woff2: string; widthPx: number }): Promise<{ png: string; glyphs: Glyph[] }> {
  const face = new FontFace(job.name, `url(data:font/woff2;base64,${job.woff2})`, { featureSettings: '"tnum"' });
  (document.fonts as unknown as Set<FontFace>).add(await face.load());
  const canvas = Object.assign(document.createElement("canvas"), { width: job.widthPx, height: job.widthPx });
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  pen.font = `${job.sizePx}px ${job.name}`;
  pen.fillStyle = "white";
  const glyphs: Glyph[] = [];
  let [x, y] = [0, 0];
  for (const character of job.characters) {
    const box = pen.measureText(character);
    const left = Math.ceil(box.actualBoundingBoxLeft);
    const ascent = Math.min(job.basePx, Math.ceil(box.actualBoundingBoxAscent));
    const width = Math.max(1, left + Math.ceil(box.actualBoundingBoxRight));
    const height = Math.max(1, ascent + Math.min(job.linePx - job.basePx, Math.ceil(box.actualBoundingBoxDescent)));
    if (x + width > job.widthPx) [x, y] = [0, y + job.linePx + 2];
    pen.fillText(character, x + left, y + ascent);
    glyphs.push([character.charCodeAt(0), x, y, width, height, -left, job.basePx - ascent, Math.round(box.width)]);
    x += width + 2;
  }
  return { png: canvas.toDataURL("image/png").split(",")[1], glyphs };
}

function words(values: number[]): Buffer {
  return Buffer.from(Int16Array.from(values).buffer);
}

function block(type: number, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([Buffer.of(type), words([body.length, 0]), body]);
}

function bmFont(font: Font, glyphs: Glyph[]): Buffer {
  const PAGE_0_ALL_CHANNELS = 0x0f00;
  return Buffer.concat([
    Buffer.from("BMF\x03"),
    block(1, words([font.sizePx, 3, 100, 1, 0, 0, 0]), Buffer.from(`${font.name}\0`)),
    block(2, words([font.linePx, font.basePx, ATLAS_WIDTH_PX, ATLAS_WIDTH_PX, 1]), Buffer.alloc(5)),
    block(3, Buffer.from(`${font.name}.png\0`)),
    block(4, ...glyphs.map(([code, ...box]) => words([code, 0, ...box, PAGE_0_ALL_CHANNELS]))),
  ]);
}

const browser = await launchChromium();
const page = await browser.newPage();
for (const font of FONTS) {
  const woff2 = readFileSync(`${TYPEFACE}/files/barlow-semi-condensed-latin-${font.weight}-normal.woff2`, "base64");
  const { png, glyphs } = await page.evaluate(rasterise, { ...font, woff2, widthPx: ATLAS_WIDTH_PX });
  writeFileSync(`firmware/fonts/${font.name}.png`, png, "base64");
  writeFileSync(`firmware/fonts/${font.name}.fnt`, bmFont(font, glyphs));
}
await browser.close();
copyFileSync(`${TYPEFACE}/LICENSE`, "firmware/fonts/OFL.txt");
