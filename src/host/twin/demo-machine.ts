import type { SerialPort } from "../../pendant/ports.js";
import { type MachineSnapshot, type VirtualDialect, VirtualMachine } from "../virtual/machine.js";
import { type SampleJobOptions, sampleJob } from "../virtual/sample-job.js";
import { VirtualSender } from "../virtual/sender.js";

/** The built-in virtual machine, with a sender that streams the sample job to it. */
export class DemoMachine {
  private readonly machine: VirtualMachine;
  private sender: VirtualSender | undefined;

  constructor(
    dialect: VirtualDialect,
    private readonly job: SampleJobOptions,
  ) {
    this.machine = new VirtualMachine({ dialect });
  }

  get pendantPort(): SerialPort {
    return this.machine.port("pendant");
  }

  get isJobRunning(): boolean {
    return this.sender !== undefined && !this.sender.done;
  }

  startJob(): void {
    if (this.isJobRunning) return;
    const port = this.machine.port("sender");
    // The sender would take an old banner for a reset in the middle of its job.
    port.read();
    this.sender = new VirtualSender(port, sampleJob(this.job));
  }

  stopJob(): void {
    this.sender = undefined;
    this.machine.powerCycle();
  }

  advance(ms: number): void {
    this.machine.advance(ms);
    if (this.sender) this.sender.advance(ms);
    else this.machine.port("sender").read();
  }

  snapshot(): MachineSnapshot {
    return this.machine.snapshot();
  }
}
