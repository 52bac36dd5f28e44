import { boardCommand, buildImage, reportFailure } from "./mcconfig.js";

boardCommand("firmware", "Build the pendant's firmware with the installed Moddable SDK and ESP-IDF.")
  .action(({ board }: { board: string }) => console.log(`Built ${buildImage(board)}`))
  .parseAsync()
  .catch(reportFailure);
