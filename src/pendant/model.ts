import { Jogger } from "../link/jog.js";
import { type Fault, Link, type LinkListener } from "../link/link.js";
import { OwnChannel } from "../link/own-channel.js";
import type { Report } from "../link/report.js";
import { Operation } from "./arming/operation.js";
import { Inbox } from "./inbox.js";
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
  readonly inbox: Inbox;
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
  /** Of the operator's changes since the last plan, the latest first. */
  private readonly undos: (() => void)[] = [];

  constructor(
    ports: Ports,
    readonly options: PendantOptions,
  ) {
    this.clock = ports.clock;
    this.clockMs = ports.clock.nowMs();
    this.store = new Store(ports.storage);
    this.settings = this.store.settings;
    this.inbox = new Inbox(ports.controller);
    this.link = new Link(this.inbox, this);
    this.channel = new OwnChannel(ports.controller, this.link.controller);
    this.jogger = new Jogger(ports.controller, this.link.controller, this.channel);
    this.planning = new Planning(this.store, this.link.controller.facts);
    this.operation = new Operation(this.link, this.planning, this.settings, this.notices);
    this.applyLinkSettings();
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

  /** Changes settings. The plan follows at the next `replanIfStale`. */
  edit(patch: Partial<Settings>): void {
    this.change(this.settings, patch);
    this.store.markChanged(this.nowMs);
  }

  trim(patch: Partial<Pick<Planning, "speedTrimPercent" | "chipTrimPercent">>): void {
    this.change(this.planning, patch);
  }

  /**
   * Replans, and says so, if the operator, a push, an overheard setting or a detected dialect has changed what the plan
   * rests on. It is the deepest call that the pendant makes, so it is made from the top of a tick.
   */
  replanIfStale(): boolean {
    const planning = this.planning;
    const controller = this.link.controller;
    const isFresh =
      !planning.isStale &&
      this.seenStoreRevision === this.store.revision &&
      this.seenFactsRevision === controller.facts.revision &&
      this.seenDialect === controller.dialect.current;
    if (isFresh) return false;
    this.inbox.drain();
    planning.update();
    if (this.refuseImpossibleChange()) planning.update();
    this.inbox.drain();
    this.applyLinkSettings();
    this.operation.follow(this.nowMs);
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
    if (!this.store.hasWork(nowMs)) return false;
    this.inbox.drain();
    return this.store.step(nowMs, this.mayWriteFlash);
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

  private change<Target extends object>(target: Target, patch: Partial<Target>): void {
    const before: Partial<Target> = {};
    for (const key of Object.keys(patch) as (keyof Target)[]) before[key] = target[key];
    Object.assign(target, patch);
    this.undos.unshift(() => Object.assign(target, before));
    this.planning.isStale = true;
  }

  /** While armed, the operator's change is undone if it has made the cut impossible. True when it was. */
  private refuseImpossibleChange(): boolean {
    const { plan } = this.planning;
    const undos = this.undos.splice(0);
    if (plan.ok || !this.operation.isArmed || undos.length === 0) return false;
    this.notices.flash(plan.reason, this.nowMs);
    for (const undo of undos) undo();
    return true;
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
