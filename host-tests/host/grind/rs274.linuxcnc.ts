/** LinuxCNC's own interpreter, on its own: it starts no machine and opens no port. */
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { toGcode } from "../../../src/host/grind/gcode.js";
import { scratchFolder } from "../../support/cli.js";
import { testIfInstalled } from "../bridge/support.js";
import { assertNear } from "./paper.js";
import { planned, SETUPS } from "./setups.js";

const test = suite("rs274");
const installed = spawnSync("rs274", ["-h"]).error === undefined;

function interpret(gcode) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "grind.ngc"), gcode);
  // It keeps its tool table in a file in the home folder, where a running LinuxCNC has its own.
  const options = { cwd, env: { ...process.env, HOME: cwd }, encoding: "utf8", input: "", maxBuffer: 1 << 26 };
  return spawnSync("rs274", ["-g", "grind.ngc"], options);
}

for (const given of SETUPS) {
  testIfInstalled(test, installed, "linuxcnc-uspace", `it accepts the G-code for ${JSON.stringify(given)}`, () => {
    const { setup, pass, path } = planned(given);
    const { status, stdout, stderr } = interpret(toGcode(pass, path));
    assert.is(status, 0, stderr);
    assert.match(stdout, "PROGRAM_END()");
    const feeds = [...stdout.matchAll(/STRAIGHT_FEED\((.*)\)/g)].map(([, axes]) => axes.split(",").map(Number));
    assert.is(feeds.length, setup.flutes * (path.length + 1));
    for (const [index, { dxMm, dyMm, dzMm, rotationDeg }] of path.entries())
      for (const [axis, value] of [dxMm, dyMm, dzMm, rotationDeg].entries())
        assertNear(feeds[index][axis], value, 1e-4);
  });
}

testIfInstalled(test, installed, "linuxcnc-uspace", "it rejects the same program with one feed missing", () => {
  const { pass, path } = planned({});
  const { status, stderr } = interpret(toGcode(pass, path).replace(/(G93\n.*) F\S+/, "$1"));
  assert.is.not(status, 0);
  assert.match(stderr, "F word missing");
});

test.run();
