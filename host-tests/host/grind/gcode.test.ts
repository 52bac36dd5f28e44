/** Reads the G-code back as a machine would, and moves the paper's wheel by it. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { toGcode } from "../../../src/host/grind/gcode.js";
import { spread } from "../../../src/host/grind/numeric.js";
import { DEGREE } from "../../../src/host/grind/vector.js";
import { assertNear, distance, firstRadial, heightMm, mounted, plus, rimPoint, rx } from "./paper.js";
import { planned, SETUPS } from "./setups.js";

function movesOf(gcode) {
  const moves = [];
  let [at, inverseTime] = [{}, false];
  for (const line of gcode.split("\n")) {
    if (/^G9[34]$/.test(line)) inverseTime = line === "G93";
    if (!/^G[01] /.test(line)) continue;
    const to = { ...at, F: 0, ...Object.fromEntries(line.split(" ").map((word) => [word[0], Number(word.slice(1))])) };
    moves.push({ from: at, to, inverseTime });
    at = to;
  }
  return moves;
}

const travelOf = ({ X, Y, Z }) => [X, Y, Z];

/** The least height over the blank of the rim and of the coned back. */
function clearanceMm(setup, travel) {
  const axis = mounted(setup, [0, 0, Math.abs(setup.swivelDeg) > 90 ? -1 : 1]);
  const heights = spread(0, 360, 1).flatMap((u) =>
    [0, 0.5, 1, 2].map((radii) => {
      const inward = plus(rimPoint(setup, travel, u), firstRadial(setup, u), -radii * setup.radiusMm);
      return heightMm(setup, plus(inward, axis, (radii * setup.radiusMm) / Math.tan(setup.coneDeg * DEGREE)));
    }),
  );
  return Math.min(...heights);
}

for (const given of SETUPS) {
  const { setup, pass, path } = planned(given);
  const moves = movesOf(toGcode(pass, path));
  const cuts = moves.filter(({ inverseTime }) => inverseTime);
  const name = JSON.stringify(given);

  test(`${name}: each flute is the whole path, one pitch further round`, () => {
    const count = path.length - 1;
    assert.is(cuts.length, setup.flutes * count);
    for (const [index, { to }] of cuts.entries()) {
      const { dxMm, dyMm, dzMm, rotationDeg } = path[1 + (index % count)];
      assertNear(distance(travelOf(to), [dxMm, dyMm, dzMm]), 0, 1e-4);
      assertNear(to.A, rotationDeg + (360 * Math.floor(index / count)) / setup.flutes, 1e-4);
    }
  });

  test(`${name}: every cut has a feed, and the flute's edge is formed at the one asked for`, () => {
    for (const { to } of moves) assert.is(to.F > 0, to.G === 1);
    const { from, to } = cuts.at(-1);
    assertNear(((to.X - from.X) / Math.cos(setup.helixDeg * DEGREE)) * to.F, setup.feedMmMin, 0.01 * setup.feedMmMin);
  });

  test(`${name}: no rapid comes within a millimetre of the blank`, () => {
    for (const { from, to } of moves.slice(2).filter((move) => move.to.G === 0))
      for (const share of spread(0, 1, 0.05)) {
        const travel = plus(travelOf(from), plus(travelOf(to), travelOf(from), -1), share);
        assert.ok(clearanceMm(setup, travel) > 1, JSON.stringify(to));
      }
  });
}

test("+A carries the wheel from +Y toward +Z as the blank sees it, as the program's heading says", () => {
  const { setup, pass, path } = planned({ flutes: 1 });
  const { to } = movesOf(toGcode(pass, path)).findLast(({ inverseTime }) => inverseTime);
  const centre = plus(rimPoint(setup, travelOf(to), 0), firstRadial(setup, 0), -setup.wheelRadiusMm);
  assertNear(distance(rx(to.A, centre), pass.wheelAt(pass.lastStation).centre), 0, 1e-3);
});

test.run();
