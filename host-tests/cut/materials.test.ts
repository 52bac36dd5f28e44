import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allAdviceFor } from "../../src/cut/advice.js";
import { findMaterial, MATERIALS, startingChip, startingSpeed } from "../../src/index.js";
import { mMin, mm } from "../kernels/measures.js";
import { BALL, planOf } from "./cuts.js";

const GRADES = ["carbide", "hss"];

test("the chip load follows the diameter up to 20 mm, and never falls under what can be planned", () => {
  const chips = (key, grade, ...sizes) => sizes.map((size) => startingChip(findMaterial(key), grade, mm(size)));
  assert.equal(chips("mild-steel", "carbide", 0.5, 10, 20, 315), [0.0025, 0.05, 0.1, 0.1].map(mm));
  assert.equal(chips("nickel-alloy", "hss", 0.1), [mm(0.0001)]);
});

test("every material plans a light cut with no warning, from the smallest cutter to the largest", () => {
  for (const material of MATERIALS)
    for (const grade of GRADES)
      for (const diameter of [0.1, 0.5, 6, 50, 315].map(mm)) {
        const aims = { speed: startingSpeed(material, grade), chip: startingChip(material, grade, diameter) };
        const cut = { ...BALL, ...aims, diameter, depth: diameter / 10, stepover: diameter / 5, force: material.force };
        const plan = planOf(cut);
        assert.equal([...plan.limits, ...allAdviceFor(cut, plan, "mm").warnings], [], `${material.key} ${diameter}`);
      }
});

test("HSS is never run harder than carbide, and every name fits its row on the screen", () => {
  for (const { key, name, carbide, hss } of MATERIALS) {
    assert.ok(hss.speed <= carbide.speed && hss.chipAt10Mm <= carbide.chipAt10Mm, key);
    assert.ok(name.length <= 18, key);
  }
});

test("docs/materials.md has every figure, each with a source or marked as an estimate", () => {
  const page = readFileSync(new URL("../../docs/materials.md", import.meta.url), "utf8");
  for (const { key, carbide, hss, force } of MATERIALS) {
    const rows = page.split("\n").filter((line) => line.startsWith(`| \`${key}\` |`));
    const cells = rows.flatMap((row) => row.split("|").slice(2, -1));
    const figures = [carbide.speed / mMin(1), hss.speed / mMin(1), carbide.chipAt10Mm / 100, hss.chipAt10Mm / 100];
    assert.equal(
      cells.filter((_, index) => index % 2 === 0).map((cell) => cell.trim()),
      [...figures.map(String), `${force.kc1NewtonsPerMm2}, ${(force.mcHundredths / 100).toFixed(2)}`],
    );
    for (const basis of cells.filter((_, index) => index % 2 === 1)) assert.match(basis, /\[\w[\w ]*\]|\*estimate\*/i);
  }
});

test.run();
