// The built twin in Chromium, worked as a person would work it.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import type { Browser, Page } from "playwright-core";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { launchChromium } from "../../../scripts/chromium.js";
import { scratchFolder } from "../../support/cli.js";
import { until } from "../serial/until.js";

const test = suite("the twin's page");
const LEFT_KNOB = '[data-knob="0"]';
let browser: Browser;
let twin: ChildProcess;
let page: Page;
let errors: string[];

test.before(async () => {
  browser = await launchChromium();
});
test.after(() => browser?.close());

test.before.each(async () => {
  twin = spawn(process.execPath, ["dist/host/cli/main.js", "run", "--data-dir", scratchFolder()]);
  const [greeting] = await once(twin.stdout, "data");
  page = await browser.newPage({ viewport: { width: 1100, height: 800 }, hasTouch: true });
  errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(/http\S+/.exec(greeting)[0]);
  await shows("#spoken", "Cut page, disarmed");
});
test.after.each(async () => {
  await page.close();
  twin.kill();
});

const readout = (name) => `[data-readout="${name}"]`;
const shows = (selector, hasText) => page.locator(selector, { hasText }).waitFor({ timeout: 60_000 });

async function openOverridePage() {
  await shows(readout("feed"), "1000 mm/min at 100%");
  await page.keyboard.press("p");
  await shows("#spoken", "Override page");
}

test("a click on ARM takes the sample job to its plan, and a second click back", async () => {
  // The pendant needs a steady feed before it can propose an F.
  await shows(readout("feed"), "1000 mm/min at 100%");
  await page.waitForTimeout(2000);
  await page.click("#arm");
  await shows(readout("spindle"), "14400 rpm at 144%");
  await shows(readout("feed"), "1700 mm/min at 170%");
  await shows(readout("chip"), "0.0300 mm");
  assert.is(await page.locator("#screen").evaluate((image) => image.naturalWidth), 320);
  await page.click("#arm");
  await shows(readout("spindle"), "10000 rpm at 100%");
  assert.equal(errors, []);
});

test("the wheel and the keys turn a knob, and a click pushes it", async () => {
  await openOverridePage();
  await page.hover(LEFT_KNOB);
  await page.mouse.wheel(0, -100);
  await shows(readout("spindle"), "at 101%");
  await page.keyboard.press("s");
  await shows(readout("feed"), "at 99%");
  await page.click(LEFT_KNOB);
  await shows(readout("spindle"), "at 100%");
  assert.equal(errors, []);
});

test("a finger drags a knob and taps a button, on a screen as narrow as a phone", async () => {
  await page.setViewportSize({ width: 390, height: 800 });
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 390));
  await openOverridePage();
  const knob = await page.locator(LEFT_KNOB).boundingBox();
  const touch = await page.context().newCDPSession(page);
  const at = (risePx) => [{ x: knob.x + knob.width / 2, y: knob.y + knob.height / 2 - risePx }];
  await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
  await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(40) });
  await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await shows(readout("spindle"), "at 103%");
  await page.tap("#hold");
  await shows(readout("state"), "Hold");
});

test("Space holds, and kept down resumes", async () => {
  await openOverridePage();
  await page.keyboard.press("Space");
  await shows(readout("feed"), /^0 mm/);
  await page.waitForTimeout(1000);
  await page.keyboard.down("Space");
  await shows(readout("state"), "Run");
  assert.equal(errors, []);
});

test("the page says when the twin has stopped", async () => {
  twin.kill("SIGINT");
  assert.equal(await once(twin, "exit"), [0, null]);
  await until(() => page.isVisible("#lost"));
});

test.run();
