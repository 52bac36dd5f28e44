/** The one word and the one line that tell the operator how things stand. */
import { adviceFor, limitName } from "../cut/advice.js";
import type { Outcome, Plan } from "../cut/cut.js";
import { outcomeAt } from "../cut/outcome.js";
import type { OverridePlan } from "../cut/overrides.js";
import { type Feed, RPM_PER_REV_MIN, type Rpm } from "../kernels/units.js";
import { isNear } from "./arming/feed-watch.js";
import type { Model } from "./model.js";
import { DISARMED_BY_HAND } from "./notices.js";
import { programText } from "./text.js";

export type Status = "offline" | "disarmed" | "settling" | "limited" | "armed";

export interface Message {
  text: string;
  tone: "alert" | "caution" | "plain";
}

/** A feed that is not the job's usual one may be a rapid, and earns no advice until it has lasted this long. */
const UNUSUAL_FEED_MS = 4000;
const FASTEST_RPM = 1_000_000;

export function statusOf({ link, operation }: Model): Status {
  if (!link.isConnected) return "offline";
  if (!operation.target) return "disarmed";
  if (!link.overrides.areSettled) return "settling";
  return operation.target.limit ? "limited" : "armed";
}

/** The reported rpm, or 0 with the spindle off. */
export function liveRpm({ link }: Model): Rpm {
  const { isOn, rpm } = link.controller.spindle;
  return (isOn && rpm > 0 && rpm < FASTEST_RPM ? rpm * RPM_PER_REV_MIN : 0) as Rpm;
}

/** The most urgent line. `pageHint` is what the page in view has to say. */
export function messageOf(model: Model, pageHint: string): Message {
  const { link, notices, operation, store } = model;
  const { plan } = model.planning;
  const flash = notices.flashAt(model.nowMs);
  if (flash) return { text: flash, tone: "caution" };
  if (!plan.ok) return { text: plan.reason, tone: "alert" };
  if (notices.reason) return { text: notices.reason, tone: notices.reason === DISARMED_BY_HAND ? "plain" : "alert" };
  const caution = operation.target ? armedCaution(model, plan, operation.target) : store.notice;
  if (caution) return { text: caution, tone: "caution" };
  if (pageHint) return { text: pageHint, tone: "plain" };
  if (!link.isConnected) return { text: "No link: check the cable and the baud rate", tone: "alert" };
  if (!link.overrides.areKnown) return { text: "Waiting for an override report (Ov:)", tone: "caution" };
  if (plan.limits.length > 0)
    return { text: limitText(`At ${limitName(plan.limits[0])}`, model, plan), tone: "caution" };
  const advice =
    toolOffer(model) || adviceFor(model.planning.cut, plan, steadyOutcome(model, plan), model.settings.units);
  return { text: advice || routineText(model), tone: "plain" };
}

function routineText({ link, operation, nowMs }: Model): string {
  const { overrides, controller } = link;
  if (!operation.isArmed)
    return controller.spindle.isOn ? "Press ARM to run at this plan" : "Start the job, then press ARM";
  const isRamping = !overrides.feed.isSettled && nowMs < controller.spindle.rampEndsAtMs;
  return isRamping ? "Feed waits for the spindle to come up to speed" : "Following the knobs. ARM returns to 100%";
}

function limitText(name: string, model: Model, plan: Plan): string {
  return `${name} limit: ${programText(plan, model.settings)}`;
}

function armedCaution(model: Model, plan: Plan, target: OverridePlan): string {
  const { link, operation } = model;
  const { limit, excess } = target;
  if (!link.overrides.spindle.isSettled && !link.maySpindleMove) return "The spindle waits for the hold to end";
  if (excess)
    return `Too fast even at ${excess === "feed" ? target.feedPercent : target.spindlePercent}%: ${programText(plan, model.settings)}`;
  if (limit === "spindle-override" && operation.lacksMaxRpm) return "Set max rpm in Setup to raise the spindle";
  if (limit === "spindle-override") return limitText(`Spindle at ${target.spindlePercent}%`, model, plan);
  if (limit === "feed-override") return limitText(`Feed at ${target.feedPercent}%`, model, plan);
  if (limit) return limitText(`At ${limitName(limit)}`, model, plan);
  return target.feed === 0 ? "No F: feed follows the spindle. Dial F or re-arm" : "";
}

/** The library tool that the controller says it has, if that is not the one picked. -1 for none. */
export function offeredToolIndex({ link, store, settings }: Model): number {
  const { tool, facts } = link.controller;
  const number = tool.value > 0 ? tool.value : facts.selectedTool;
  return number > 0 && number !== settings.toolNumber ? store.indexOfTool(number) : -1;
}

function toolOffer(model: Model): string {
  const index = model.operation.isArmed ? -1 : offeredToolIndex(model);
  return index < 0 ? "" : `Controller has T${model.store.toolAt(index).number}: push on Setup's Tool row`;
}

function steadyOutcome(model: Model, plan: Plan): Outcome | undefined {
  const watch = model.operation.feedWatch;
  if (!watch.isSteady || watch.isAtRapidRate || !model.link.overrides.areSettled || liveRpm(model) === 0)
    return undefined;
  if (watch.ageMs < UNUSUAL_FEED_MS && !isNear(watch.programFeed, watch.proposal)) return undefined;
  return outcomeAt(model.planning.cut, plan, liveRpm(model), watch.plateau as Feed);
}
