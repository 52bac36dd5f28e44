/** The one place where a config file or a tool library is read, decoded, parsed or written. */
import { isUtf8 } from "node:buffer";
import {
  closeSync,
  existsSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import iconv from "iconv-lite";
import { InputError } from "../cli/input-error.js";

export const BYTES_PER_MB = 1_000_000;
export const MOST_NESTING = 32;
const READ_BYTES = 65_536;

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "is a folder, not a file",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
};

function fileError(path: string, error: unknown): InputError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return error instanceof InputError ? error : new InputError(`${path}: ${CAUSES[code] ?? message}`);
}

/** A pipe or a device has no size, so the limit is also kept while reading. */
export function readLimited(path: string, mostBytes: number): Buffer {
  let descriptor: number | undefined;
  try {
    const chunks: Buffer[] = [];
    const { size } = statSync(path);
    descriptor = openSync(path, "r");
    for (let total = 0; Math.max(total, size) <= mostBytes; ) {
      const chunk = Buffer.allocUnsafe(total < size ? size - total : READ_BYTES);
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, length)));
      total += length;
    }
    throw new InputError(`${path}: too large; the size limit is ${mostBytes / BYTES_PER_MB} MB`);
  } catch (error) {
    throw fileError(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Leaves the old file or the new one, never part of one. */
export function writeWhole(path: string, text: string): void {
  let temporary: string | undefined;
  try {
    const target = existsSync(path) ? realpathSync(path) : path;
    const old = statSync(target, { throwIfNoEntry: false });
    if (old?.isFile() === false) throw new InputError(`${path}: is not a plain file`);
    const beside = `${target}.${process.pid}.tmp`;
    const descriptor = openSync(beside, "wx", old?.mode);
    temporary = beside;
    writeFileSync(descriptor, text, { flush: true });
    closeSync(descriptor);
    renameSync(temporary, target);
  } catch (error) {
    if (temporary !== undefined) rmSync(temporary, { force: true });
    throw fileError(path, error);
  }
}

/** The start of a file in hexadecimal: a byte-order mark, or the zero bytes of wide text that has none. */
const MARKS: [RegExp, string][] = [
  [/^(fffe0000|..000000)/, "utf-32le"],
  [/^(0000feff|000000..)/, "utf-32be"],
  [/^(fffe|..00)/, "utf-16le"],
  [/^(feff|00..)/, "utf-16be"],
  [/^efbbbf/, "utf-8"],
];

export interface Decoding {
  /** The code page of text that is not Unicode. */
  encoding?: string;
  note(text: string): void;
}

export function checkEncoding(encoding: string | undefined): void {
  if (encoding !== undefined && !iconv.encodingExists(encoding)) {
    throw new InputError(`--encoding: "${encoding}" is unknown; try windows-1250, windows-1251 or shift_jis`);
  }
}

/** Text in a code page is almost never valid UTF-8 by chance, so mostly valid UTF-8 is UTF-8 with a stray byte. */
function guessEncoding(bytes: Buffer): string {
  const sample = bytes.toString("utf8", 0, BYTES_PER_MB).replace(/[\0-\x7f]+/g, "");
  return sample !== "" && 2 * sample.replaceAll("\ufffd", "").length >= sample.length ? "utf-8" : "windows-1252";
}

function decodeText(path: string, bytes: Buffer, decoding: Decoding): string {
  const start = bytes.toString("hex", 0, 4);
  const known = MARKS.find(([mark]) => mark.test(start))?.[1] ?? (isUtf8(bytes) ? "utf-8" : decoding.encoding);
  const encoding = known ?? guessEncoding(bytes);
  const text = iconv.decode(bytes, encoding);
  // Old editors end a file with Ctrl-Z, and some exporters pad it with zeros.
  let end = text.length;
  while (text[end - 1] === "\0" || text[end - 1] === "\x1a") end--;
  if (text.lastIndexOf("\0", end - 1) >= 0) throw new InputError(`${path}: is not a text file`);
  if (known === undefined) {
    decoding.note(`${path} is not valid UTF-8 and was read as ${encoding}; if names look wrong, give --encoding`);
  }
  return text
    .slice(0, end)
    .replaceAll("\ufeff", "")
    .replace(/\r\r?\n|\r/g, "\n");
}

class NotJsonError extends InputError {}

/** Decodes a file for `read`. In Shift-JIS or GBK half a character may be a backslash, so a wrong guess can break JSON. */
export function withText<Result>(
  path: string,
  bytes: Buffer,
  decoding: Decoding,
  read: (text: string) => Result,
): Result {
  let isGuessed = false;
  const note = (text: string): void => {
    isGuessed = true;
    decoding.note(text);
  };
  const text = decodeText(path, bytes, { encoding: decoding.encoding, note });
  try {
    return read(text);
  } catch (error) {
    if (!(isGuessed && error instanceof NotJsonError)) throw error;
    throw new InputError(`${error.message}; the file is not UTF-8, so it may need --encoding`);
  }
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

/** V8 gives either a position, or the text for ten characters each side of the fault. */
function faultOffset(text: string, message: string): number {
  const position = /at position (\d+)/.exec(message)?.[1];
  if (position !== undefined) return Number(position);
  const [, cutStart, excerpt] = /, (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid/s.exec(message) ?? [];
  if (excerpt === undefined) return text.length;
  return cutStart ? text.indexOf(excerpt) + 10 : 0;
}

/** With `uniqueNames`, a name given twice in one object is an error; JSON.parse would keep the last and say nothing. */
export function parseJson(path: string, text: string, uniqueNames = false): unknown {
  const open: (Set<string> | undefined)[] = [];
  let lastText = "";
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      const start = at++;
      while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
      if (uniqueNames) lastText = text.slice(start, at + 1);
    } else if (character === "{" || character === "[") {
      if (open.push(uniqueNames ? new Set() : undefined) > MOST_NESTING) {
        throw new InputError(`${path}: nested too deep; the nesting limit is ${MOST_NESTING} levels`);
      }
    } else if (character === "}" || character === "]") open.pop();
    else if (character === ":" && uniqueNames) {
      if (open.at(-1)?.has(lastText))
        throw new InputError(`${path}, line ${lineAt(text, at)}: ${lastText} is given twice`);
      open.at(-1)?.add(lastText);
    }
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const [cause] = message.split(/ in JSON| at position|, (?:\.\.\.)?"/);
    const place = `${path}, line ${lineAt(text, faultOffset(text, message))}`;
    const hint = uniqueNames ? "; JSON takes no comments, and no comma before a closing bracket" : "";
    throw new NotJsonError(`${place}: not valid JSON (${cause})${hint}`);
  }
}
