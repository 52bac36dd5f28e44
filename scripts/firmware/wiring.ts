import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { reportFailure } from "./command.js";
import { ROOT } from "./prepare.js";
import { wiringDocs } from "./wiring-docs.js";

try {
  for (const [path, content] of wiringDocs()) {
    writeFileSync(join(ROOT, path), content);
    console.log(`Wrote ${path}`);
  }
} catch (error) {
  reportFailure(error);
}
