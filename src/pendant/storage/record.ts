/** The stored format, which docs/provisioning.md describes line by line. */
import { DEFAULT_SETTINGS, type Settings } from "../settings.js";
import { CHECKSUM_SLICE, crc32, crcText } from "./checksum.js";
import { type Fields, isSetting } from "./items.js";

export const FORMAT_VERSION = 1;
const MAGIC = "cusp-record ";
const HEADER = `${MAGIC}${FORMAT_VERSION}\n`;
/** Well over the largest record; anything longer is not taken apart. */
const MOST_CHARACTERS = 8000;

export interface Library {
  tools: readonly string[];
  materials: readonly string[];
  /** The checksum of the record up to its last material, once known. Saving a setting then skips the library. */
  crc: number | undefined;
}

export interface StoredRecord {
  /** Counts saves; the highest is the current record. */
  generation: number;
  library: Library;
  settings: Settings;
  /** A setting that was not valid has taken its default. */
  mended: boolean;
}

export function settingsLine(settings: Settings): string {
  return `S${JSON.stringify(settings)}\n`;
}

/** Sums one record a slice at a time, so that no tick runs long. */
export class RecordWriter {
  readonly library: Library;
  readonly settingsLine: string;
  readonly generation: number;
  /** The whole record, once `step` has been called often enough. */
  text: string | undefined;
  private readonly tail: string;
  private crc: number;
  private row = 0;
  private tailSummed = 0;

  constructor(library: Library, line: string, generation: number) {
    this.library = library;
    this.settingsLine = line;
    this.generation = generation;
    this.tail = `${line}G${generation}\n`;
    this.crc = library.crc ?? crc32(HEADER, 0);
  }

  step(): void {
    if (this.library.crc === undefined) {
      const { tools, materials } = this.library;
      const row = this.row < tools.length ? tools[this.row] : materials[this.row - tools.length];
      this.row++;
      if (row === undefined) this.library.crc = this.crc;
      else this.crc = crc32(row, this.crc);
      return;
    }
    const slice = this.tail.slice(this.tailSummed, this.tailSummed + CHECKSUM_SLICE);
    this.tailSummed += CHECKSUM_SLICE;
    this.crc = crc32(slice, this.crc);
    if (slice !== "") return;
    const { tools, materials } = this.library;
    this.text = [HEADER].concat(tools, materials, this.tail, `C${crcText(this.crc)}\n`).join("");
  }
}

/** Runs at boot only, so it is not sliced. */
export function readRecord(text: string): StoredRecord | "damaged" | "newer" {
  if (!text.startsWith(HEADER)) {
    const version = text.startsWith(MAGIC) ? Number.parseInt(text.slice(MAGIC.length, MAGIC.length + 9), 10) : 0;
    return version > FORMAT_VERSION ? "newer" : "damaged";
  }
  // The checksum sees only the low byte of a character.
  if (text.length > MOST_CHARACTERS || /[^\n-\xff]/.test(text)) return "damaged";
  const lines = text.split("\n");
  if (lines.length < 5 || lines.pop() !== "") return "damaged";
  const [stored, generation, checksum] = lines.splice(-3);
  const library = takeLibrary(lines);
  const tail = `${stored}\n${generation}\n`;
  let crc = library.crc as number;
  for (let at = 0; at < tail.length; at += CHECKSUM_SLICE) crc = crc32(tail.slice(at, at + CHECKSUM_SLICE), crc);
  if (checksum !== `C${crcText(crc)}`) return "damaged";
  const record = { generation: +generation.slice(1), library, settings: { ...DEFAULT_SETTINGS }, mended: false };
  return Number.isInteger(record.generation) && takeSettings(record, stored.slice(1)) ? record : "damaged";
}

function takeLibrary(lines: string[]): Library {
  const tools: string[] = [];
  const materials: string[] = [];
  let crc = crc32(HEADER, 0);
  for (let i = 1; i < lines.length; i++) {
    const row = `${lines[i]}\n`;
    lines[i] = "";
    (row[0] === "T" ? tools : materials).push(row);
    crc = crc32(row, crc);
  }
  return { tools, materials, crc };
}

function takeSettings(record: StoredRecord, json: string): boolean {
  try {
    const stored: Fields = JSON.parse(json);
    for (const key in DEFAULT_SETTINGS) {
      if (stored[key] === undefined) continue;
      if (isSetting(key, stored[key])) record.settings[key as keyof Settings] = stored[key] as never;
      else record.mended = true;
    }
    return true;
  } catch {
    return false;
  }
}
