import { test } from "uvu";
import * as assert from "uvu/assert";
import { Shop } from "../../support/shop.js";

/** Arms in a cut at F1000, then runs these lines. Gives each feed override that the machine settled at or passed. */
function feedOverridesThrough(lines, options = {}) {
  const shop = new Shop({ job: ["M3 S10000", "G91 G1 X150 F1000", ...lines], ...options }).arm();
  const seen = [shop.overrides[1]];
  shop.run(25_000, ({ feedOverride }) => feedOverride !== seen.at(-1) && seen.push(feedOverride));
  assert.is(shop.state.armed, true, shop.state.message);
  return seen;
}

test("a plunge or a slow move never raises the override", () => {
  assert.equal(feedOverridesThrough(["G1 Z-10 F200", "G1 X50 F400", "G1 X900 F1000"]), [170]);
});

test("a faster steady cut lowers it, and it stays low", () => {
  const seen = feedOverridesThrough(["G1 X200 F1500", "G1 X900 F1000"]);
  assert.equal([Math.max(...seen), seen.at(-1)], [170, 113]);
});

test("the tail of the pendant's own slowing is not taken for a faster cut", () => {
  for (let lateMs = 0; lateMs < 20; lateMs++) {
    const shop = new Shop({ accelerationMmS2: 100 + 10 * lateMs }).arm().run(lateMs).turn(1, 1).run(3000);
    assert.equal(shop.overrides, [133, 148]);
  }
});

test("a rapid of two seconds changes nothing", () => {
  assert.equal(feedOverridesThrough(["G0 X100", "G1 X900"]), [170]);
});

test("after a long rapid the override is back where it was", () => {
  const seen = feedOverridesThrough(["G0 X500", "G1 X900"]);
  assert.equal([Math.max(...seen), seen.at(-1)], [170, 170]);
});

test("F is not proposed from the plunge or the rapid that opens a job", () => {
  const job = ["M3 S10000", "G91 G0 X60", "G1 Z-10 F200", "G1 X900 F1000"];
  assert.equal(new Shop({ job }).run(4000).arm().overrides, [144, 170]);
});

test("a dialled F that is too low is replaced by the steady feed", () => {
  assert.equal(new Shop({ set: { "program-feed": 900 } }).arm().run(5000).overrides, [144, 170]);
});

test("the F of one operation is not proposed for the next", () => {
  const job = ["M3 S10000", "G91 G1 X100 F1000", "S8000"];
  assert.equal(new Shop({ job }).run(8000).arm().overrides, [180, 180]);
});

test.run();
