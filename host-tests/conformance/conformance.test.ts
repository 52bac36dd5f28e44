import { suite } from "uvu";
import * as assert from "uvu/assert";
import { checksFor, runSuite, virtualTargetFor } from "./suite.js";
import { DIALECTS } from "./target.js";

for (const dialect of DIALECTS) {
  const test = suite(`conformance of the virtual ${dialect}`);
  for (const check of checksFor(dialect)) {
    test(`${check.name}: ${check.claim}`, async () => {
      const [{ outcome, detail, trace }] = await runSuite(virtualTargetFor(dialect, check), [check]);
      assert.is(outcome, "pass", [detail, ...trace].join("\n"));
    });
  }
  test.run();
}
