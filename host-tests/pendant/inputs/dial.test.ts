import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dialNumber, dialStockDiameter } from "../../../src/pendant/inputs/dial.js";
import { isInRange } from "../../../src/pendant/settings.js";
import { mm } from "../../kernels/measures.js";

const stock = (sizeMm, detents, units = "mm") => dialStockDiameter({ diameter: mm(sizeMm), units }, detents) / mm(1);
const depth = (value, detents) => dialNumber("depth", value, detents, mm(0.1), mm(0.001));

test("diameter steps through stock sizes, from between two as well", () => {
  assert.equal([stock(6, 1), stock(6, -2), stock(6.35, 1), stock(6.35, -1)], [8, 4, 8, 6]);
  assert.equal([stock(6, 1, "in"), stock(6.35, 2, "in")], [6.35, 9.525]);
});

test("it stops at either end, and never moves against the hand", () => {
  assert.equal([stock(6, 999), stock(6, -999), stock(315, 1, "in"), stock(0.1, -1, "in")], [315, 0.1, 315, 0.1]);
});

test("a number lands on the grid, which gets finer near zero", () => {
  const from = (valueMm, detents) => depth(mm(valueMm), detents) / mm(1);
  assert.equal([from(0.53, 1), from(0.53, -1), from(0.1, -1), from(0.09, 2)], [0.6, 0.5, 0.09, 0.2]);
  assert.equal([from(0.5, -999), from(0.5, 1e5)], [0.001, 315]);
});

test("many detents at once equal the same one by one, and stay in range", () => {
  const property = fc.property(
    fc.integer({ min: mm(0.001), max: mm(5) }),
    fc.integer({ min: -80, max: 80 }),
    (start, detents) => {
      let value = start;
      for (let left = Math.abs(detents); left > 0; left--) value = depth(value, Math.sign(detents));
      assert.is(depth(start, detents), value);
      assert.ok(isInRange("depth", value));
    },
  );
  fc.assert(property, { seed: 6, numRuns: 1000 });
});

test.run();
