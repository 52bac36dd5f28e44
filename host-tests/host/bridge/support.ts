import { once } from "node:events";
import { connect } from "node:net";
import { createInterface } from "node:readline";
import { startCusp } from "../../support/cli.js";
import { until } from "../serial/until.js";

/** Collects what a stream gives in `.heard`, a character a byte. */
export function overhear(stream) {
  stream.heard = "";
  stream.on("error", () => {});
  return stream.on("data", (bytes) => {
    stream.heard += bytes.toString("latin1");
  });
}

export async function dial(port) {
  const socket = overhear(connect({ host: "127.0.0.1", port, noDelay: true }));
  socket.say = (text) => socket.write(text, "latin1");
  await once(socket, "connect");
  return socket;
}

function stopper(child) {
  const closed = once(child, "close");
  return () => {
    child.kill();
    return closed;
  };
}

/** Starts `cusp bridge` on ports that are free. */
export async function startBridge(words, options = {}) {
  const free = [
    ...(words.includes("--linuxcnc") ? [] : ["--listen", "0"]),
    ...(words.includes("--pendant") ? [] : ["--pendant-listen", "0"]),
  ];
  const child = startCusp(["bridge", ...free, ...words], options);
  const [output, log] = [overhear(child.stdout), overhear(child.stderr)];
  const stop = stopper(child);
  const last = words.includes("--linuxcnc") ? /pendant: .*\n/ : /sender: .*\n/;
  await until(() => last.test(output.heard) || log.closed);
  if (log.closed) throw new Error(log.heard);
  const portOf = (role) => Number(new RegExp(`${role}: tcp://127.0.0.1:(\\d+)`).exec(output.heard)?.[1]);
  return {
    child,
    stop,
    log,
    senderPort: portOf("sender"),
    pendantPort: portOf("pendant"),
    logged: (text, times = 1) => until(() => log.heard.split(text).length > times),
  };
}

/** The real pendant, as the headless twin. */
export function startTwin(port, dataFolder) {
  const words = ["run", "--headless", "--port", `tcp://127.0.0.1:${port}`, "--data-dir", dataFolder];
  const child = startCusp(words, { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const twin = {
    stop: stopper(child),
    do: (...commands) => child.stdin.write(`${commands.join("\n")}\n`),
    async state() {
      twin.do("wait 50", "state");
      return JSON.parse((await lines.next()).value);
    },
    async reaches(check) {
      let state = {};
      const checkState = async () => {
        state = await twin.state();
        return check(state);
      };
      await until(checkState).catch(() => {
        throw new Error(`the pendant stayed at ${JSON.stringify(state)}, not ${check}`);
      });
      return state;
    },
  };
  return twin;
}

/** Registers `body`, unless its program is missing: then it is skipped, or in CI a failure. */
export function testIfInstalled(test, installed, debianPackage, title, body) {
  if (installed) return test(title, body);
  if (process.env.CI === "true") {
    return test(title, () => {
      throw new Error(`CI must install ${debianPackage}`);
    });
  }
  console.log(`Skipped, because ${debianPackage} is not installed: ${title}`);
  test.skip(title, body);
}
