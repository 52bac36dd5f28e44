import { InputError } from "../../src/host/cli/input-error.js";
import { tryPort } from "../../src/host/doctor/ports.js";
import { readBoard } from "./board.js";
import { boardCommand, buildImage, make, reportFailure } from "./mcconfig.js";

/** The SDK pastes the port's name into a shell command. */
const PLAIN_PORT = /^[\w/][\w/.:+@-]*$/;

async function flash({ board, port }: { board: string; port: string }): Promise<void> {
  readBoard(board);
  if (!PLAIN_PORT.test(port) || /^tcp:/i.test(port)) throw new InputError(`--port: "${port}" is not a serial device`);
  // Better to hear now than after the build that the port is missing or busy.
  await tryPort(port);
  buildImage(board);
  make("deploy", board, { UPLOAD_PORT: port });
  console.log(`Flashed ${board} on ${port}. Stored settings and tools are kept.`);
}

boardCommand("flash", "Build the firmware and write it to a pendant.")
  // Left to guess, ESP-IDF would try every port, the controller's included.
  .requiredOption("--port <path>", "the pendant's USB serial port; `cusp doctor` lists them")
  .action(flash)
  .parseAsync()
  .catch(reportFailure);
