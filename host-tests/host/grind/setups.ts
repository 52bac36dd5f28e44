import { Pass } from "../../../src/host/grind/pass.js";
import { planPath } from "../../../src/host/grind/path.js";
import { completeSetup } from "../../../src/host/grind/setup.js";

/** The default tool, and others that between them move every parameter. */
export const SETUPS = [
  {},
  { hand: "left", flutes: 4, radiusMm: 12.7, helixDeg: 45, feedMmMin: 200 },
  { radiusMm: 0.25, swivelDeg: 15, wheelRadiusMm: 20, tipRakeDeg: 5 },
  { helixDeg: 0, flutes: 1, swivelDeg: 180, depthMm: 1, coneDeg: 60, fluteLengthMm: 30 },
  { helixDeg: 60, depthMm: 4, installationDeg: 61, swivelDeg: -20 },
];

export function planned(given) {
  const setup = completeSetup(given);
  const pass = new Pass(setup);
  return { setup, pass, path: planPath(pass) };
}

/** The parameters of the paper's check values. */
export const CHECKED = { radiusMm: 5, depthMm: 1.5, helixDeg: 30, installationDeg: 32 };
