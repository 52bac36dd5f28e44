import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { scratchFolder } from "../../../support/cli.js";
import { testIfInstalled } from "../support.js";

const test = suite("LinuxCNC");
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const LIMIT_MS = 15 * 60_000;

testIfInstalled(test, existsSync("/usr/bin/linuxcnc"), "linuxcnc-uspace", "the checks in real/ pass", () => {
  // LinuxCNC listens on every interface, ends processes by name, and has fixed shared memory keys and a fixed lock file.
  const namespaces = ["--net", "--pid", "--ipc", "--mount", "--mount-proc", "--fork", "--kill-child"];
  if (process.getuid() !== 0) namespaces.push("--map-current-user", "--keep-caps");
  const inside = ["bash", here("real/enter.sh"), scratchFolder(), process.execPath, here("../../../..")];
  const options = { stdio: "inherit", timeout: LIMIT_MS, killSignal: "SIGKILL" };
  assert.is(spawnSync("unshare", [...namespaces, ...inside], options).status, 0);
});

test.run();
