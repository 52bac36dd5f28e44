import { PassThrough } from "node:stream";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { PendantSeat } from "../../../src/host/bridge/pendant-seat.js";
import { PendantFilter, PendantQueue } from "../../../src/host/bridge/realtime.js";

const test = suite("what a pendant may send");
const latin1 = (text) => Buffer.from(text, "latin1");
const passed = (filter, text, nowMs) => String.fromCharCode(...filter.pass(latin1(text), nowMs));

function drain(queue) {
  let text = "";
  while (queue.peek() !== undefined) text += String.fromCharCode(queue.take());
  return text;
}

function queued(text) {
  const queue = new PendantQueue();
  for (const byte of latin1(text)) queue.add(byte);
  return drain(queue);
}

test("of all 256 bytes, only queries, hold, resume and override steps pass", () => {
  const each = Array.from({ length: 256 }, (_, byte) => passed(new PendantFilter(), String.fromCharCode(byte), 0));
  assert.is(each.join(""), "!?~\x83\x90\x91\x92\x93\x94\x95\x96\x97\x99\x9a\x9b\x9c\x9d");
});

test("resumes and steps are not believed within a second of noise", () => {
  const filter = new PendantFilter();
  assert.is(passed(filter, "~\x91G0 X1\n\x18?", 0), "?");
  assert.is(passed(filter, "~\x9a!", 999), "!");
  assert.is(passed(filter, "~\x9a!", 1000), "~\x9a!");
});

test("a hold goes first, and takes back the steps and resumes before it", () => {
  assert.is(queued("\x9a?~\x9a!"), "!?");
  assert.is(queued("!~"), "!~");
  assert.is(queued("!~!"), "!");
});

test("the queue keeps order and repeated steps, but not a flood", () => {
  assert.is(queued("\x9a\x9a???\x91?"), "\x9a\x9a?\x91?");
  assert.is(queued("\x93".repeat(10_000)), "\x93".repeat(64));
  assert.is(queued(`${"\x93".repeat(10_000)}!`), "!");
});

test("noise or leaving takes back waiting steps, but not a hold", () => {
  for (const upset of [(seat) => seat.leave(), (seat) => seat.receive(latin1("\xff"))]) {
    const seat = new PendantSeat(() => {});
    seat.receive(latin1("!\x91~"));
    upset(seat);
    assert.is(drain(seat.queue), "!");
  }
});

test("a stalled pendant costs bounded memory, and loses only whole lines", () => {
  const seat = new PendantSeat(() => {});
  const stalled = new PassThrough({ highWaterMark: 1 });
  const line = "<Run|MPos:0.000,0.000,0.000|FS:0,0>\r\n";
  seat.arrive(stalled);
  for (let count = 0; count < 100_000; count++) seat.tell(line);
  assert.ok(stalled.writableLength > 8000 && stalled.writableLength < 8300);
  assert.is(stalled.writableLength % line.length, 0);
});

test.run();
