import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { boardNames, readBoard } from "../../scripts/firmware/board.js";
import { inputsOf } from "../../scripts/firmware/connections.js";
import { wiringDiagram } from "../../scripts/firmware/diagram.js";
import { ROOT } from "../../scripts/firmware/prepare.js";
import { wiringDocs } from "../../scripts/firmware/wiring-docs.js";

const sorted = (pins) => pins.map(Number).sort((left, right) => left - right);
const pinsShownIn = (text) => sorted([...text.matchAll(/[>|] ?GPIO (\d+)/g)].map(([, pin]) => pin));

function pinsOf({ controller, display: { rotation, ...display }, knobs, buttons }) {
  const knobPins = knobs.flatMap(({ a, b, push }) => [a, b, push]);
  return sorted([controller.tx, controller.rx, ...Object.values(display), ...knobPins, ...Object.values(buttons)]);
}

test("the docs match the board files; npm run docs:wiring makes them so", () => {
  for (const [path, content] of wiringDocs()) assert.fixture(readFileSync(join(ROOT, path), "utf8"), content, path);
});

for (const name of boardNames()) {
  const board = readBoard(name);
  const sections = wiringDocs().get("docs/hardware.md").split(/^#+ /m);
  const table = sections.find((section) => section.includes(`\`--board ${name}\``));

  test(`${name}: the table and the diagram show each pin once`, () => {
    assert.equal(pinsShownIn(table), pinsOf(board));
    assert.equal(pinsShownIn(wiringDiagram(board)), pinsOf(board));
  });

  test(`${name}: the pendant's TX goes to the controller's RX`, () => {
    assert.match(table, `| Controller | RX | GPIO ${board.controller.tx} |`);
  });
}

test("a switch on an input-only pin is given a pull-up", () => {
  const board = readBoard("esp32-devkit");
  board.buttons.hold = 36;
  const pulledUp = inputsOf(board)
    .at(-1)
    .connections.filter(({ pullUp }) => pullUp);
  assert.equal(pulledUp, [{ terminal: "HOLD", pin: 36, pullUp: true }]);
});

test("a title stays text in the diagram", () => {
  assert.match(wiringDiagram({ ...readBoard("esp32-devkit"), title: "<b> & co" }), ">&#60;b&#62; &#38; co<");
});

test.run();
