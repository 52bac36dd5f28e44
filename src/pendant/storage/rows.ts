/** Tools and materials stay in memory as the short lines they are stored as: an object would cost three times as much. */
import type { Shape } from "../../cut/cut.js";
import type { Material } from "../../cut/materials.js";
import type { Angle, Length, SurfaceSpeed } from "../../kernels/units.js";
import { type LibraryTool, MATERIAL_NUMBERS, type ShopMaterial, SIZE_OF_SHAPE } from "./items.js";

const SHAPE_LETTERS = "bufri";
const LETTERED_SHAPES: readonly Shape[] = ["ball", "bull", "flat", "round-insert", "face"];
const TOOL_NAME_COLUMN = 5;
const MATERIAL_NAME_COLUMN = 7;

/** The name comes last, so it may hold commas. */
export function toolRow(tool: LibraryTool): string {
  const letter = SHAPE_LETTERS[LETTERED_SHAPES.indexOf(tool.shape)];
  const size = SIZE_OF_SHAPE[tool.shape];
  return `T${tool.number},${letter},${tool.diameter},${tool.flutes},${size ? tool[size] : 0},${tool.name}\n`;
}

export function toolOfRow(row: string): LibraryTool {
  const cells = row.slice(1, -1).split(",");
  const shape = LETTERED_SHAPES[SHAPE_LETTERS.indexOf(cells[1])];
  const tool: LibraryTool = {
    number: +cells[0] | 0,
    name: cells.slice(TOOL_NAME_COLUMN).join(","),
    shape,
    diameter: (+cells[2] | 0) as Length,
    flutes: +cells[3] | 0,
    cornerRadius: 0 as Length,
    insertDiameter: 0 as Length,
    lead: 0 as Angle,
  };
  const size = SIZE_OF_SHAPE[shape];
  if (size) tool[size] = (+cells[4] | 0) as never;
  return tool;
}

export function numberOfRow(row: string): number {
  return Number.parseInt(row.slice(1), 10);
}

/** Rows are in rising order of number. */
export function findToolRow(rows: readonly string[], number: number): number {
  let low = 0;
  let high = rows.length - 1;
  while (low <= high) {
    const middle = (low + high) >> 1;
    const found = numberOfRow(rows[middle]);
    if (found === number) return middle;
    if (found < number) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

export function materialRow(material: ShopMaterial): string {
  const numbers = MATERIAL_NUMBERS.map((field) => material[field as keyof ShopMaterial]);
  return `M${material.key},${numbers.join(",")},${material.name}\n`;
}

export function shopMaterialOfRow(row: string): ShopMaterial {
  const cells = row.slice(1, -1).split(",");
  return {
    key: cells[0],
    name: cells.slice(MATERIAL_NAME_COLUMN).join(","),
    carbideSpeed: +cells[1] | 0,
    carbideChip: +cells[2] | 0,
    hssSpeed: +cells[3] | 0,
    hssChip: +cells[4] | 0,
    kc1: +cells[5] | 0,
    mcHundredths: +cells[6] | 0,
  };
}

export function materialOfRow(row: string): Material {
  const shop = shopMaterialOfRow(row);
  return {
    key: shop.key,
    name: shop.name,
    force: { kc1NewtonsPerMm2: shop.kc1, mcHundredths: shop.mcHundredths },
    carbide: { speed: shop.carbideSpeed as SurfaceSpeed, chipAt10Mm: shop.carbideChip as Length },
    hss: { speed: shop.hssSpeed as SurfaceSpeed, chipAt10Mm: shop.hssChip as Length },
  };
}

export function keyOfRow(row: string): string {
  return row.slice(1, row.indexOf(","));
}

export function findMaterialRow(rows: readonly string[], key: string): string | undefined {
  const start = `M${key},`;
  for (let i = 0; i < rows.length; i++) if (rows[i].startsWith(start)) return rows[i];
  return undefined;
}
