import { isDeepStrictEqual } from "node:util";
import type { Section } from "../../pendant/console/draft.js";
import { MOST_LINE_BYTES } from "../../pendant/console/wire.js";
import { crc32, crcText } from "../../pendant/storage/checksum.js";
import type { Fields } from "../../pendant/storage/items.js";
import { openSerial } from "../serial/open.js";
import type { Config } from "./config-file.js";
import { ConsoleClient, LineFault, Refusal } from "./console-client.js";

const CONSOLE_BAUD = 115_200;
const TRIES = 3;

export interface Pulled extends Required<Config> {
  /** What the pendant's screen says about its storage. */
  notice: string;
}

export async function withPendant<Result>(path: string, use: (client: ConsoleClient) => Promise<Result>) {
  const stream = await openSerial("--port", path, CONSOLE_BAUD);
  try {
    return await use(new ConsoleClient(stream));
  } finally {
    stream.destroy();
  }
}

/** The PC has validated what it sends, so all but these refusals may be the line's fault. */
function isWorthRetrying(error: unknown): boolean {
  if (error instanceof Refusal) return !["busy", "storage", "in-use"].includes(error.code);
  return error instanceof LineFault;
}

async function persist<Result>(attempt: () => Promise<Result>): Promise<Result> {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (tries === TRIES || !isWorthRetrying(error)) throw error;
    }
  }
}

/** Replies carry no checksum, and a knob may turn meanwhile, so two readings must agree. */
export function pull(client: ConsoleClient): Promise<Pulled> {
  return persist(async () => {
    const reading = await readAll(client);
    if (isDeepStrictEqual(reading, await readAll(client))) return reading;
    throw new LineFault("two readings of the pendant differ; check the cable and leave the knobs alone");
  });
}

async function readAll(client: ConsoleClient): Promise<Pulled> {
  const hello = await client.hello();
  const { item: machine } = await client.ask({ cmd: "get", of: "machine" });
  const lists = { materials: [] as unknown[], tools: [] as unknown[] };
  for (const [of, items] of Object.entries(lists)) {
    for (let at = 0; at < Number(hello[of]); at++) items.push((await client.ask({ cmd: "get", of, at })).item);
  }
  return { machine, ...lists, notice: hello.notice } as Pulled;
}

/** Resolves once the pendant has the whole of it in flash. */
export function push(client: ConsoleClient, config: Config, discardKept = false) {
  const replace = (["materials", "tools"] as const).filter((section) => config[section] !== undefined);
  const requests = [
    { cmd: "begin", replace, discardKept },
    ...puts("machine", undefined, config.machine ?? {}),
    ...replace.flatMap((section) => (config[section] ?? []).flatMap((item, at) => puts(section, at, item))),
  ];
  return persist(async () => {
    await client.hello();
    let crc = 0;
    for (const request of requests) {
      await client.ask(request);
      crc = crc32(client.lastLine, crc);
    }
    const { changed, notice } = await client.ask({ cmd: "commit", crc: crcText(crc) });
    return { changed: changed === true, notice: String(notice ?? "") };
  });
}

/** Spreads one item's fields over as many lines as the FIFO needs. */
function puts(of: Section, at: number | undefined, item: object): Fields[] {
  const request = (set: Fields) => ({ cmd: "put", of, at, set });
  const fits = (set: Fields) => Buffer.byteLength(JSON.stringify({ id: 99, ...request(set) })) < MOST_LINE_BYTES;
  const sets: Fields[] = [];
  for (const [field, value] of Object.entries(item)) {
    if (of === "tools" && value === 0) continue;
    const last = sets.at(-1);
    if (last && fits({ ...last, [field]: value })) last[field] = value;
    else sets.push({ [field]: value });
  }
  return sets.map(request);
}
