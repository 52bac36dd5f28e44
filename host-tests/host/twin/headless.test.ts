import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { VirtualMachine } from "../../../src/host/virtual/machine.js";
import { cusp, scratchFolder, startCusp } from "../../support/cli.js";
import { overhear } from "../bridge/support.js";
import { plugIn } from "../serial/pty.js";
import { until } from "../serial/until.js";

const BALL = [
  "set diameter 6mm",
  "set doc 0,5",
  "set stepover 1",
  "set flutes 2",
  "set speed 150 m/min",
  "set chip 0.03",
];

function headless(lines, ...words) {
  return cusp(["run", "--headless", ...words], { input: lines.join("\r\n") });
}

function states(lines, ...words) {
  const { stdout, stderr, status } = headless(lines, ...words);
  assert.equal([stderr, status], ["", 0]);
  return stdout.trim().split("\n").map(JSON.parse);
}

const summary = ({ armed, connected, spindleOverride, feedOverride }) => [
  armed,
  connected,
  spindleOverride,
  feedOverride,
];

function assertRefused({ status, stderr }, cause) {
  assert.equal([status, stderr.trim().split("\n").length], [2, 1], stderr);
  assert.match(stderr, cause);
}

test("it arms, follows a knob and returns to 100%", () => {
  const lines = [
    ...BALL,
    "",
    "# comment",
    "state",
    "press ARM",
    "wait 3000",
    "state",
    "turn doc 5",
    "wait 3000",
    "state",
  ];
  assert.equal(states([...lines, "press arm", "wait 3000", "state"]).map(summary), [
    [false, true, 100, 100],
    [true, true, 144, 170],
    [true, true, 107, 103],
    [false, true, 100, 100],
  ]);
});

test("the worked example names its limit", () => {
  const cut = ["diameter 2in", "doc 1/8in", "stepover 1/8in", "flutes 1", "speed 500sfm", "chip 0.01in"];
  const [state] = states([...cut.map((line) => `set ${line}`), "press arm", "wait 4000", "state"], "--job-rpm", "955");
  assert.equal(summary(state), [true, true, 200, 149]);
  assert.match(state.message, "Spindle at 200% limit");
});

test("a long press of HOLD resumes", () => {
  const lines = [...BALL, "press arm", "wait 3000", "press hold", "wait 1000", "set speed 120", "wait 2000", "state"];
  const spindles = states([...lines, "long-press hold", "wait 3000", "state"]).map((state) => state.spindleOverride);
  assert.equal(spindles, [144, 115]);
});

test("settings last in --data-dir, and arming does not", () => {
  const folder = join(scratchFolder(), "new");
  states([...BALL, "press arm", "state"], "--data-dir", folder);
  assert.equal(states(["state", "press arm", "wait 3000", "state"], "--data-dir", folder).map(summary), [
    [false, true, 100, 100],
    [true, true, 144, 170],
  ]);
});

test("a bad line ends the run with its number and cause", () => {
  for (const [line, cause] of [
    ["set diameter 0", /line 2: set diameter: "0" is out of range/],
    ["set doc 5sfm", /wrong unit/],
    ["turn feed 1", /not one of diameter, doc, stepover/],
    ["wait", /write "wait MS"/],
    ["constructor", /not one of set, turn/],
  ]) {
    assertRefused(headless(["wait 1", line]), cause);
  }
});

test("a bad option is named", () => {
  const file = join(scratchFolder(), "file");
  writeFileSync(file, "");
  assertRefused(headless([], "--port", `${file}-missing`), /--port: .*file-missing/);
  assertRefused(headless([], "--data-dir", file), /--data-dir/);
  assertRefused(headless([], "--baud", "-5"), /--baud/);
  assertRefused(headless([], "--dialect", "marlin"), /--dialect/);
});

test("on a serial port it connects, keeps the port to itself, and finds it again after a replug", async () => {
  const path = join(scratchFolder(), "tty");
  const machine = new VirtualMachine();
  let device = await plugIn(path);
  const cable = setInterval(() => {
    machine.port("pendant").write(device?.heard ?? "");
    machine.advance(2);
    device?.say(machine.port("pendant").read());
    if (device) device.heard = "";
  }, 2);
  const twin = startCusp(["run", "--headless", "--port", path]);
  const output = overhear(twin.stdout);
  async function isConnected() {
    output.heard = "";
    twin.stdin.write("wait 50\nstate\n");
    return JSON.parse(await until(() => output.heard)).connected;
  }
  try {
    await until(isConnected);
    assertRefused(headless([], "--port", path), /--port: .*(busy|in use)/);
    const unplugged = device;
    device = undefined;
    await unplugged.unplug();
    await until(async () => !(await isConnected()));
    device = await plugIn(path);
    await until(isConnected);
    twin.stdin.end();
    assert.equal(await once(twin, "exit"), [0, null]);
  } finally {
    clearInterval(cable);
    twin.kill();
    await device?.unplug();
  }
});

test.run();
