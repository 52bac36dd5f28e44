import { test } from "uvu";
import * as assert from "uvu/assert";
import { VirtualInputs } from "../../../src/host/twin/ports.js";
import { Knobs } from "../../../src/pendant/inputs/knobs.js";
import { ARM, HOLD, Switches } from "../../../src/pendant/inputs/switches.js";

/** Plays [ms, counts] moves on the first knob, and gives each [detents, gain]. */
function turns(moves, startCount = 0) {
  const port = new VirtualInputs();
  port.counts[0] = startCount;
  const heard = [];
  const knobs = new Knobs(port, { onTurn: (_knob, detents, gain) => heard.push([detents, gain]) });
  for (const [atMs, counts] of moves) {
    port.counts[0] = (port.counts[0] + counts) | 0;
    knobs.poll(1000 + atMs);
  }
  return heard.join(" ");
}

function presses(closedAt, forMs) {
  const port = new VirtualInputs();
  const heard = [];
  let nowMs = 0;
  const switches = new Switches(port, {
    onPress: (which) => heard.push(`press ${which} at ${nowMs}`),
    onLongPress: (which) => heard.push(`long ${which} at ${nowMs}`),
  });
  for (; nowMs < forMs; nowMs++) {
    port.closed = closedAt(nowMs);
    switches.poll(nowMs);
  }
  return heard;
}

const every = (ms, counts) => counts.map((count, index) => [index * ms, count]);

test("four counts make a detent, either way", () => {
  assert.is(turns(every(100, [1, 1, 1, 1, -2, -2])), "1,1 -1,1");
});

test("a knob rocked within a detent does nothing", () => {
  assert.is(turns(every(5, [3, -3, 1, -4, 3])), "");
});

test("the counter may wrap", () => {
  assert.is(turns(every(100, [4, -4]), 2 ** 31 - 2), "1,1 -1,1");
});

test("a lost edge is forgotten once the knob has rested", () => {
  assert.is(turns(every(1000, [3, 1])), "");
});

test("a fast turn accelerates, but not its first detent or a reversal", () => {
  assert.is(turns(every(30, [4, 4, 4])), "1,1 1,2 1,2");
  assert.is(turns(every(10, [4, 4, -4])), "1,1 1,5 -1,1");
});

test("a bouncing contact is one press", () => {
  const isClosed = (ms) => (ms < 6 || (ms > 100 && ms < 106) ? ms % 2 === 1 : ms <= 100);
  assert.equal(
    presses((ms) => (isClosed(ms) ? 1 << ARM : 0), 2000),
    ["press 3 at 13"],
  );
});

test("a spike is no press", () => {
  assert.equal(
    presses((ms) => (ms % 50 < 5 ? 1 << ARM : 0), 500),
    [],
  );
});

test("a long press comes once, and a chattering neighbour delays nothing", () => {
  assert.equal(
    presses((ms) => (ms >= 10 ? 1 << HOLD : 0) | (ms % 2), 3000),
    ["press 4 at 18", "long 4 at 818"],
  );
});

test.run();
