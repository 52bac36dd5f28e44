import { boardCommand, reportFailure } from "./command.js";
import { Build } from "./sdk.js";

async function build({ board, linkOnly }: { board: string; linkOnly?: true }): Promise<void> {
  if (linkOnly) console.log(`Linked ${board} in ${await new Build(board).link()}. No image was made.`);
  else console.log(`Built ${await new Build(board).compile()}`);
}

boardCommand("firmware", "Build the pendant's firmware with the installed Moddable SDK and ESP-IDF.")
  .option("--link-only", "stop after linking the script and fonts, which needs no ESP-IDF")
  .action(build)
  .parseAsync()
  .catch(reportFailure);
