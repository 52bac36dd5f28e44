import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { overridesFor } from "../../src/cut/overrides.js";
import { GRBL_RANGE } from "../../src/link/facts.js";
import { mmMin, rpm } from "../kernels/measures.js";
import { BALL, planOf } from "./cuts.js";

function overrides(programRpm, programMmMin, limits = {}, range = GRBL_RANGE) {
  return overridesFor(BALL, planOf(BALL, limits), limits, { rpm: rpm(programRpm), feed: mmMin(programMmMin) }, range);
}

function summary(...given) {
  const { spindlePercent, feedPercent, limit, excess } = overrides(...given);
  return [spindlePercent, feedPercent, limit, excess];
}

test("the spindle takes the nearest percentage, and feed is rounded down from that rpm", () => {
  assert.equal(summary(10_000, 1000), [144, 170, undefined, undefined]);
  assert.equal(summary(24_000, 1010), [60, 168, undefined, undefined]);
});

test("each end of the controller's range is named", () => {
  assert.equal(summary(5000, 1000), [200, 118, "spindle-override", undefined]);
  assert.equal(summary(10_000, 500), [144, 200, "feed-override", undefined]);
  assert.equal(summary(10_000, 20_000), [144, 10, "feed-override", "feed"]);
  assert.equal(summary(200_000, 2000), [10, 118, "spindle-override", "spindle"]);
});

test("a wider range is used", () => {
  const range = { ...GRBL_RANGE, feedMost: 400, spindleMost: 300 };
  assert.equal(summary(5000, 500, {}, range), [288, 340, undefined, undefined]);
});

test("rounding never crosses a machine limit or thickens the chip", () => {
  const { feed, rpm: plannedRpm } = planOf(BALL, {});
  const whole = (min, max) => fc.integer({ min, max });
  const given = [whole(3000, 30_000), whole(200, 3000), whole(6000, 24_000), whole(600, 3000)];
  const property = fc.property(...given, (programRpm, programMmMin, maxRpm, maxMmMin) => {
    const limits = { maxRpm: rpm(maxRpm), maxFeed: mmMin(maxMmMin) };
    const result = overrides(programRpm, programMmMin, limits);
    assert.ok(result.rpm <= limits.maxRpm && result.feed <= limits.maxFeed + 1);
    assert.ok(result.feed / result.rpm <= (1.0001 * feed) / plannedRpm);
  });
  fc.assert(property, { seed: 5, numRuns: 2000 });
});

test.run();
