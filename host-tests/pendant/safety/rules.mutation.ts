// Takes each safety rule out of the source in turn, and expects that rule's own tests to fail.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { scratchFolder } from "../../support/cli.js";
import { MUTANTS } from "./mutants.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

function mutation([, file, text, replacement]) {
  const path = here(`../../../src/${file}`);
  const parts = readFileSync(path, "utf8").split(text);
  assert.is(parts.length, 2, `${file} must hold this exactly once: ${text}`);
  const contents = parts.join(replacement);
  const load = (args) => (args.path === path ? { contents, loader: "ts" } : undefined);
  return { name: "mutation", setup: (bundler) => bundler.onLoad({ filter: /\.ts$/ }, load) };
}

async function runRuleTests(rule, plugins) {
  const outfile = join(scratchFolder(), "tests.mjs");
  const entryPoints = [here(`rule-${rule.padStart(2, "0")}.test.ts`)];
  await build({ entryPoints, outfile, plugins, bundle: true, platform: "node", format: "esm", logLevel: "error" });
  return spawnSync(process.execPath, [outfile], { encoding: "utf8" });
}

for (const [rule, mutants] of Object.entries(MUTANTS)) {
  test(`rule ${rule} passes as it stands`, async () => {
    const { status, stdout } = await runRuleTests(rule, []);
    assert.is(status, 0, stdout);
  });

  for (const mutant of mutants) {
    test(`rule ${rule} fails without ${mutant[0]}`, async () => {
      const { stdout } = await runRuleTests(rule, [mutation(mutant)]);
      // A crash of the mutant would prove nothing: an assertion must catch it.
      assert.ok(/FAIL/.test(stdout) && !/TypeError|ReferenceError/.test(stdout), stdout);
    });
  }
}

test.run();
