import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { choose, downloadBy, flowtime, press, totals, type, until, useBrowser } from "./harness.mjs";

const rig = useBrowser();
const withWorkers = (count) => ({ init: `Object.defineProperty(navigator, "hardwareConcurrency", { value: ${count} })` });

async function exported(page, scope, label) {
  return readFileSync(await downloadBy(page, label, scope), "utf8");
}

for (const workers of [1, 3]) {
  test(`a cell gives the command line's numbers on ${workers} workers`, async (t) => {
    const page = await rig.visit(t, "#lab", withWorkers(workers));
    await page.getByText("1 of 20 cells").waitFor();
    assert.equal(await exported(page, page.locator(".detail"), "Points as CSV"), flowtime("sweep", "many-rand-upper", "--format", "csv"));
    await page.locator(".cell[aria-current]", { hasText: /measured n0\.[45]/ }).waitFor();
  });
}

test("the grid can be cancelled, and a cell then carries on", async (t) => {
  const page = await rig.visit(t, "#lab", withWorkers(2));
  await press(page, "Run every cell");
  await press(page, "Cancel the grid");
  await page.getByRole("button", { name: "Run every cell" }).waitFor();
  await press(page, /Theorem 8/);
  await page.locator(".cell.done", { hasText: /Theorem 8.*measured n0\.99/s }).waitFor();
  assert.match(await exported(page, page.locator(".detail"), "Plot as SVG"), /^<svg.*threshold.*slope 0\.99/s);
});

test("a sweep of one's own is refused with a reason, or drawn, and its points open in the player", async (t) => {
  const page = await rig.visit(t, "#lab", withWorkers(2));
  const own = page.getByRole("region", { name: "Your own sweep" });
  await choose(own, "Workload", "trap");
  await press(own, /^Reserved machine/);
  await type(page, "To", 512);
  await own.getByRole("alert").getByText(/needs at least 2 machines/).waitFor();
  await press(own, /^Reserved machine/);
  await press(own, "Run this sweep");
  await own.getByText(/nsjf has slope 1\.0\d.* At n = 512/).last().waitFor();
  await own.locator("progress[hidden]").waitFor({ state: "attached" });
  await own.getByRole("button", { name: /^nsjf at n = 128/ }).focus();
  for (let i = 0; i < 6; i++) await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Enter");
  const figure = page.locator("#sandbox-view flow-time");
  await until(figure, (element) => element.results[0]?.jobs === 512);
  const { nsjf, best } = await totals(figure);
  assert.ok(nsjf / best > 400);
  await page.goBack();
  await own.getByRole("button", { name: /^patience at n = 128/ }).click();
  await until(figure, (element) => element.results[0].jobs === 128 && element.results[0].policy === "patience");
});

test("the spread marks its mean, and the price names the winner", async (t) => {
  const page = await rig.visit(t, "#lab", withWorkers(2));
  for (const [name, finding] of [["Patience is a bet", /The mean flow time is 176/], ["The price of the guarantees", /nsjf is best, or within 1% of the best, on 5 of 6/]]) {
    const section = page.getByRole("region", { name });
    await section.locator(".chart").scrollIntoViewIfNeeded();
    await section.getByRole("listitem").filter({ hasText: finding }).waitFor();
  }
});
