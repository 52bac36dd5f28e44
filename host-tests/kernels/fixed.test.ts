import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { TABLES } from "../../scripts/kernel-tables.js";
import { mulDiv, mulDivDown, OVERFLOW } from "../../src/kernels/fixed.js";
import { RAISED_ONE, raise, sine, squareRoot } from "../../src/kernels/functions.js";
import * as tables from "../../src/kernels/tables.js";
import { degrees, holds, spread } from "./measures.js";
import { kernelVectors } from "./vectors.js";

const any = spread(0, OVERFLOW);

function assertExact([a, b, c]) {
  const product = BigInt(a) * BigInt(b);
  assert.is(mulDivDown(a, b, c), Math.min(OVERFLOW, Number(product / BigInt(c))));
  assert.is(mulDiv(a, b, c), Math.min(OVERFLOW, Number((2n * product + BigInt(c)) / (2n * BigInt(c)))));
}

test("mulDiv and mulDivDown round as big integers do", () => {
  holds(fc.tuple(any, any, spread(1, OVERFLOW)), assertExact, 3000);
});

test("they stay exact where a double's 53 bits would tip the result", () => {
  const large = fc.noBias(fc.integer({ min: 2 ** 29, max: OVERFLOW - 2 }));
  holds(fc.tuple(large, large), ([a, b]) => {
    assertExact([a, b, b]);
    assertExact([a + 1, a - 1, a]);
    assertExact([a | 1, b >> 1, b & ~1]);
  });
});

test("overflow and division by zero saturate", () => {
  for (const divide of [mulDiv, mulDivDown]) {
    assert.equal([divide(OVERFLOW, OVERFLOW, 1), divide(1, 1, 0), divide(0, 0, 0)], [OVERFLOW, OVERFLOW, OVERFLOW]);
    assert.is(divide(OVERFLOW, OVERFLOW, 0), OVERFLOW);
  }
});

test("the square root is exact on squares and within a unit elsewhere", () => {
  holds(spread(0, 2 ** 29), (root) => assert.is(squareRoot(root * root), root));
  holds(fc.tuple(spread(0, 2 ** 30), any), ([a, b]) => assert.ok(Math.abs(squareRoot(a * b) - Math.sqrt(a * b)) < 1));
});

test("the square root holds on both sides of every power of two, where its table wraps", () => {
  for (let power = 0; power < 62; power++) {
    for (const nearness of [-1e-4, -1e-7, -1e-12, 0, 1e-7]) {
      const square = Math.floor(2 ** power * (1 + nearness));
      assert.ok(Math.abs(squareRoot(square) - Math.sqrt(square)) < 1, `${square}`);
    }
  }
});

test("the sine is within 5 parts in a billion", () => {
  holds(spread(0, degrees(90), degrees(1), degrees(89)), (angle) => {
    assert.ok(Math.abs(sine(angle) / 2 ** 30 - Math.sin((angle * Math.PI) / 180e6)) < 5e-9);
  });
});

test("a power is within 10 parts in a million, however far its base is from 1", () => {
  const wide = fc.tuple(spread(1, OVERFLOW), spread(1, 2 ** 20)).map(([a, b]) => a * b);
  holds(fc.tuple(wide, wide, spread(0, 55)), ([top, bottom, times]) => {
    assert.ok(Math.abs(raise(top, bottom, times, 100) / RAISED_ONE / (top / bottom) ** (times / 100) - 1) < 1e-5);
  });
});

test("the tables are what their script writes", () => {
  assert.equal({ ...tables }, Object.fromEntries(Object.entries(TABLES).map(([name, { values }]) => [name, values])));
});

test("no kernel or planner calls a native root, power or trigonometric function", () => {
  for (const folder of ["kernels", "cut"].map((name) => new URL(`../../src/${name}/`, import.meta.url))) {
    for (const file of readdirSync(folder)) {
      const source = readFileSync(new URL(file, folder), "utf8");
      assert.not.match(source, /Math\.(sqrt|cbrt|hypot|pow|exp|log|a?(sin|cos|tan))/, file);
    }
  }
});

test("the vectors for comparing engines repeat, vary, and are all plain 32-bit integers", () => {
  const vectors = kernelVectors();
  assert.equal(vectors, kernelVectors());
  assert.ok(new Set(vectors).size > vectors.length / 3);
  assert.ok(vectors.every((value) => Object.is(value, value & OVERFLOW)));
});

test.run();
