import { suite } from "uvu";
import * as assert from "uvu/assert";
import { type MachineSnapshot, VirtualMachine } from "../../../src/host/virtual/machine.js";
import { sampleJob } from "../../../src/host/virtual/sample-job.js";
import { VirtualSender } from "../../../src/host/virtual/sender.js";
import { DIALECTS } from "./bench.js";

const test = suite("virtual sender and sample job");

/** Returns a snapshot for every 5 ms. */
function run(machine: VirtualMachine, sender: VirtualSender, ms: number): MachineSnapshot[] {
  return Array.from({ length: ms / 5 }, () => {
    sender.advance(5);
    machine.advance(5);
    return machine.snapshot();
  });
}

test("it keeps at most 128 bytes unanswered, reads split replies, and polls on time", () => {
  let sent = "";
  const replies = ["", "o", "k\r\n<Idle>\r\nerr", "or:20\r\n"];
  const port = {
    read: () => replies.shift() ?? "",
    write(bytes: string) {
      sent += bytes;
      return true;
    },
  };
  const sender = new VirtualSender(port, Array(20).fill("G1 X100.000 Y10"), { pollMs: 100 });
  const linesAfterEachStep = [1, 2, 3, 4].map(() => {
    sender.advance(50);
    return sender.linesSent;
  });
  assert.equal(linesAfterEachStep, [8, 8, 9, 10]);
  assert.equal([sender.oks, sender.errors, sender.done, sent.match(/\?/g)?.length], [1, 1, false, 2]);
});

test("it counts errors and carries on, and notices an answer that is not its own", () => {
  const machine = new VirtualMachine();
  const sender = new VirtualSender(machine.port("sender"), ["G0 X1", "G96", "G0 X2", "G4 P0"]);
  run(machine, sender, 1000);
  assert.equal([sender.done, sender.oks, sender.errors, machine.snapshot().positionMm[0]], [true, 3, 1, 2]);
  machine.port("pendant").write("\n");
  run(machine, sender, 20);
  assert.is(sender.strayAnswers, 1);
});

for (const dialect of DIALECTS) {
  test(`${dialect}: a reset or an alarm ends the job, and the spindle stays off`, () => {
    for (const upset of ["powerCycle", "triggerAlarm"] as const) {
      const machine = new VirtualMachine({ dialect });
      const sender = new VirtualSender(machine.port("sender"), sampleJob());
      run(machine, sender, 1000);
      machine[upset]();
      assert.ok(run(machine, sender, 1000).every((now) => now.feedMmMin === 0 && !now.spindleOn));
      assert.equal([sender.done, sender.aborted], [true, true]);
    }
  });

  test(`${dialect}: the sample job cuts steadily within a second, with a rapid and a plunge now and then`, () => {
    const machine = new VirtualMachine({ dialect });
    const sender = new VirtualSender(machine.port("sender"), sampleJob());
    const history = run(machine, sender, 60000).slice(200);
    const share = (holds: (now: MachineSnapshot) => boolean) => history.filter(holds).length / history.length;
    assert.ok(history.slice(0, 1200).every((now) => now.feedMmMin === 1000));
    assert.ok(history.every((now) => now.state === "Run" && now.actualRpm === 10000));
    assert.ok(share((now) => now.feedMmMin === 1000) > 0.8);
    assert.ok(share((now) => now.isRapid && now.feedMmMin >= 3000) > 0.02);
    assert.ok(share((now) => now.feedMmMin === 300) > 0.005);
    assert.is(sender.errors, 0);
  });
}

test("the sample job takes its speeds, never ends, stays on the table and can be run again", () => {
  const job = sampleJob({ rpm: 955, feedMmMin: 500.38 });
  const lines = job[Symbol.iterator]();
  const text = Array.from({ length: 10000 }, () => lines.next().value).join("\n");
  assert.equal([...new Set(text.match(/[MSF][\d.]+/g))], ["M3", "S955", "F150.114", "F500.38"]);
  assert.is(Math.max(...Array.from(text.matchAll(/Y(\d+)/g), (match) => Number(match[1]))), 59);
  assert.is(job[Symbol.iterator]().next().value, "G21 G90 G94");
  assert.throws(() => sampleJob({ feedMmMin: 0 }), /feedMmMin must be above zero/);
});

test.run();
