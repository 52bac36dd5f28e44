/** One continuous pass of the wheel, from the tip over the ball and along the flute. */
import { blankNormal, heightAboveBlankMm, stationOf } from "./blank.js";
import { boundary } from "./numeric.js";
import { handSign, type Setup } from "./setup.js";
import { type Contact, Tangency } from "./tangency.js";
import {
  azimuthOf,
  cross,
  DEGREE,
  dot,
  moved,
  RIGHT_ANGLE,
  scale,
  turnAboutX,
  unit,
  type Vector,
  wrapped,
} from "./vector.js";

export interface Wheel {
  /** The centre of the flat face. */
  centre: Vector;
  /** From the flat face into the body. */
  axis: Vector;
  /** Toward the contact with the groove bottom. */
  radial: Vector;
  /** Along the rim at the contact, toward the shank. */
  ahead: Vector;
}

/** A wheel's motion as the blank sees it: all that the envelope and the solid are told. */
export interface Sweep {
  readonly setup: Setup;
  readonly firstStation: number;
  readonly lastStation: number;
  wheelAt(station: number): Wheel;
}

export function placeWheel(setup: Setup, axis: Vector, { centre, radial }: Contact, rotation: number): Wheel {
  return {
    centre: turnAboutX(centre, rotation),
    axis: turnAboutX(axis, rotation),
    radial: turnAboutX(radial, rotation),
    ahead: turnAboutX(scale(cross(radial, axis), handSign(setup)), rotation),
  };
}

/** The wheel's radial direction at an angle ahead of the contact. */
export function spoke(wheel: Wheel, angle: number): Vector {
  return moved(scale(wheel.radial, Math.cos(angle)), wheel.ahead, Math.sin(angle));
}

export function rimPoint(setup: Setup, wheel: Wheel, angle: number): Vector {
  return moved(wheel.centre, spoke(wheel, angle), setup.wheelRadiusMm);
}

/** The angle ahead of the contact at which the rim comes out of the blank. There it forms the cutting edge. */
export function exitAngle(setup: Setup, wheel: Wheel): number {
  const { radiusMm, wheelRadiusMm } = setup;
  const rim = (angle: number): Vector => rimPoint(setup, wheel, angle);
  const surelyOut = Math.acos(1 - radiusMm / wheelRadiusMm) * 1.5;
  let angle = boundary((at) => heightAboveBlankMm(setup, rim(at)) < 0, 0, surelyOut, 4) + surelyOut / 32;
  // The height is convex along the rim, so Newton's method closes in from outside without overshooting.
  for (let count = 0; count < 40; count++) {
    const point = rim(angle);
    const slope = dot(blankNormal(point), spoke(wheel, angle + RIGHT_ANGLE)) * wheelRadiusMm;
    const step = heightAboveBlankMm(setup, point) / slope;
    angle -= step;
    if (Math.abs(step) < 1e-8 * angle) break;
  }
  return angle;
}

/** The wheel only touches the tip, so what happens there is a limit. It is taken at this θ. */
const ALMOST_TIP = 1e-4;

export class Pass implements Sweep {
  readonly tangency: Tangency;
  readonly firstStation = 0;
  readonly lastStation: number;
  /** How fast the edge winds as it leaves the tip, in radians about X for each radian of θ. */
  private readonly tipWinding: number;
  private readonly rotationAtTip: number;

  constructor(readonly setup: Setup) {
    this.tangency = new Tangency(setup);
    this.tangency.refuseIfImpossible();
    this.lastStation = RIGHT_ANGLE + setup.fluteLengthMm / setup.radiusMm;
    this.tipWinding = this.windingForTipRake();
    this.rotationAtTip = this.rotationOntoEdge(this.tangency.at(ALMOST_TIP));
  }

  /** The wheel's turn about X as the blank sees it, zero at the tip. The blank itself turns the other way. */
  rotationAt(station: number, contact = this.tangency.at(station)): number {
    return station <= ALMOST_TIP ? 0 : this.rotationOntoEdge(contact) - this.rotationAtTip;
  }

  wheelAt(station: number): Wheel {
    const contact = this.tangency.at(station);
    return placeWheel(this.setup, this.tangency.wheelAxis, contact, this.rotationAt(station, contact));
  }

  /** The point of the cutting edge that is being formed. It runs well ahead of the contact. */
  edgePointAt(station: number): Vector {
    const wheel = this.wheelAt(Math.max(station, ALMOST_TIP));
    return rimPoint(this.setup, wheel, exitAngle(this.setup, wheel));
  }

  /** A helix of constant lead, wound a little more near the tip. Slope and curvature run on through the equator. */
  private edgeAzimuth(station: number): number {
    const theta = Math.min(station, RIGHT_ANGLE);
    const behindTip = 1 - Math.cos(theta);
    const helix = Math.tan(this.setup.helixDeg * DEGREE) * (behindTip + station - theta);
    return handSign(this.setup) * (helix + this.tipWinding * (theta - behindTip));
  }

  private rotationOntoEdge(contact: Contact): number {
    const wheel = placeWheel(this.setup, this.tangency.wheelAxis, contact, 0);
    const exit = rimPoint(this.setup, wheel, exitAngle(this.setup, wheel));
    const exitAzimuth = contact.omega + wrapped(azimuthOf(exit) - contact.omega);
    return this.edgeAzimuth(stationOf(this.setup, exit)) - exitAzimuth;
  }

  /** The face holds both the rim and the edge, so tan(rake) is the rim's drift across the edge over its rise. */
  private windingForTipRake(): number {
    const wheel = placeWheel(this.setup, this.tangency.wheelAxis, this.tangency.at(10 * ALMOST_TIP), 0);
    const angle = exitAngle(this.setup, wheel);
    const exit = rimPoint(this.setup, wheel, angle);
    const rim = spoke(wheel, angle + RIGHT_ANGLE);
    const up = blankNormal(exit);
    const round = unit(cross([1, 0, 0], up));
    const drift = handSign(this.setup) * dot(rim, round) + dot(rim, up) * Math.tan(this.setup.tipRakeDeg * DEGREE);
    return drift / (dot(rim, cross(up, round)) * stationOf(this.setup, exit));
  }
}
