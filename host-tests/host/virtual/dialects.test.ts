/** Each controller's own habits that no recording covers. They come from reading its source. */
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { bench, cutting } from "./bench.js";

const test = suite("virtual dialects");

test("Grbl: both ports are one UART, so a pendant's line lands inside the sender's", () => {
  const { machine, sender, pendant } = bench();
  sender("G0 X1");
  assert.is(pendant("$G\n"), "error:1\n");
  assert.is(machine.port("sender").read(), "error:1\r\n");
});

test("Grbl: two queries at once get one report, and CR LF gets two answers", () => {
  const { sender } = bench();
  assert.is(sender("??").match(/</g)?.length, 1);
  assert.is(sender("G90\r\n"), "ok\nok\n");
});

test("Grbl: the 129th waiting byte is dropped without a word", () => {
  const { sender } = bench();
  sender("G4 P1\n");
  assert.is(sender("\n".repeat(140), 1100), "ok\n".repeat(1 + 128));
});

test("Grbl: with a full planner, feed steps 2 ms apart merge and steps 5 ms apart do not", () => {
  const stepsTaken = (gapMs: number) => {
    const { sender, now } = bench();
    sender(`G91 G1 F100\n${"X9\n".repeat(20)}`, 100);
    for (let step = 0; step < 40; step++) sender("\x93", gapMs);
    sender("");
    return now().feedOverride - 100;
  };
  assert.ok(stepsTaken(2) >= 31 && stepsTaken(2) <= 35, `${stepsTaken(2)}`);
  assert.is(stepsTaken(5), 40);
});

test("Grbl: M3 S0 has no A:, and other controllers' bytes do nothing", () => {
  const { sender } = bench();
  sender("M3 S0\n?");
  assert.match(sender("?"), /Ov:100,100,100>/);
  assert.is(sender("\x80\x83\x87\x8b\x8c"), "");
});

test("Grbl: a second 0x85 just after a cancelled jog has stopped leaves it Idle and deaf to lines, until ~", () => {
  const cancelTwice = (afterRestMs: number, settings = {}) => {
    const rig = bench({ settings });
    rig.sender("$J=G91 X50 F2000\n", 500);
    rig.sender("\x85", 1);
    while (rig.now().state === "Jog") rig.sender("", 1);
    rig.sender("", afterRestMs);
    return { ...rig, answer: rig.sender("\x85G4 P0\n", 500) };
  };
  assert.equal(
    [10, 60].map((ms) => cancelTwice(ms).answer),
    ["ok\n", "ok\n"],
  );
  assert.is(cancelTwice(35, { 1: 255 }).answer, "ok\n");
  const { answer, sender } = cancelTwice(35);
  assert.is(answer, "");
  assert.match(sender("?"), "<Idle|");
  assert.is(sender("~"), "ok\n");
});

test("grblHAL: $10 can hide FS: and Ov:", () => {
  const { pendant } = cutting({ dialect: "grblhal", settings: { 10: 511 - 8 - 64 } });
  pendant("\x91");
  const reports = pendant("?".repeat(25));
  assert.is(reports.match(/<Run/g)?.length, 25);
  assert.not.match(reports, /FS:|Ov:/);
});

test("grblHAL: 0x85 from the MPG port throws away the sender's half-received line", () => {
  const { sender, pendant, now } = bench({ dialect: "grblhal" });
  sender("G0 X1");
  pendant("\x85");
  assert.is(sender("0\n"), "error:1\n");
  assert.is(now().sideEffects, 1);
});

test("grblHAL: MPG mode lets the pendant jog, and shuts the sender out until it is handed back", () => {
  const { sender, pendant, now } = bench({ dialect: "grblhal" });
  assert.is(pendant("$J=G91 X1 F1000\n"), "");
  assert.match(pendant("\x8b"), "MPG:1");
  assert.is(sender("G0 Y1\n?"), "");
  assert.is(pendant("$J=G91 X1 F1000\n", 500), "ok\n");
  assert.equal(now().positionMm, [1, 0, 0]);
  assert.match(pendant("\x8b"), "MPG:0");
  assert.is(sender("G90\r\n"), "ok\n");
});

test("grblHAL: $481 waits for a restart, and 0x8C switches the reports off", () => {
  const { machine, sender, pendant } = bench({ dialect: "grblhal" });
  assert.is(sender("$481=100\n", 500), "ok\n");
  machine.powerCycle();
  assert.is(pendant("", 550).match(/<Idle/g)?.length, 5);
  assert.is(pendant("\x8c", 500), "");
});

test("grblHAL: the rest of an M6 line waits for the operator", () => {
  const { sender, now } = bench({ dialect: "grblhal" });
  sender("T2 M6 M3 S9000 G0 X1\n", 500);
  assert.equal([now().state, now().tool, now().spindleOn, now().positionMm[0]], ["Tool", 0, false, 0]);
  sender("~", 500);
  assert.equal([now().state, now().tool, now().spindleOn, now().positionMm[0]], ["Idle", 2, true, 1]);
});

test("grblHAL: M49 in a cut drops the feed override at once, and the spindle's after the queued moves", () => {
  const { sender, pendant } = bench({ dialect: "grblhal" });
  sender("\x91\x9aM3 S10000\nG1 X40 F1000\nM49\n", 1000);
  assert.match(pendant("?\x83"), /FS:1000,11000.*\n.* M50 T0/);
  assert.is(sender("", 2000), "ok\n");
  assert.match(pendant("?\x83"), /FS:0,10000.*\n.* M50 M51 T0/);
});

test("grblHAL: 0x19 stops the job, and 0x03 resets", () => {
  const { pendant, now } = cutting({ dialect: "grblhal" });
  pendant("\x19");
  assert.equal([now().state, now().spindleOn], ["Idle", false]);
  assert.match(pendant("\x03"), "GrblHAL");
});

test("grblHAL keypad: seven keys a pass, no 0x83 or 0x87, letters are commands, no overrides in Alarm", () => {
  const { machine, pendant, now } = cutting({ dialect: "grblhal", grblhalPort: "keypad" });
  pendant("\x93".repeat(12));
  assert.is(now().feedOverride, 107);
  assert.match(pendant("?"), "Ov:107,100,100");
  assert.is(pendant("\x83\x87"), "");
  pendant("$I\n");
  assert.equal([now().feedOverride, now().sideEffects], [100, 1]);
  machine.triggerAlarm(4);
  pendant("\x91");
  assert.is(now().feedOverride, 100);
  pendant("X");
  assert.is(now().state, "Idle");
});

test("FluidNC: a report ends in CR LF on USB, as Grbl's does, and in a bare LF on a uart_channel", () => {
  const { machine } = bench({ dialect: "fluidnc" });
  const ports = [machine.port("sender"), machine.port("pendant")];
  for (const port of ports) port.write("?");
  machine.advance(20);
  assert.equal(
    ports.map((port) => port.read().split(">").pop()),
    ["\r\n", "\n"],
  );
});

test("FluidNC: 0x87 runs macro 0", () => {
  const { machine, pendant, now } = bench({ dialect: "fluidnc", macros: ["M3 S5000&G0 X2"] });
  machine.port("sender").read();
  assert.is(pendant("\x87", 500) + machine.port("sender").read(), "");
  assert.equal([now().spindleOn, now().positionMm[0], now().sideEffects], [true, 2, 1]);
});

test("FluidNC: the spindle stops at its limit while the report goes past it", () => {
  const { pendant, now } = cutting({ dialect: "fluidnc", maxRpm: 12000 });
  pendant("\x9a".repeat(5));
  assert.match(pendant("?"), "FS:1000,15000");
  assert.is(now().commandedRpm, 12000);
});

test("FluidNC 3.9.9: a burst crowds out a hold, and a spindle override does not bring Ov: forward", () => {
  const { pendant, now } = cutting({ dialect: "fluidnc", fluidncVersion: "3.9.9" });
  pendant("??");
  pendant(`${"\x9c".repeat(12)}!`);
  assert.equal([now().spindleOverride, now().state], [110, "Run"]);
  assert.not.match(pendant("?".repeat(19)), "Ov:");
  assert.match(pendant("?"), "Ov:100,100,110");
});

test("FluidNC: auto-reports wait for a first byte, and a decoding error mutes them until the next", () => {
  const { pendant } = cutting({ dialect: "fluidnc", autoReportMs: 100 });
  const reportsAfter = (bytes: string) => pendant(bytes, 450).match(/</g)?.length ?? 0;
  assert.equal(["", "\x99", "\xc2?"].map(reportsAfter), [0, 5, 0]);
  assert.is(reportsAfter("\x99"), 5);
});

test("FluidNC: a control character turns echo on, and Ctrl-L turns it off", () => {
  const { pendant } = bench({ dialect: "fluidnc" });
  assert.is(pendant("\x03G90\n"), "G90\nok\n");
  assert.is(pendant("\x0cG90\n"), "ok\n");
});

test.run();
