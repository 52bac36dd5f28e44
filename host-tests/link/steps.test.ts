import { test } from "uvu";
import * as assert from "uvu/assert";
import { nextStep, RESET } from "../../src/link/steps.js";

const PERCENTS = Array.from({ length: 191 }, (_, index) => 10 + index);

function route(start, target) {
  const values = [start];
  while (values.at(-1) !== target && values.length < 100) {
    const step = nextStep(values.at(-1), start, target);
    values.push(step === RESET ? 100 : values.at(-1) + step);
  }
  return values;
}

/** Breadth-first, over every route that stays inside the span. */
function fewestBytes(start, target) {
  const bytesTo = new Map([[start, 0]]);
  for (const [value, bytes] of bytesTo) {
    if (value === target) return bytes;
    for (const next of [100, value + 10, value - 10, value + 1, value - 1]) {
      if ((next - start) * (target - next) >= 0 && !bytesTo.has(next)) bytesTo.set(next, bytes + 1);
    }
  }
}

test("every route stays inside its span, and none that does is shorter", () => {
  for (const start of PERCENTS) {
    for (const target of PERCENTS) {
      const values = route(start, target);
      const isInside = values.every((value) => (value - start) * (target - value) >= 0);
      if (!isInside || values.length - 1 !== fewestBytes(start, target)) assert.unreachable(values.join(" "));
    }
  }
});

test("100 to 119 backs off instead of passing through 120", () => {
  assert.equal(route(100, 119), [100, 110, 109, 119]);
});

test.run();
