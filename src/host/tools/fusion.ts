import { isFields } from "../../pendant/console/request.js";
import type { Fields } from "../../pendant/storage/items.js";
import { readAngleDeg, readDiameter, readFlutes, readLengthMm, readToolNumber, unitOf } from "./cells.js";
import {
  checkCount,
  EntryFault,
  type LengthUnit,
  type ListedTool,
  missingUnit,
  plainText,
  type Reading,
  readEntry,
} from "./listed-tool.js";
import { shapeOfType } from "./shapes.js";

export function partOf(value: unknown): Fields {
  return isFields(value) ? value : {};
}

/** Fusion measures a face mill's edge from the axis; lead is from the face. */
export function leadOfTaper(tool: ListedTool, taper: unknown): Partial<ListedTool> {
  const taperDeg = tool.shape === "face" ? readAngleDeg("taper angle", taper) : null;
  return taperDeg === null ? {} : { leadDeg: 90 - taperDeg };
}

/** `entries` is the library's `data`, where holders and shafts stand among the tools. */
export function readFusion(entries: unknown[], reading: Reading): ListedTool[] {
  checkCount(reading.path, entries.length);
  return entries.flatMap((entry, index) => {
    const type = plainText(partOf(entry).type).toLowerCase();
    return ["holder", "shaft", "tool block"].includes(type) ? [] : readTool(`entry ${index + 1}`, entry, reading);
  });
}

function readTool(place: string, value: unknown, reading: Reading): ListedTool {
  const entry = partOf(value);
  const geometry = partOf(entry.geometry);
  const unit = (): LengthUnit => {
    const stated = plainText(entry.unit ?? partOf(entry.expressions).tool_unit).replaceAll("'", "");
    const known = stated === "" ? reading.units : unitOf(stated);
    if (known) return known;
    if (stated !== "") throw new EntryFault(`the unit "${stated}" is neither millimeters nor inches`);
    throw missingUnit(reading.path, `${place} has no unit`);
  };
  return readEntry(place, [
    () => {
      if (!isFields(entry.geometry) && entry.type === undefined) throw new EntryFault("this is not a tool");
      return { name: plainText(entry.description) || plainText(entry["product-id"]), shape: shapeOfType(entry.type) };
    },
    () => readToolNumber(partOf(entry["post-process"]).number),
    () => readDiameter(geometry.DC, unit),
    () => readFlutes(geometry.NOF),
    ({ shape }) => (shape === "bull" ? { cornerRadiusMm: readLengthMm("corner radius", geometry.RE, unit) } : {}),
    (tool) => leadOfTaper(tool, geometry.TA),
  ]);
}
