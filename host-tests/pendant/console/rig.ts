import { Duplex } from "node:stream";
import { Console } from "../../../src/pendant/console/console.js";
import { Store } from "../../../src/pendant/storage/store.js";

const FIFO_BYTES = 128;

export class MemoryStorage {
  writes = 0;

  constructor(entries = []) {
    this.values = new Map(entries);
  }

  read(key) {
    return this.values.get(key);
  }

  write(key, value) {
    this.writes++;
    this.values.set(key, value);
  }
}

/** A store and its console behind a UART that loses what its FIFO cannot hold, and is full on every other write. */
export class ConsoleRig {
  armed = false;
  cutting = false;
  nowMs = 0;
  fifo = "";
  lostBytes = 0;
  output = "";
  hasRoom = true;

  constructor(storage = new MemoryStorage()) {
    this.storage = storage;
    this.store = new Store(storage);
    const port = {
      read: () => {
        const bytes = this.fifo;
        this.fifo = "";
        return bytes;
      },
      write: (bytes) => {
        if (bytes.length > 64) throw new Error("a write passed 64 bytes");
        this.hasRoom = !this.hasRoom;
        if (this.hasRoom) this.output += bytes;
        return this.hasRoom;
      },
    };
    const host = {
      isArmed: () => this.armed,
      mayWrite: () => !this.armed && !this.cutting,
      state: () => ({ armed: this.armed }),
    };
    this.console = new Console(port, this.store, host);
  }

  arrive(bytes) {
    this.lostBytes += Math.max(0, this.fifo.length + bytes.length - FIFO_BYTES);
    this.fifo = (this.fifo + bytes).slice(0, FIFO_BYTES);
  }

  /** Ticks until the console rests, and gives what it sent. */
  settle() {
    for (let rests = 0; rests < 3; ) rests = this.console.step(this.nowMs++) ? 0 : rests + 1;
    const output = this.output;
    this.output = "";
    return output;
  }

  replies() {
    return this.settle()
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  }

  ask(request) {
    this.arrive(`${Buffer.from(typeof request === "string" ? request : JSON.stringify(request)).toString("latin1")}\n`);
    return this.replies()[0];
  }

  /** The PC's end of the cable. `toPendant` and `toPc` may spoil what passes. */
  cable(toPendant = (bytes) => bytes, toPc = (bytes) => bytes) {
    const stream = new Duplex({
      read() {},
      write: (bytes, _encoding, done) => {
        this.arrive(toPendant(bytes.toString("latin1")));
        stream.push(Buffer.from(toPc(this.settle()), "latin1"));
        done();
      },
    });
    return stream;
  }
}

export function tool(number, changes = {}) {
  const sizes = { diameter: 600_000, flutes: 2, cornerRadius: 0, insertDiameter: 0, lead: 0 };
  return { number, name: `Tool ${number}`, shape: "flat", ...sizes, ...changes };
}

export function shopMaterial(key, changes = {}) {
  const figures = {
    carbideSpeed: 1_000_000,
    carbideChip: 5000,
    hssSpeed: 300_000,
    hssChip: 3000,
    kc1: 900,
    mcHundredths: 25,
  };
  return { key, name: "Shop stock", ...figures, ...changes };
}

/** Every list full, and every field as long as it can be. */
export function fullestLibrary() {
  const longest = { name: '"'.repeat(32), shape: "face", diameter: 31_500_000, flutes: 64, lead: 90_000_000 };
  const figures = { carbideSpeed: 50_000_000, carbideChip: 500_000, hssSpeed: 50_000_000, hssChip: 500_000, kc1: 9999 };
  return {
    tools: Array.from({ length: 64 }, (_, i) => tool(99_900 + i, longest)),
    materials: Array.from({ length: 12 }, (_, i) =>
      shopMaterial(`${i}`.padEnd(24, "x"), { name: "Ø".repeat(9), ...figures }),
    ),
  };
}

export function toolsOf(store) {
  return Array.from({ length: store.toolCount }, (_, index) => store.toolAt(index));
}
