import { Jogger } from "../link/jog.js";
import { type Fault, Link, type LinkListener } from "../link/link.js";
import { OwnChannel } from "../link/own-channel.js";
import type { Report } from "../link/report.js";
import { Operation } from "./arming/operation.js";
import { Notices } from "./notices.js";
import { Planning } from "./planning.js";
import type { ClockPort, Ports } from "./ports.js";
import type { Settings } from "./settings.js";
import { Store } from "./storage/store.js";

export interface PendantOptions {
  /** Shown by the self-test. */
  restartReason?: string;
  /** Stands in for Setup's choice, without being stored. */
  dialect?: Settings["dialect"];
}

/** Writes the patch into the settings, and returns the patch that undoes it. */
function exchange(settings: Settings, patch: Partial<Settings>): Partial<Settings> {
  const before: Record<string, unknown> = {};
  for (const key of Object.keys(patch)) before[key] = settings[key as keyof Settings];
  Object.assign(settings, patch);
  return before;
}

/** Everything that the pendant knows. Pages read it, and act through it. */
export class Model implements LinkListener {
  readonly store: Store;
  readonly settings: Settings;
  readonly link: Link;
  readonly channel: OwnChannel;
  readonly jogger: Jogger;
  readonly planning: Planning;
  readonly operation: Operation;
  readonly notices = new Notices();
  /** Milliseconds since boot. Unlike the clock's, they never wrap. */
  nowMs = 0;
  private readonly clock: ClockPort;
  private clockMs: number;
  private seenStoreRevision = 0;
  private seenFactsRevision = 0;
  private seenDialect = "";

  constructor(
    ports: Ports,
    readonly options: PendantOptions,
  ) {
    this.clock = ports.clock;
    this.clockMs = ports.clock.nowMs();
    this.store = new Store(ports.storage);
    this.settings = this.store.settings;
    this.link = new Link(ports.controller, this);
    this.channel = new OwnChannel(ports.controller, this.link.controller);
    this.jogger = new Jogger(ports.controller, this.link.controller, this.channel);
    this.planning = new Planning(this.store, this.link.controller.facts);
    this.operation = new Operation(this.link, this.planning, this.settings, this.notices);
    this.adoptPlan();
  }

  /** Writing flash stalls the processor for longer than the UART can wait. */
  get mayWriteFlash(): boolean {
    const state = this.link.controller.state.latest;
    const isBusy = state === "Run" || state === "Jog" || state === "Hold" || state === "Home" || state === "Door";
    return !isBusy && !this.operation.isArmed && this.link.overrides.areSettled;
  }

  readClock(): number {
    const clockMs = this.clock.nowMs();
    this.nowMs += (clockMs - this.clockMs) | 0;
    this.clockMs = clockMs;
    return this.nowMs;
  }

  /** Changes settings. While armed, a change that would make the cut impossible is refused. */
  edit(patch: Partial<Settings>): void {
    const before = exchange(this.settings, patch);
    this.planning.update();
    if (this.operation.isArmed && !this.planning.plan.ok) {
      this.notices.flash(this.planning.plan.reason, this.nowMs);
      exchange(this.settings, before);
      this.planning.update();
    }
    this.store.markChanged(this.nowMs);
    this.adoptPlan();
  }

  /** A trim that would make the cut impossible is ignored. */
  trim(key: "speedTrimPercent" | "chipTrimPercent", percent: number): void {
    const planning = this.planning;
    const before = planning[key];
    planning[key] = percent;
    planning.update();
    if (!planning.plan.ok) {
      planning[key] = before;
      planning.update();
    }
    this.adoptPlan();
  }

  /** Replans, and says so, if a push, an overheard setting or a detected dialect has changed what the plan rests on. */
  replanIfStale(): boolean {
    const controller = this.link.controller;
    const isFresh =
      this.seenStoreRevision === this.store.revision &&
      this.seenFactsRevision === controller.facts.revision &&
      this.seenDialect === controller.dialect.current;
    if (isFresh) return false;
    this.planning.update();
    this.adoptPlan();
    return true;
  }

  /** Sends any jog or query that is due, and passes on what the controller refused. */
  stepOwnChannel(nowMs: number): void {
    const channel = this.channel;
    this.jogger.step(nowMs);
    channel.step(nowMs);
    if (!channel.error) return;
    this.notices.flash(`Controller refused: ${channel.error}`, nowMs);
    channel.error = "";
  }

  /** One slice of saving; true when it did work. */
  stepSaving(nowMs: number): boolean {
    return this.store.hasWork(nowMs) && this.store.step(nowMs, this.mayWriteFlash);
  }

  onReport(report: Report, nowMs: number): void {
    this.operation.onReport(report, nowMs);
  }

  onFault(fault: Fault, wasMoving: boolean): void {
    this.operation.onFault(fault, wasMoving, this.nowMs);
  }

  onReply(line: string): void {
    this.channel.onReply(line);
  }

  private adoptPlan(): void {
    this.applyLinkSettings();
    this.operation.follow(this.nowMs);
  }

  private applyLinkSettings(): void {
    const { facts, dialect, spindle } = this.link.controller;
    const chosen = this.options.dialect ?? this.settings.dialect;
    dialect.choose(chosen === "auto" ? "unknown" : chosen);
    spindle.rampRpmPerS = this.settings.spindleRampRpmPerS;
    this.channel.isOwn = this.settings.channel === "own";
    this.seenStoreRevision = this.store.revision;
    this.seenFactsRevision = facts.revision;
    this.seenDialect = dialect.current;
  }
}
