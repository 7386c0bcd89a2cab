import assert from "node:assert/strict";
import { test } from "node:test";
import { countPixels, press, seriousViolations, SWARM, totals, until, untilDrawn, useBrowser } from "./harness.mjs";

const rig = useBrowser();

test("the landing page is already playing", async (t) => {
  const figure = (await rig.visit(t)).locator("flow-time").first();
  await until(figure, (element) => element.playing && element.time > 0);
  assert.deepEqual(await totals(figure), SWARM);
});

test("each chapter has a live figure, its own numbers and something to try", async (t) => {
  const page = await rig.visit(t);
  const chapters = await page.locator("#tour-view section[id]").all();
  assert.equal(chapters.length, 10);
  for (const chapter of chapters) {
    const [id, figure] = [await chapter.getAttribute("id"), chapter.locator("flow-time")];
    await figure.scrollIntoViewIfNeeded();
    await untilDrawn(figure);
    const prose = await chapter.locator("p").evaluateAll((paragraphs) => paragraphs.filter((p) => p.getRootNode() === document).map((p) => p.textContent).join(" "));
    for (const flow of ["classes", "patience"].includes(id) ? [] : Object.values(await totals(figure))) {
      assert.ok(prose.includes(String(Number(Number(flow).toPrecision(4)))), `${id} does not quote ${flow}`);
    }
    const told = await totals(figure);
    for (const button of await chapter.locator(".try button").all()) {
      const [before, jump] = [JSON.stringify(await totals(figure)), await button.getAttribute("data-jump")];
      await button.click();
      if (jump) await figure.locator(`.caption[data-kind="${jump}"]`).waitFor();
      else assert.notEqual(JSON.stringify(await totals(figure)), before, `${id}: ${await button.textContent()} changes nothing`);
    }
    if (id === "classes") {
      await page.keyboard.press("ArrowLeft");
      await figure.locator('.caption:not([data-kind="proxy"])').waitFor();
    } else {
      await press(chapter, "Put it back");
      assert.deepEqual(await totals(figure), told);
    }
    assert.equal(await figure.getByRole("alert").textContent(), "");
  }
});

test("a figure opens in the sandbox, and Back returns to that place in the tour", async (t) => {
  const page = await rig.visit(t, "#price");
  const figure = page.locator("#restart flow-time");
  await figure.scrollIntoViewIfNeeded();
  const shown = await totals(figure);
  await press(page.locator("#restart"), "Open in the sandbox");
  await page.waitForURL(/#v1\./);
  assert.deepEqual(await totals(page.locator("#sandbox-view flow-time")), shown);
  await page.goBack();
  await page.waitForURL(/#price$/);
  await untilDrawn(figure);
  assert.ok(Math.abs((await figure.boundingBox()).y) < 900);
  await until(figure, (element) => element.export().then((bytes) => bytes.length, () => 0));
});

test("with reduced motion a figure shows its end and stays still, in the system's theme", async (t) => {
  const figure = (await rig.visit(t, "", { reducedMotion: "reduce", colorScheme: "dark" })).locator("flow-time").first();
  await untilDrawn(figure);
  assert.deepEqual(await figure.evaluate((element) => [element.playing, element.time === element.duration]), [false, true]);
  assert.ok((await countPixels(figure.locator(".stage"), [0x1b, 0x1e, 0x24])) > 200_000);
});

for (const [colorScheme, width] of [["light", 1280], ["dark", 375]]) {
  test(`every view is accessible and fits, ${colorScheme} and ${width} px wide`, async (t) => {
    const page = await rig.visit(t, "", { colorScheme, viewport: { width, height: 800 }, reducedMotion: "reduce" });
    const check = async (place) => {
      assert.deepEqual(await seriousViolations(page), [], place);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, place);
    };
    await totals(page.locator("flow-time").first());
    await check("the tour");
    for (const [link, sign] of [["Sandbox", "Show job 3"], ["Be the adversary", "Release a swarm"], ["Be the scheduler", /^Start job/]]) {
      await page.getByRole("link", { name: link, exact: true }).click();
      await page.getByRole("button", { name: sign }).waitFor();
      await check(link);
    }
    for (const dialog of ["Open", "Export", "Share"]) {
      await press(page, dialog);
      await page.getByRole("dialog").waitFor();
      await check(dialog);
      await page.keyboard.press("Escape");
    }
    await page.getByRole("link", { name: "Lab", exact: true }).click();
    await page.getByText("1 of 20 cells").waitFor();
    await check("the lab");
  });
}
