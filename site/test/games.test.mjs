import assert from "node:assert/strict";
import { test } from "node:test";
import { decode } from "@msgpack/msgpack";
import { choose, drop, press, sandbox, totals, type, until, useBrowser } from "./harness.mjs";

const rig = useBrowser();

test("as the adversary, a swarm behind a running job drives the ratio up, within the budget", async (t) => {
  const { page, figure } = await sandbox(rig, t, "#adversary");
  await page.getByText("50 of 50 jobs left").waitFor();
  await press(page, "Release a big job");
  await until(figure, (element) => element.playing);
  await page.keyboard.press("Space");
  assert.equal(await figure.evaluate((element) => (element.seek(0.1), element.playing)), false);
  await type(page, "Swarm size", 100);
  await press(page, "Release a swarm");
  await page.getByText(/ends at 36\.8× the optimum\. 0 of 50 jobs left/).waitFor();
  const { release } = decode(Uint8Array.from(await figure.evaluate(async (element) => [...(await element.export())])));
  assert.deepEqual(release, [1, ...Array(49).fill(100_001)]);
  await press(page, "Release a tiny job");
  await page.getByRole("alert").getByText(/budget is spent/).waitFor();
});

test("as the adversary, a later job leaves the draws as they were", async (t) => {
  const { page, figure } = await sandbox(rig, t, "#adversary");
  await page.getByText("50 of 50 jobs left").waitFor();
  await choose(page, "Opponent", "threshold");
  await page.getByRole("alert").getByText(/needs at least 2 machines/).waitFor();
  assert.equal(await page.getByRole("combobox", { name: "Opponent" }).inputValue(), "nsjf");
  await choose(page, "Opponent", "patience");
  await until(figure, (element) => element.results[0].policy === "patience");
  await press(page, "Release a big job");
  const draw = page.getByRole("list", { name: "Event log" }).getByText(/^Job 0 draws/);
  const before = await draw.textContent();
  await press(page, "Release a big job");
  await page.getByText("48 of 50 jobs left").waitFor();
  await figure.evaluate((element) => (element.pause(), element.seek(0)));
  assert.equal(await draw.textContent(), before);
});

test("as the scheduler, a kill escapes the trap, and the algorithms then run the same jobs", async (t) => {
  const { page, figure } = await sandbox(rig, t, "#scheduler");
  await press(page, "Start job 0 (size 1)");
  await press(page, "Let time run");
  await press(page, "Kill job 0");
  await press(page, "Take back");
  await page.getByRole("button", { name: "Kill job 0" }).waitFor();

  await drop(page, "bad.csv", "arrival,burst\n0,-1");
  await page.getByRole("dialog").getByText(/Line 2.*negative/).waitFor();
  await press(page, "Close");
  await page.getByRole("button", { name: "Kill job 0" }).waitFor();
  await until(figure, ({ results }) => results.length === 1 && results[0].policy === "you" && results[0].jobs === 12);
  for (const move of ["Kill job 0", "Queue job 0 (size 1)", "Let time run", "Let time run"]) await press(page, move);
  await page.getByText(/You: 1.271 \(1×\)\. Shortest first: 12.19 \(9.59×\)/).waitFor();
  assert.deepEqual(Object.keys(await totals(figure)), ["you", "nsjf", "patience", "best"]);
});
