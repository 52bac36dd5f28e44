import { formatScaled } from "../../cut/format.js";
import { mulDiv } from "../../kernels/fixed.js";
import { RPM_PER_REV_MIN, type Rpm } from "../../kernels/units.js";
import type { Link } from "../../link/link.js";
import { UNKNOWN } from "../../link/report.js";
import { RANGES, type Settings } from "../settings.js";
import { isRpmExpected, rpmAt } from "./spindle-check.js";

/** Why the machine cannot be armed as it stands, or "". */
export function obstacleToArming(link: Link): string {
  const { overrides, controller } = link;
  const { state, spindle, facts } = controller;
  if (!link.isConnected) return "no link to the controller";
  if (!allowsArming(state.latest)) return `the machine is in ${state.latest}`;
  if (!overrides.areKnown) return "no override report (Ov:) yet";
  if (facts.isLaser) return "the controller is in laser mode";
  if (facts.hasDisabledOverride) return "the program disabled overrides";
  if (controller.report?.rpm === UNKNOWN) return "reports carry no spindle rpm";
  if (!overrides.areSettled) return "overrides are still moving";
  if (!spindle.isOn || spindle.rpm === 0) return "the spindle is off, so no S";
  const isSure = allowsArming(state.value) && spindle.isSteady && spindle.isPairedWithOverride;
  return isSure && !overrides.areInDoubt ? "" : "reports disagree; press again";
}

function allowsArming(state: string | undefined): boolean {
  return state === "Run" || state === "Idle" || state === "Hold";
}

/** Which end of its range a Grbl or grblHAL spindle sits at, where the report only bounds S. */
export function clampOf(link: Link, settings: Settings): "floor" | "ceiling" | undefined {
  const { spindle, facts, dialect } = link.controller;
  if (dialect.current === "fluidnc") return undefined;
  const rpm = spindle.rpm * RPM_PER_REV_MIN;
  if (spindle.rpm === facts.maxRpm || (facts.maxRpm === 0 && rpm === settings.maxRpm)) return "ceiling";
  return spindle.rpm === facts.minRpm || (facts.minRpm === 0 && rpm === settings.minRpm) ? "floor" : undefined;
}

/** The program's S, or why it cannot be known. */
export function programRpmOf(link: Link, settings: Settings): Rpm | string {
  const { spindle, facts, dialect } = link.controller;
  const percent = link.overrides.spindle.confirmed;
  const dialled = settings.programRpm;
  const isTold = dialect.current === "linuxcnc";
  const clamp = isTold ? undefined : clampOf(link, settings);
  if (clamp) {
    if (dialled === 0) return "rpm is at a limit: dial S in Setup";
    const beyondRpm = (rpmAt(dialled, percent) - spindle.rpm) * (clamp === "ceiling" ? 1 : -1);
    return beyondRpm >= 0 ? dialled : "dialled S does not match the rpm";
  }
  const reported = isTold
    ? Math.round(facts.programRpm * RPM_PER_REV_MIN)
    : mulDiv(spindle.rpm, 100 * RPM_PER_REV_MIN, percent);
  if (reported <= 0 || reported > RANGES.programRpm.most) return "the reported S makes no sense";
  if (dialled === 0) return reported as Rpm;
  if (isRpmExpected(rpmAt(reported as Rpm, percent), rpmAt(dialled, percent), 1)) return dialled;
  return `machine runs S${formatScaled(reported, RPM_PER_REV_MIN, 0)}, not S${formatScaled(dialled, RPM_PER_REV_MIN, 0)}`;
}
