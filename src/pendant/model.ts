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
    this.replan();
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
    const { settings, planning, nowMs } = this;
    const before: Record<string, unknown> = {};
    for (const key of Object.keys(patch)) before[key] = settings[key as keyof Settings];
    Object.assign(settings, patch);
    planning.update();
    if (this.operation.isArmed && !planning.plan.ok) {
      this.notices.flash(planning.plan.reason, nowMs);
      Object.assign(settings, before);
      planning.update();
    }
    this.store.markChanged(nowMs);
    this.adoptPlan();
  }

  replan(): void {
    this.planning.update();
    this.adoptPlan();
  }

  /** Replans if a push, an overheard setting or a detected dialect has changed what the plan rests on. */
  replanIfStale(): void {
    const { facts, dialect } = this.link.controller;
    const isFresh = this.seenStoreRevision === this.store.revision && this.seenFactsRevision === facts.revision;
    if (!isFresh || this.seenDialect !== dialect.current) this.replan();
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
    const { facts, dialect, spindle } = this.link.controller;
    const chosen = this.options.dialect ?? this.settings.dialect;
    dialect.choose(chosen === "auto" ? "unknown" : chosen);
    spindle.rampRpmPerS = this.settings.spindleRampRpmPerS;
    this.channel.isOwn = this.settings.channel === "own";
    this.seenStoreRevision = this.store.revision;
    this.seenFactsRevision = facts.revision;
    this.seenDialect = dialect.current;
    this.operation.follow(this.nowMs);
  }
}
