/** The report's line drawings, as SVG. Their colours are in report.css. */
import { rakeExtremes } from "../comparison.js";
import type { Grinding } from "../grind.js";
import { positionOf, type RakePoint } from "../inspection.js";
import { brief, fixed, spread } from "../numeric.js";
import { DISH_DEG, handSign, type Setup, wheelTiltDeg } from "../setup.js";
import type { Triangle } from "../solid.js";
import { azimuthOf, DEGREE, minus, moved, TURN, turnAboutX, type Vector } from "../vector.js";

type Spot = [x: number, y: number];

const SQUARE = 360;
const BALL_RADIUS = 150;

const pair = ([x, y]: Spot): string => `${brief(x, 1)},${brief(y, 1)}`;
const line = (style: string, spots: Spot[]): string =>
  `<polyline class="${style}" points="${spots.map(pair).join(" ")}"/>`;
const circle = (style: string, [x, y]: Spot, radius: number): string =>
  `<circle class="${style}" cx="${brief(x, 1)}" cy="${brief(y, 1)}" r="${brief(radius, 1)}"/>`;
const label = (style: string, [x, y]: Spot, text: string): string =>
  `<text class="${style}" x="${brief(x, 1)}" y="${brief(y, 1)}">${text}</text>`;
const svg = (title: string, [width, height]: Spot, parts: string[]): string =>
  `<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${title}">${parts.join("")}</svg>`;

const CENTRE: Spot = [SQUARE / 2, SQUARE / 2];
const CROSSHAIR = [
  line("axis", [
    [14, CENTRE[1]],
    [SQUARE - 14, CENTRE[1]],
  ]),
  line("axis", [
    [CENTRE[0], 14],
    [CENTRE[0], SQUARE - 14],
  ]),
];

/** Looking from the tip toward the shank, with Z up, Y points left. */
function fromTip({ setup }: Grinding, [, y, z]: Vector): Spot {
  return [CENTRE[0] - (y * BALL_RADIUS) / setup.radiusMm, CENTRE[1] - (z * BALL_RADIUS) / setup.radiusMm];
}

/** Seen from its tip, a right-hand cutter turns anticlockwise. */
function cuttingArrow(grinding: Grinding): string[] {
  const { setup } = grinding;
  const at = (share: number, deg: number): Spot =>
    fromTip(grinding, turnAboutX([0, 0, share * setup.radiusMm], (45 - handSign(setup) * deg) * DEGREE));
  return [
    line(
      "arrow",
      spread(-14, 14, 2).map((deg) => at(1.12, deg)),
    ),
    line("arrow", [at(1.08, 10.5), at(1.12, 14), at(1.16, 10.5)]),
    label("start", at(1.22, 0), "cuts"),
  ];
}

export function edgeFromTip(grinding: Grinding): string {
  const { setup, edge } = grinding;
  const edges = Array.from({ length: setup.flutes }, (_, flute) =>
    edge.map((point) => fromTip(grinding, turnAboutX(positionOf(point), (TURN * flute) / setup.flutes))),
  );
  const rings = [15, 30, 45, 60].flatMap((thetaDeg) => {
    const radius = BALL_RADIUS * Math.sin(thetaDeg * DEGREE);
    return [
      circle("grid", CENTRE, radius),
      label("start small", [CENTRE[0] + 3, CENTRE[1] + radius - 4], `${thetaDeg}°`),
    ];
  });
  return svg(
    "The cutting edges seen from the tip",
    [SQUARE, SQUARE],
    [
      circle("outline", CENTRE, BALL_RADIUS),
      ...CROSSHAIR,
      ...rings,
      ...edges.map((spots) => line("edge", spots)),
      ...cuttingArrow(grinding),
    ],
  );
}

/** Where a triangle crosses the plane at `xMm`, if it does. */
function crossing({ corners }: Triangle, xMm: number): Vector[] {
  return corners.flatMap((from, index) => {
    const to = corners[(index + 1) % 3];
    return from[0] < xMm === to[0] < xMm ? [] : [moved(from, minus(to, from), (xMm - from[0]) / (to[0] - from[0]))];
  });
}

export function crossSection(grinding: Grinding, xMm: number): string {
  const { setup, triangles, edgeSegments } = grinding;
  const cuts = triangles
    .map((triangle) => ({ ...triangle, ends: crossing(triangle, xMm) }))
    .filter(({ ends }) => ends.length > 0);
  // Each cut spans a triangle with the axis. Under an even-odd rule they add up to the section, undercuts and all.
  const fan = cuts.map(({ ends }) => `M${pair(CENTRE)} ${ends.map((end) => pair(fromTip(grinding, end))).join(" ")}Z`);
  const outline = (style: string, ground: boolean): string => {
    const strokes = cuts
      .filter((cut) => cut.ground === ground)
      .map(({ ends }) => ends.map((end) => pair(fromTip(grinding, end))));
    return `<path class="${style}" d="${strokes.map((ends) => `M${ends.join(" ")}`).join("")}"/>`;
  };
  const edges = edgeSegments.filter(({ from, to }) => from[0] < xMm && xMm <= to[0]);
  const coreMm = setup.radiusMm - setup.depthMm;
  return svg(
    "A section across the flutes",
    [SQUARE, SQUARE],
    [
      `<path class="metal" d="${fan.join("")}"/>`,
      ...CROSSHAIR,
      circle("axis", CENTRE, (BALL_RADIUS * coreMm) / setup.radiusMm),
      outline("outline", false),
      outline("ground", true),
      ...edges.map(({ from }) =>
        circle("dot", fromTip(grinding, turnAboutX([0, 0, setup.radiusMm], azimuthOf(from))), 4),
      ),
      ...cuttingArrow(grinding),
    ],
  );
}

/** Drawn in the plane that holds the tool's axis and is parallel to the wheel's. Without swivel that is XZ. */
export function wheelAtTip(setup: Setup): string {
  const tiltDeg = wheelTiltDeg(setup);
  const [tip, radius, reach]: [Spot, number, number] = [[400, 265], 70, 3 * 70];
  /** Angles are counted upward from the axis in front of the tip. */
  const out = (deg: number, distance: number): Spot => [
    tip[0] - distance * Math.cos(deg * DEGREE),
    tip[1] - distance * Math.sin(deg * DEGREE),
  ];
  const [faceDeg, backDeg] = [tiltDeg + DISH_DEG, tiltDeg + 90 - setup.coneDeg];
  const ball = spread(-90, 90, 5).map(
    (deg): Spot => [tip[0] + radius * (1 - Math.cos(deg * DEGREE)), tip[1] + radius * Math.sin(deg * DEGREE)],
  );
  const blank: Spot[] = [[730, tip[1] - radius], ...ball, [730, tip[1] + radius]];
  const [backX, backY] = out(backDeg, reach);
  return svg(
    "The wheel touching the tip",
    [2 * SQUARE + 30, SQUARE],
    [
      line("metal outline", blank),
      line("wheel", [out(faceDeg, reach), tip, out(backDeg, reach)]),
      line("axis", [out(0, 330), [740, tip[1]]]),
      line("axis", [tip, out(tiltDeg, 255)]),
      line(
        "arrow",
        spread(0, tiltDeg, 2).map((deg) => out(deg, 230)),
      ),
      label("end", out(tiltDeg / 2, 240), `rim's plane at ${brief(tiltDeg, 1)}°`),
      label("middle value", out((faceDeg + backDeg) / 2, 0.8 * reach), "wheel"),
      label(
        "start",
        [Math.max(backX, tip[0]) + 14, backY + 22],
        `back: cone of ${brief(setup.coneDeg, 1)}° half angle`,
      ),
      label("start", [Math.max(backX, tip[0]) + 14, backY + 44], `face: hollow by ${DISH_DEG}°`),
      label("end", [728, tip[1] - 8], "+X"),
      circle("dot", tip, 4),
    ],
  );
}

const CHART = { width: 920, height: 340, left: 52, right: 900, top: 16, bottom: 290 };
const PAPER_RANGE_DEG = [12, 32];

export function rakeChart(rake: RakePoint[]): string {
  const { left, right, top, bottom } = CHART;
  const values = [0, ...PAPER_RANGE_DEG, ...rake.flatMap((point) => [point.rakeDeg, point.envelopeRakeDeg])];
  const stepDeg = Math.max(...values) - Math.min(...values) > 50 ? 10 : 5;
  const lowDeg = stepDeg * Math.floor(Math.min(...values) / stepDeg);
  const highDeg = stepDeg * Math.ceil((Math.max(...values) + 3) / stepDeg);
  const spot = (thetaDeg: number, rakeDeg: number): Spot => [
    left + ((right - left) * thetaDeg) / 90,
    bottom - ((bottom - top) * (rakeDeg - lowDeg)) / (highDeg - lowDeg),
  ];
  const beside = ([x, y]: Spot, across: number, down: number): Spot => [x + across, y + down];
  const [paperLow, paperHigh] = PAPER_RANGE_DEG;
  const marked = rake.length === 0 ? [] : [...new Set([rake[0], rakeExtremes(rake)[1], rake[rake.length - 1]])];
  return svg(
    "Rake angle from tip to equator",
    [CHART.width, CHART.height],
    [
      line("band", [spot(0, paperLow), spot(90, paperLow), spot(90, paperHigh), spot(0, paperHigh)]),
      ...spread(lowDeg, highDeg, stepDeg).flatMap((deg) => [
        line(deg === 0 ? "outline" : "grid", [spot(0, deg), spot(90, deg)]),
        label("end", beside(spot(0, deg), -8, 4), `${brief(deg)}°`),
      ]),
      ...spread(0, 90, 10).flatMap((deg) => [
        line("grid", [spot(deg, lowDeg), spot(deg, highDeg)]),
        label("middle", beside(spot(deg, lowDeg), 0, 18), `${deg}°`),
      ]),
      label("start", [left - 8, bottom + 40], "tip"),
      label("middle", [(left + right) / 2, bottom + 40], "θ, the edge point's angle from the tip"),
      label("end", [right + 12, bottom + 40], "equator"),
      line(
        "envelope",
        rake.map((point) => spot(point.thetaDeg, point.envelopeRakeDeg)),
      ),
      ...rake.map((point) => circle("dot", spot(point.thetaDeg, point.rakeDeg), 2.4)),
      ...marked.map(({ thetaDeg, rakeDeg }) => {
        const side = thetaDeg < 5 ? "start" : thetaDeg > 85 ? "end" : "middle";
        const above = rakeDeg < lowDeg + stepDeg || rake.every((point) => point.rakeDeg <= rakeDeg);
        return label(`value ${side}`, beside(spot(thetaDeg, rakeDeg), 0, above ? -9 : 19), `${fixed(rakeDeg, 1)}°`);
      }),
    ],
  );
}
