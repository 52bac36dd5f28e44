import { OVERFLOW, quotient } from "../kernels/fixed.js";
import { FEED_BOTTOM, REMOVAL_BOTTOM, RPM_BOTTOM, RPM_TOP } from "../kernels/speeds.js";
import type { Feed, Length, Power, RemovalRate, Rpm, SurfaceSpeed } from "../kernels/units.js";
import type { Cut, Outcome, Plan } from "./cut.js";
import { centreCircle, EFFORT_ONE, edgeCircle, effort, THINNING_ONE } from "./pace.js";

/** What the cut really gets at an rpm and a centre-line feed. With either at zero nothing is cut, and reads 0. */
export function outcomeAt(cut: Cut, plan: Plan, actualRpm: Rpm, actualFeed: Feed): Outcome {
  const rpm = Math.min(actualRpm, OVERFLOW);
  const feed = Math.min(actualFeed, OVERFLOW);
  const { engagement } = plan;
  const gain = 1 << engagement.shift;
  const speed = (rpm > 0 ? quotient(RPM_BOTTOM * rpm * engagement.speedDiameter, RPM_TOP * gain) : 0) as SurfaceSpeed;
  if (!(rpm >= 1 && feed >= 1)) {
    return { speed, chip: 0, feedPerRevolution: 0, removalRate: 0, power: 0 } as Outcome;
  }
  const edgeFeedTop = feed * edgeCircle(cut);
  const edgeFeedBottom = centreCircle(cut);
  const toothTop = edgeFeedTop * FEED_BOTTOM;
  const toothBottom = edgeFeedBottom * rpm * cut.flutes;
  const removalTop = edgeFeedTop * cut.depth * engagement.width;
  const drawn = cut.force ? toothTop * rpm * effort(cut, engagement, toothTop, toothBottom) : 0;
  return {
    speed,
    chip: quotient(toothTop * engagement.axial * engagement.radial, toothBottom * THINNING_ONE) as Length,
    feedPerRevolution: quotient(toothTop, edgeFeedBottom * rpm) as Length,
    removalRate: quotient(removalTop, edgeFeedBottom * REMOVAL_BOTTOM * gain) as RemovalRate,
    power: quotient(drawn, toothBottom * EFFORT_ONE) as Power,
  };
}
