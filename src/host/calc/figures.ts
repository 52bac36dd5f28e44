/** A calculation in plain metric numbers: what `cusp calc --json` prints. */
import { allAdviceFor } from "../../cut/advice.js";
import type { Cut, Limit, Plan } from "../../cut/cut.js";
import { engage, isHelical } from "../../cut/engagement.js";
import { outcomeAt } from "../../cut/outcome.js";
import {
  catalogueInsertThinning,
  catalogueLeadThinning,
  catalogueSideThinning,
  catalogueWideThinning,
} from "../../kernels/catalogue.js";
import { bestHelicalDepth, largestHelicalCutter, smallestHelicalCutter } from "../../kernels/circular.js";
import { chipAtFeedPerTooth, feedPerToothForChip } from "../../kernels/thinning.js";
import {
  type Angle,
  FEED_PER_MM_MIN,
  LENGTH_PER_MM,
  type Length,
  POWER_PER_KW,
  RATIO_ONE,
  type Ratio,
  REMOVAL_PER_CM3_MIN,
  RPM_PER_REV_MIN,
  SPEED_PER_M_MIN,
} from "../../kernels/units.js";
import type { Calculation } from "./request.js";
import { quantityWriter } from "./writer.js";

export interface CatalogueFigure {
  formula: string;
  /** What the short form makes of the planned feed per tooth. */
  meanChipMm: number;
  /** In mean mode, the feed per tooth that the short form asks for. */
  feedPerToothMm?: number;
}

export interface Figures {
  effectiveDiameterMm: number;
  rpm: number;
  feedMmMin: number;
  feedPerToothMm: number;
  axialThinning: number;
  radialThinning: number;
  stepoverMm: number;
  cuspMm: number;
  removalCm3Min: number;
  warnings: string[];
  advice: string[];
  limits: readonly Limit[];
  idealRpm: number;
  idealFeedMmMin: number;
  speedMMin: number;
  chipMm: number;
  feedPerRevolutionMm: number;
  powerKw: number | null;
  meanChipMm: number;
  catalogue: CatalogueFigure[];
  helical: { smallestCutterMm: number; largestCutterMm: number; bestDepthMm: number } | null;
}

const WHOLE = RATIO_ONE as Ratio;

/** The short forms that hold for this cut, each with its factor on feed per tooth. */
function catalogueForms(cut: Cut, { effectiveDiameter, stepover }: Plan): [string, Ratio][] {
  if (cut.shape === "round-insert") {
    const insert = cut.insertDiameter as Length;
    return 10 * cut.depth < 3 * insert ? [["fz·√(ap/d)", catalogueInsertThinning(insert, cut.depth)]] : [];
  }
  if (cut.shape === "face") {
    const lead = cut.lead as Angle;
    if (2 * stepover >= cut.diameter) return [["fz·sin κ", catalogueWideThinning(lead)]];
    if (4 * stepover > effectiveDiameter) return [];
    return [["fz·√(ae/D)·sin κ", catalogueLeadThinning(effectiveDiameter, stepover, lead)]];
  }
  // The side form knows nothing of a rounded edge, so it holds only once the full diameter cuts.
  const cornerRadius = cut.shape === "ball" ? cut.diameter / 2 : (cut.cornerRadius ?? 0);
  if (cut.depth < cornerRadius || 10 * stepover >= 3 * cut.diameter) return [];
  return [["fz·√(ae/D)", catalogueSideThinning(cut.diameter, stepover)]];
}

function limitWarning(limit: Limit, { plan, limits, units }: Calculation): string {
  const write = quantityWriter(units);
  const rpm = (value = 0) => write.rpm(value / RPM_PER_REV_MIN);
  switch (limit) {
    case "min-rpm":
      return plan.idealRpm < plan.rpm
        ? `min-rpm: held at ${rpm(plan.rpm)}; the cut asks for ${rpm(plan.idealRpm)}`
        : `min-rpm: held at ${rpm(plan.rpm)}, so the chip is thinned to save power`;
    case "max-rpm":
      return `max-rpm: held at ${rpm(plan.rpm)}; the cut asks for ${rpm(plan.idealRpm)}`;
    case "max-feed":
      return `max-feed: capped at ${write.feed((limits.maxFeed ?? 0) / FEED_PER_MM_MIN)}, so the chip is under target`;
    case "max-power":
      return `max-power: slowed to stay within ${write.power(plan.power / POWER_PER_KW)}`;
    case "range":
      return "range: a figure is beyond what its unit can hold and was capped; check the cut";
  }
}

/** The exact mean chip at the planned feed per tooth, whatever the target was. */
function meanChip(cut: Cut, plan: Plan): Length {
  const { axial, radial } = engage({ ...cut, chipMode: "mean", path: "straight" });
  return chipAtFeedPerTooth(plan.feedPerTooth, axial, radial);
}

function helicalFigures(cut: Cut): Figures["helical"] {
  if (!isHelical(cut)) return null;
  const bore = cut.pathDiameter as Length;
  const insert = cut.insertDiameter as Length;
  return {
    smallestCutterMm: smallestHelicalCutter(bore) / LENGTH_PER_MM,
    largestCutterMm: largestHelicalCutter(bore, insert) / LENGTH_PER_MM,
    bestDepthMm: bestHelicalDepth(insert) / LENGTH_PER_MM,
  };
}

export function figuresOf(calculation: Calculation): Figures {
  const { cut, plan, units } = calculation;
  const { warnings, tips } = allAdviceFor(cut, plan, units);
  const reached = outcomeAt(cut, plan, plan.rpm, plan.feed);
  const feedPerToothMm = plan.feedPerTooth / LENGTH_PER_MM;
  const plansMean = cut.chipMode === "mean" && !isHelical(cut);
  const unlimited = plan.limits.length === 0;
  return {
    effectiveDiameterMm: plan.effectiveDiameter / LENGTH_PER_MM,
    rpm: plan.rpm / RPM_PER_REV_MIN,
    feedMmMin: plan.feed / FEED_PER_MM_MIN,
    feedPerToothMm,
    axialThinning: plan.axialThinning / RATIO_ONE,
    radialThinning: plan.radialThinning / RATIO_ONE,
    stepoverMm: plan.stepover / LENGTH_PER_MM,
    cuspMm: plan.cusp / LENGTH_PER_MM,
    removalCm3Min: plan.removalRate / REMOVAL_PER_CM3_MIN,
    warnings: [...plan.limits.map((limit) => limitWarning(limit, calculation)), ...warnings],
    advice: tips,
    limits: plan.limits,
    idealRpm: plan.idealRpm / RPM_PER_REV_MIN,
    idealFeedMmMin: plan.idealFeed / FEED_PER_MM_MIN,
    speedMMin: (unlimited ? cut.speed : reached.speed) / SPEED_PER_M_MIN,
    chipMm: chipAtFeedPerTooth(plan.feedPerTooth, plan.axialThinning, plan.radialThinning) / LENGTH_PER_MM,
    feedPerRevolutionMm: reached.feedPerRevolution / LENGTH_PER_MM,
    powerKw: cut.force ? plan.power / POWER_PER_KW : null,
    meanChipMm: meanChip(cut, plan) / LENGTH_PER_MM,
    catalogue: catalogueForms(cut, plan).map(([formula, factor]) => ({
      formula,
      meanChipMm: chipAtFeedPerTooth(plan.feedPerTooth, factor, WHOLE) / LENGTH_PER_MM,
      ...(plansMean && { feedPerToothMm: feedPerToothForChip(cut.chip, factor, WHOLE) / LENGTH_PER_MM }),
    })),
    helical: helicalFigures(cut),
  };
}
