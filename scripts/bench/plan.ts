/** The fixed-point planner against the same plan in doubles with native Math, in one machine. */
import { Rig } from "../../host-tests/xs/rig.js";
import type { Cut, MachineLimits } from "../../src/cut/cut.js";
import {
  ANGLE_PER_DEGREE as DEGREE,
  FEED_PER_MM_MIN,
  LENGTH_PER_MM as MM,
  POWER_PER_KW,
  RPM_PER_REV_MIN,
  SPEED_PER_M_MIN,
} from "../../src/kernels/units.js";
import { bundleForXs } from "../firmware/prepare.js";
import type { Row } from "./row.js";

type Unbranded<Fields> = { [Key in keyof Fields]?: NonNullable<Fields[Key]> extends number ? number : Fields[Key] };

const BALL: Unbranded<Cut> = {
  shape: "ball",
  diameter: 6 * MM,
  depth: MM / 2,
  stepover: MM,
  flutes: 2,
  speed: 150 * SPEED_PER_M_MIN,
  chip: 0.03 * MM,
};
const force = { kc1NewtonsPerMm2: 1500, mcHundredths: 25 };
const MACHINE = { maxRpm: 12_000 * RPM_PER_REV_MIN, maxFeed: 3000 * FEED_PER_MM_MIN, maxPower: POWER_PER_KW };

/** The first three are what the target is about. The others show what each option adds. */
const TARGET_CASES = 3;
const CASES: [string, Unbranded<Cut>, Unbranded<MachineLimits>?][] = [
  ["ball 6 mm", BALL],
  ["ball 20 mm", { ...BALL, diameter: 20 * MM, depth: MM / 5, stepover: MM / 2 }],
  ["ball with power and limits", { ...BALL, force }, MACHINE],
  ["ball, stepover from cusp", { ...BALL, cusp: MM / 100 }],
  ["ball, mean chip", { ...BALL, chipMode: "mean" }],
  ["ball, tilted", { ...BALL, tilt: 15 * DEGREE }],
  ["flat", { ...BALL, shape: "flat" }],
  ["bull nose", { ...BALL, shape: "bull", cornerRadius: MM }],
  ["face mill", { ...BALL, shape: "face", diameter: 50 * MM, stepover: 20 * MM, lead: 45 * DEGREE }],
];

/** The cuts are made at run time, as the pendant's are, so that reading their fields costs the same. */
const SOURCE = `
import { planCut } from "./src/cut/plan.js";
import { planInDoubles } from "./host-tests/cut/reference.js";
let cut, machine;
export function choose(index) { [, cut, machine] = JSON.parse(${JSON.stringify(JSON.stringify(CASES))})[index]; }
export function nothing() { return cut; }
export function fixed() { return planCut(cut, machine).feed; }
export function doubles() { return planInDoubles(cut, machine).feed; }
`;

export const planRow: Row = async (bench) => {
  const rig = new Rig({ main: bundleForXs(SOURCE) }, bench.emulated);
  const rows: [string, number, number, number][] = [];
  try {
    for (const [index, [name]] of CASES.entries()) {
      await rig.call("choose", index);
      await rig.heap();
      const overhead = (await rig.call("nothing")).instructions;
      const doubles = await rig.call("doubles");
      await rig.profile();
      const fixed = await rig.call("fixed");
      if (!(Math.abs(Number(fixed.text) / Number(doubles.text) - 1) < 1e-4)) {
        throw new Error(`${name}: the two plans disagree, with feeds of ${fixed.text} and ${doubles.text}`);
      }
      const [ours, theirs] = [fixed.instructions - overhead, doubles.instructions - overhead];
      rows.push([name, ours, theirs, ours / theirs]);
      if (index === 0 || index === TARGET_CASES - 1) bench.profile(name, await rig.profile());
    }
  } finally {
    rig.close();
  }
  bench.table(["Instructions to plan", "Fixed point", "Doubles", "Ratio"], rows);
  bench.figure("planRatio", Math.max(...rows.slice(0, TARGET_CASES).map(([, , , ratio]) => ratio)));
};
