import { findMaterial, MATERIAL_KEYS, type Material } from "../../cut/materials.js";
import type { StoragePort } from "../ports.js";
import { DEFAULT_SETTINGS, type Settings } from "../settings.js";
import type { LibraryTool, ShopMaterial } from "./items.js";
import { type Library, RecordWriter, settingsLine } from "./record.js";
import { findToolRow, keyOfRow, materialOfRow, shopMaterialOfRow, toolOfRow } from "./rows.js";
import { Slots } from "./slots.js";

export type { LibraryTool } from "./items.js";

/** Long enough that a spell of dialling costs the flash one write. */
const QUIET_MS = 2000;
const RETRY_MS = 30_000;

/** What a push replaces, already validated. Rows left undefined stay as they are. */
export interface Push {
  settings: Partial<Settings>;
  tools?: readonly string[];
  materials?: readonly string[];
  discardKept: boolean;
  /** The store sets this when it has finished. */
  outcome?: "stored" | "unchanged" | "failed";
}

function sameRows(some: readonly string[], others: readonly string[]): boolean {
  return some.length === others.length && some.every((row, i) => row === others[i]);
}

/** The settings, tools and shop materials, and their way to and from flash. */
export class Store {
  readonly settings: Settings;
  /** Rises when a push replaces anything. */
  revision = 0;
  /** For the screen: "" or at most 44 characters. */
  notice = "";

  private readonly slots: Slots;
  private library: Library = { tools: [], materials: [], crc: undefined };
  private shopKeys: readonly string[] = [];
  /** The built-in materials, then the shop's that do not stand in for one of them. */
  private materialKeys = MATERIAL_KEYS;
  /** Every plan asks for it, and a shop material's row is slow to take apart. */
  private lastMaterial: Material | undefined;
  private generation: number;
  private savedLine: string;
  private dueMs: number | undefined;
  private writer: RecordWriter | undefined;
  private push: Push | undefined;
  private writeFailed = false;
  private mended: boolean;

  constructor(port: StoragePort) {
    this.slots = new Slots(port);
    const record = this.slots.load();
    this.settings = record?.settings ?? { ...DEFAULT_SETTINGS };
    this.generation = record?.generation ?? 0;
    this.mended = record?.mended === true;
    this.savedLine = settingsLine(this.settings);
    if (record) this.adopt(record.library);
    this.notice = this.worstNotice();
  }

  get toolCount(): number {
    return this.library.tools.length;
  }

  /** In rising order of number. */
  toolAt(index: number): LibraryTool {
    return toolOfRow(this.library.tools[index]);
  }

  indexOfTool(number: number): number {
    return findToolRow(this.library.tools, number);
  }

  get materialCount(): number {
    return this.materialKeys.length;
  }

  materialAt(index: number): Material {
    return this.materialFor(this.materialKeys[index]) as Material;
  }

  indexOfMaterial(key: string): number {
    return this.materialKeys.indexOf(key);
  }

  /** A shop material stands in for the built-in one of the same key. */
  materialFor(key: string): Material | undefined {
    if (this.lastMaterial?.key !== key) {
      const index = this.shopKeys.indexOf(key);
      this.lastMaterial = index < 0 ? findMaterial(key) : materialOfRow(this.library.materials[index]);
    }
    return this.lastMaterial;
  }

  get shopMaterialCount(): number {
    return this.library.materials.length;
  }

  shopMaterialAt(index: number): ShopMaterial {
    return shopMaterialOfRow(this.library.materials[index]);
  }

  markChanged(nowMs: number): void {
    this.dueMs = (nowMs + QUIET_MS) | 0;
    if (this.push === undefined) this.writer = undefined;
  }

  hasWork(nowMs: number): boolean {
    if (this.writer !== undefined || this.push !== undefined) return true;
    return this.dueMs !== undefined && ((nowMs - this.dueMs) | 0) >= 0;
  }

  /** One short slice of saving; true when it did work. Flash stalls the processor, so nothing happens unless `mayWrite`. */
  step(nowMs: number, mayWrite: boolean): boolean {
    if (!mayWrite || !this.hasWork(nowMs)) return false;
    if (this.writer !== undefined) {
      if (this.writer.text === undefined) this.writer.step();
      else if (!this.write(this.writer)) this.dueMs = (nowMs + RETRY_MS) | 0;
    } else if (this.push !== undefined) this.startPush(this.push);
    else this.startSave();
    return true;
  }

  /** Saves the settings now, in one go. A push that is under way is dropped. */
  flush(): void {
    this.cancelPush();
    this.startSave();
    const writer = this.writer;
    if (writer === undefined) return;
    while (writer.text === undefined) writer.step();
    this.write(writer);
  }

  /** `step` stores it, and only then does it take effect. */
  beginPush(push: Push): void {
    this.push = push;
    this.writer = undefined;
  }

  cancelPush(): void {
    if (this.push !== undefined) this.endPush(this.push, "failed");
  }

  private startSave(): void {
    const line = settingsLine(this.settings);
    this.writer = line === this.savedLine ? undefined : new RecordWriter(this.library, line, this.generation + 1);
    if (this.writer === undefined) this.dueMs = undefined;
  }

  private startPush(push: Push): void {
    const { tools, materials } = this.library;
    const library = { tools: push.tools ?? tools, materials: push.materials ?? materials, crc: undefined };
    const picked = this.settings.toolNumber;
    // The dialled cutter stays, but must not go on under the number of a tool that is now another.
    if (library.tools[findToolRow(library.tools, picked)] !== tools[this.indexOfTool(picked)]) {
      push.settings.toolNumber = 0;
    }
    if (push.discardKept) this.slots.discardKept();
    const line = settingsLine({ ...this.settings, ...push.settings });
    const same = line === this.savedLine && sameRows(library.tools, tools) && sameRows(library.materials, materials);
    if (same && !this.mended) this.endPush(push, this.apply(push) ? "stored" : "unchanged");
    else this.writer = new RecordWriter(library, line, this.generation + 1);
  }

  private write(writer: RecordWriter): boolean {
    const saved = this.slots.save(writer.text as string);
    this.writer = undefined;
    this.writeFailed = !saved;
    // A write that failed may still have landed, so the next save must not be skipped as unchanged.
    this.savedLine = saved ? writer.settingsLine : "";
    if (saved) {
      this.generation = writer.generation;
      this.mended = false;
    }
    if (this.push !== undefined) {
      if (saved) this.apply(this.push, writer.library);
      this.endPush(this.push, saved ? "stored" : "failed");
    }
    this.notice = this.worstNotice();
    return saved;
  }

  /** True when anything was replaced. */
  private apply(push: Push, library?: Library): boolean {
    let replaced = library !== undefined;
    if (library) this.adopt(library);
    for (const key of Object.keys(push.settings) as (keyof Settings)[]) {
      replaced ||= this.settings[key] !== push.settings[key];
      this.settings[key] = push.settings[key] as never;
    }
    if (replaced) this.revision++;
    return replaced;
  }

  private endPush(push: Push, outcome: Push["outcome"]): void {
    push.outcome = outcome;
    this.push = undefined;
    this.writer = undefined;
    this.notice = this.worstNotice();
  }

  private adopt(library: Library): void {
    this.library = library;
    this.shopKeys = library.materials.map(keyOfRow);
    this.materialKeys = MATERIAL_KEYS.concat(this.shopKeys.filter((key) => !MATERIAL_KEYS.includes(key)));
    this.lastMaterial = undefined;
  }

  private worstNotice(): string {
    const newer = this.slots.holds("newer");
    if (!this.slots.hasRoom) return `Not saving: storage holds ${newer ? "newer" : "damaged"} records`;
    if (this.writeFailed) return "Write failed: settings are not saved";
    if (newer) return "Record from newer firmware kept, not read";
    if (this.slots.holds("damaged")) return "Damaged record kept: check the settings";
    return this.mended ? "A stored setting was invalid: check Setup" : "";
  }
}
