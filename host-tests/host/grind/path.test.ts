import { test } from "uvu";
import * as assert from "uvu/assert";
import { stationOfPoint, tangencyError, travelOf } from "../../../src/host/grind/path.js";
import { DEGREE, offAxis } from "../../../src/host/grind/vector.js";
import { assertPrints } from "../../kernels/measures.js";
import * as paper from "./paper.js";
import { CHECKED, planned, SETUPS } from "./setups.js";

const { assertNear, distance, dot, plus } = paper;

test("the first reading's check values: none under 23.625°, and u and ω at 45°", () => {
  // The two roots are the two hands of tool.
  for (const [hand, u, omega] of [
    ["left", "47.451", "-64.061"],
    ["right", "-47.451", "64.061"],
  ]) {
    const { pass, path } = planned({ ...CHECKED, hand });
    assertPrints(pass.tangency.printedStart / DEGREE, "23.625");
    const { uDeg, omegaDeg } = path.find(({ thetaDeg }) => thetaDeg === 45);
    assertPrints(uDeg, u);
    assertPrints(omegaDeg, omega);
  }
});

for (const given of SETUPS) {
  const { setup, pass, path } = planned(given);
  const name = JSON.stringify(given);

  test(`${name}: the rim touches the groove bottom, and is tangent to it, to 1e-9`, () => {
    for (const point of path) {
      const { thetaDeg, uDeg, omegaDeg, pastEquatorMm } = point;
      const bottom = plus(paper.grooveBottom(setup, thetaDeg, omegaDeg), [pastEquatorMm, 0, 0]);
      const normal = paper.inwardNormal(setup, thetaDeg, omegaDeg);
      assertNear(distance(paper.rimPoint(setup, travelOf(point), uDeg), bottom), 0, 1e-9, `gap at ${thetaDeg}°`);
      assertNear(dot(paper.firstRadial(setup, uDeg + 90), normal), 0, 1e-9, `tangent at ${thetaDeg}°`);
      if (thetaDeg >= 45)
        assertNear(distance(paper.firstRadial(setup, uDeg), normal), 0, 1e-9, `radial at ${thetaDeg}°`);
    }
    assert.ok(tangencyError(pass, path) < 1e-9);
  });

  test(`${name}: one pass runs from the tip into a helix of the right lead`, () => {
    assertNear(distance(paper.rimPoint(setup, travelOf(path[0]), path[0].uDeg), [-setup.radiusMm, 0, 0]), 0, 1e-9);
    const [equator, end] = [path.find(({ thetaDeg }) => thetaDeg === 90), path.at(-1)];
    assertNear(end.dxMm - equator.dxMm, setup.fluteLengthMm, 1e-9);
    const turn = (Math.tan(setup.helixDeg * DEGREE) * setup.fluteLengthMm) / setup.radiusMm;
    assertNear((end.rotationDeg - equator.rotationDeg) * DEGREE, setup.hand === "right" ? turn : -turn, 1e-7);
  });

  test(`${name}: straight moves between the points stay within a micron of the true pass`, () => {
    for (const [index, to] of path.slice(1).entries()) {
      const from = path[index];
      const station = (stationOfPoint(pass, from) + stationOfPoint(pass, to)) / 2;
      const halfway = plus(plus(pass.tangency.offset, travelOf(from), 0.5), travelOf(to), 0.5);
      const turn = pass.rotationAt(station) - ((from.rotationDeg + to.rotationDeg) / 2) * DEGREE;
      const turnMm = turn * offAxis(pass.edgePointAt(station));
      assertNear(distance(halfway, pass.tangency.at(station).centre) + Math.abs(turnMm), 0, 0.001, `${to.thetaDeg}°`);
    }
  });
}

test("the tangency error that is reported notices a wrong u, leaning or not", () => {
  const { pass, path } = planned({});
  for (const theta of [20, 70]) {
    const spoilt = path.map((point) => (point.thetaDeg === theta ? { ...point, uDeg: point.uDeg + 1e-6 } : point));
    assert.ok(tangencyError(pass, spoilt) > 1e-8);
  }
});

test.run();
