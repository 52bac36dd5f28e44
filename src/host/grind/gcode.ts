/** The pass for every flute, as RS274/NGC for a machine with X, Y, Z and a rotary A. */
import { brief, fixed } from "./numeric.js";
import type { Pass } from "./pass.js";
import { type PathPoint, stationOfPoint, travelOf } from "./path.js";
import { DISH_DEG } from "./setup.js";
import { DEGREE, length, minus, moved, type Vector } from "./vector.js";

const CLEARANCE_MM = 2;
/** Blocks are blended within a micron: a stop at each would burn the face. */
const MODES = "G21 G90 G94 G17 G40 G64 P0.001";

const word = (letter: string, value: number): string => letter + fixed(value, 4);
const position = ([x, y, z]: Vector): string => `${word("X", x)} ${word("Y", y)} ${word("Z", z)}`;

function heading({ setup }: Pass, start: PathPoint): string[] {
  return [
    "Rake face of a ball end mill, from cusp grind",
    "NEVER RUN ON A GRINDER. Prove it in air first, and check the sense of every axis.",
    `Tool: radius ${brief(setup.radiusMm)} mm, groove depth ${brief(setup.depthMm)} mm, flutes ${setup.flutes}, ` +
      `${setup.hand}-hand helix ${brief(setup.helixDeg)} deg`,
    `Wheel: radius ${brief(setup.wheelRadiusMm)} mm, cone ${brief(setup.coneDeg)} deg, ` +
      `installation ${brief(setup.installationDeg)} deg, swivel ${brief(setup.swivelDeg)} deg, hollow face toward the tip`,
    `X Y Z move the wheel. +X runs from tip to shank. The rim just touches the tip at ${position(travelOf(start))}`,
    "+A carries the wheel from +Y toward +Z as the blank sees it, so the blank turns from +Z toward +Y.",
  ].map((line) => `(${line})`);
}

/** Out along the middle of the wheel's own section, which is the one way that cuts nothing more. */
function wayOut(pass: Pass, end: PathPoint): Vector {
  const { depthMm, coneDeg } = pass.setup;
  const outMm = depthMm + CLEARANCE_MM;
  const straightOut = moved(travelOf(end), pass.tangency.at(pass.lastStation).radial, -outMm);
  return moved(straightOut, pass.tangency.wheelAxis, outMm * Math.tan(((DISH_DEG + 90 - coneDeg) / 2) * DEGREE));
}

export function toGcode(pass: Pass, path: PathPoint[]): string {
  const { flutes, feedMmMin } = pass.setup;
  const [start, end] = [path[0], path[path.length - 1]];
  const edge = path.map((point) => pass.edgePointAt(stationOfPoint(pass, point)));
  // At the tip the whole wheel is in front of the blank, so from here it may go anywhere in Y, Z and A.
  const standOff = `G0 ${word("X", start.dxMm - CLEARANCE_MM)}`;
  const lines = [...heading(pass, start), MODES, standOff, "(MSG, Start the wheel and coolant)", "M0"];
  for (let flute = 0; flute < flutes; flute++) {
    const rotary = (point: PathPoint): string => word("A", point.rotationDeg + (360 * flute) / flutes);
    lines.push(
      `(Flute ${flute + 1} of ${flutes})`,
      `G0 ${word("Y", start.dyMm)} ${word("Z", start.dzMm)} ${rotary(start)}`,
      `G1 ${word("X", start.dxMm)} F${brief(feedMmMin)}`,
      "G93",
      ...path.slice(1).map((point, before) => {
        const movesPerMinute = feedMmMin / length(minus(edge[before + 1], edge[before]));
        return `G1 ${position(travelOf(point))} ${rotary(point)} F${brief(movesPerMinute)}`;
      }),
      "G94",
      `G1 ${position(wayOut(pass, end))} F${brief(feedMmMin)}`,
      standOff,
    );
  }
  return `${[...lines, "M5", "M9", "M2"].join("\n")}\n`;
}
