/** Figures from toolmakers' catalogues and calculators. Each line of the fixture names its source. */
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import * as cusp from "../../src/index.js";
import { BALL, planOf } from "../cut/cuts.js";
import { degrees, inch, ipm, kw, mMin, mm, mmMin, rpm, sfm } from "./measures.js";

const ONE = cusp.RATIO_ONE;
const lines = readFileSync(new URL("fixtures/published-cases.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n");

/** The suffix of a field's name is its unit. */
const UNITS = { in: inch, mm, um: (value) => mm(value / 1000), deg: degrees, sfm, m_min: mMin, ipm, mm_min: mmMin, kw };
const UNIT_SUFFIX = /_(mm_min|m_min|in|mm|um|deg|sfm|ipm|kw)$/;

/** Inputs in the kernels' units, by name without the unit. A case that gives only a ratio gets a 100 mm cutter. */
function scaled(inputs) {
  const result = { diameter: mm(100) };
  for (const [field, value] of Object.entries(inputs)) {
    if (field.endsWith("_over_diameter")) result[field.split("_")[0]] = mm(100 * value);
    else result[field.replace(UNIT_SUFFIX, "")] = UNITS[UNIT_SUFFIX.exec(field)?.[1]]?.(value) ?? value;
  }
  return result;
}

const ball = ({ diameter, depth, tilt, surface_speed = BALL.speed }) =>
  planOf({ ...BALL, diameter, depth, tilt, speed: surface_speed });

const SOLVERS = {
  ball_effective_diameter: (given) => ({ effective_diameter: ball(given).effectiveDiameter }),
  ball_speed_factor: (given) => ({ diameter_over_effective: given.diameter / ball(given).effectiveDiameter }),
  ball_rpm: (given) => ({ rpm: ball(given).rpm / rpm(1) }),
  bull_effective_diameter: ({ diameter, corner_radius, depth }) => ({
    added_to_flat_diameter: cusp.bullDiameter(diameter, corner_radius, depth) - (diameter - 2 * corner_radius),
  }),
  radial_chip_thinning: ({ diameter, stepover, chip = BALL.chip }) => {
    const plan = planOf({ ...BALL, shape: "flat", diameter, stepover, chip });
    return { feed_factor: ONE / plan.radialThinning, feed_per_tooth: plan.feedPerTooth };
  },
  axial_chip_thinning: ({ diameter, corner_radius: cornerRadius, depth, chip = BALL.chip }) => {
    const shape = cornerRadius ? "bull" : "ball";
    const plan = planOf({ ...BALL, shape, diameter, cornerRadius, depth, chip, stepover: diameter });
    return { feed_factor: ONE / plan.axialThinning, feed_per_tooth: plan.feedPerTooth };
  },
  lead_angle_thinning: ({ diameter, lead_angle: lead, chip }) => ({
    feed_per_tooth: planOf({ ...BALL, shape: "face", diameter, stepover: diameter, lead, chip }).feedPerTooth,
  }),
  stepover_for_cusp: ({ diameter, cusp: height }) => ({
    stepover: planOf({ ...BALL, diameter, cusp: height }).stepover,
  }),
  cusp_height: ({ diameter, stepover }) => ({ cusp: planOf({ ...BALL, diameter, stepover }).cusp }),
  circular_feed: ({ side, edge_feed, diameter, feature_diameter }) => ({
    centre_feed: (side === "internal" ? cusp.boreFeed : cusp.bossFeed)(edge_feed, diameter, feature_diameter),
  }),
  power: ({ depth, width, feed, kc_n_mm2, efficiency }) => ({
    power: cusp.cuttingPower(depth, width, feed, kc_n_mm2 * cusp.FORCE_PER_N_MM2, 100 * efficiency),
  }),
  mean_chip_thickness: ({ diameter, width, feed_per_tooth: tooth, lead_angle: lead }) => ({
    engagement: cusp.centredEngagementAngle(diameter, width),
    mean_chip: cusp.chipAtFeedPerTooth(tooth, cusp.leadThinning(lead), cusp.centredMeanThinning(diameter, width)),
  }),
  engagement_angle: ({ diameter, stepover }) => ({ engagement: cusp.engagementAngle(diameter, stepover) }),
  rpm_and_feed: ({ diameter, surface_speed, flutes, feed, feed_per_tooth }) => {
    const spindle = cusp.rpmForSpeed(surface_speed, diameter);
    return feed
      ? { rpm: spindle / rpm(1), feed_per_tooth: cusp.feedPerToothAt(feed, flutes, spindle) }
      : { rpm: spindle / rpm(1), feed: cusp.feedRate(feed_per_tooth, flutes, spindle) };
  },
};

for (const published of lines.map((line) => JSON.parse(line))) {
  test(`${published.id}, from ${new URL(published.source_url).host}`, () => {
    const results = SOLVERS[published.kind](scaled(published.inputs));
    for (const [field, printed] of Object.entries(published.expected)) {
      const unit = UNITS[UNIT_SUFFIX.exec(field)?.[1]]?.(1);
      const value = results[field.replace(UNIT_SUFFIX, "")] / (unit ?? 1);
      const exact = published.recomputed[field];
      assert.ok(Math.abs(value - exact) <= Math.max(1e-4 * exact, unit ? 1 / unit : 0), `${field} ${value} ≠ ${exact}`);
      if (published.status !== "agrees") continue;
      assert.ok(
        Math.abs(value - printed) <= 0.51 * published.printed_precision[field],
        `${field} ${value} ≠ ${printed}`,
      );
    }
  });
}

test.run();
