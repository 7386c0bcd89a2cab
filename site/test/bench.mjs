// The browser's half of ./build.sh bench: the Go suites in a Chromium worker, and then the page itself.
// Arguments choose suites by name. The page's own are "embed", "open", "report" and "page".

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { dist, drop, launch, serve, sharedData, type, until, untilDrawn, WITHOUT_WEBGL } from "./harness.mjs";

const chosen = process.argv.slice(2);
const goRoot = execFileSync("go", ["env", "GOROOT"], { encoding: "utf8" }).trim();
const site = await serve({
  compress: true,
  pages: {
    "post.html": `<!doctype html><title>Post</title><script src="flowtime.js"></script><flow-time preset="swarm" autoplay></flow-time>
      <script>
        const element = document.querySelector("flow-time");
        globalThis.moved = element.ready.then(() => new Promise((resolve) => {
          let pictures = 0;
          new MutationObserver(() => ++pictures === 2 && resolve(performance.now())).observe(element.shadowRoot.querySelector(".still"), { childList: true });
        }));
      </script>`,
    "bench.html": "<!doctype html><title>Bench</title>",
    "bench.wasm": readFileSync(join(dist, ".work/bench.wasm")),
    "bench.js": `console.log = (line) => postMessage(line);
      ${readFileSync(join(goRoot, "lib/wasm/wasm_exec.js"), "utf8")}
      const go = Object.assign(new Go(), { argv: ["bench", ...${JSON.stringify(chosen)}] });
      fetch("bench.wasm").then(async (response) => {
        await go.run((await WebAssembly.instantiate(await response.arrayBuffer(), go.importObject)).instance);
        postMessage(null);
      });`,
  },
});
const browser = await launch();

async function open(address, init = () => undefined, viewport = { width: 1460, height: 1100 }) {
  const context = await browser.newContext({ viewport, serviceWorkers: "block" });
  context.setDefaultTimeout(300_000);
  await context.addInitScript(init);
  const page = await context.newPage();
  await page.goto(site.url + address);
  return page;
}

function print(name, value, unit, target) {
  const verdict = target === undefined ? "" : `${value > target ? "MISSES" : "within"} ${target}`;
  console.log(`    ${name.padEnd(60)} ${value.toFixed(value < 10 ? 2 : 0).padStart(9)} ${unit.padEnd(2)}  ${verdict}`);
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function goSuites() {
  const page = await open("bench.html");
  await page.exposeFunction("printLine", console.log);
  await page.evaluate(() => new Promise((resolve) => new Worker("bench.js").addEventListener("message", ({ data }) => (data === null ? resolve() : globalThis.printLine(data)))));
  await page.context().close();
}

/** From a changed cell until the picture of the result has been handed to WebGL. */
async function edits(page, figure) {
  const times = [];
  for (let i = 0; i < 21; i++) {
    await page.waitForTimeout(150);
    times.push(
      await figure.evaluate((element, size) => {
        const [before, began] = [element.results[0].total_flow, performance.now()];
        const cell = Object.assign(document.querySelector('[aria-label="size of job 0"]'), { value: size });
        const host = element.shadowRoot.querySelector("iframe").contentWindow.flowtimeHost;
        const { drawn } = host;
        return new Promise((resolve) => {
          host.drawn = () => {
            drawn();
            if (element.results[0].total_flow === before) return;
            host.drawn = drawn;
            resolve(performance.now() - began);
          };
          cell.dispatchEvent(new Event("change"));
        });
      }, (1.01 + i / 100).toFixed(2)),
    );
  }
  print("an edit of the swarm, until drawn: median of 21", median(times), "ms", 50);
  print("the same, slowest", Math.max(...times), "ms");
}

/** The main thread's CPU time for each frame: Ebitengine, its WebGL calls, and the layout and painting of the page. */
async function frameCost(page, figure) {
  const tools = await page.context().newCDPSession(page);
  await tools.send("Performance.enable", { timeDomain: "threadTicks" });
  const spent = async () => (await tools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value;
  const FRAMES = 60;
  const costs = [];
  for (let round = 0; round < 3; round++) {
    const before = await spent();
    await figure.evaluate(async (element, frames) => {
      const host = element.shadowRoot.querySelector("iframe").contentWindow.flowtimeHost;
      const { drawn } = host;
      for (let i = 0; i < frames; i++) {
        await new Promise((resolve) => {
          host.drawn = () => (drawn(), requestAnimationFrame(resolve));
          element.seek(element.duration * (0.9 + i / frames / 20));
        });
      }
      host.drawn = drawn;
    }, FRAMES);
    costs.push((1000 * ((await spent()) - before)) / FRAMES);
  }
  await tools.detach();
  return Math.min(...costs);
}

async function openJobs(page, figure, jobs) {
  const began = Date.now();
  await type(page, "Jobs", jobs);
  await until(figure, (element, jobs) => element.results[0].jobs === jobs, jobs);
  const took = Date.now() - began;
  await figure.evaluate((element) => element.pause());
  await page.getByRole("button", { name: "Stop searching" }).waitFor({ state: "hidden" });
  return took;
}

async function sandbox() {
  const page = await open("#sandbox");
  const figure = page.locator("#sandbox-view flow-time");
  await untilDrawn(figure);
  await figure.evaluate((element) => (element.pause(), element.seek(Infinity)));
  await edits(page, figure);

  await page.goto(`${site.url}#preset=ordinary&policies=nsjf+restart`);
  await page.getByRole("textbox", { name: "Load" }).waitFor();
  await type(page, "Machines", 8);
  await until(figure, (element) => element.results[0].machines === 8);
  await openJobs(page, figure, 1000);

  await browser.startTracing(page, { categories: ["toplevel", "devtools.timeline"] });
  await openJobs(page, figure, 1e6);
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const main = traceEvents.find(({ name }) => name === "Layout");
  const longest = traceEvents.reduce((most, { pid, tid, dur = 0 }) => (pid === main.pid && tid === main.tid ? Math.max(most, dur) : most), 0);
  print("the main thread's longest task as a million jobs open", longest / 1000, "ms", 100);
  await page.getByText("Inside a policy").click();
  print("a frame of them with every panel: main thread's CPU", await frameCost(page, figure), "ms");
  await page.context().close();
}

/** The picture alone. The worker's share of a frame is in the suite "frames". */
async function picture() {
  const page = await open("embed.html?controls=none&policies=nsjf+restart", undefined, { width: 1000, height: 600 });
  const figure = page.locator("flow-time");
  const show = async (jobs) => {
    await figure.evaluate((element, jobs) => (element.setAttribute("recipe", `poisson m=8 n=${jobs}`), element.ready), jobs);
    await untilDrawn(figure);
    await page.waitForTimeout(500);
    while (page.workers().length > 1) await page.waitForTimeout(200); // the solver's
  };
  await untilDrawn(figure);
  await show(1000);
  const few = await frameCost(page, figure);
  print("a frame of 1,000 jobs, the picture alone: main thread's CPU", few, "ms", 8);
  await figure.evaluate((element) => element.setAttribute("view", "floor"));
  print("the same on the floor", await frameCost(page, figure), "ms", 8);
  await figure.evaluate((element) => element.removeAttribute("view"));
  await show(1e6);
  for (let zoom = 0; zoom <= 5; zoom++) {
    const many = await frameCost(page, figure);
    print(`a frame of a million, zoomed ${9 ** zoom}×: ${(many / few).toFixed(2)} times that of 1,000`, many, "ms", 8);
    for (let i = 0; i < 2; i++) await figure.locator(".stage").press("+");
  }
  await page.context().close();
}

/** From the request until the first picture, in a new worker each time. */
async function million() {
  const page = await open("embed.html?recipe=poisson+m=8+n=1000&policies=nsjf+restart", WITHOUT_WEBGL);
  const figure = page.locator("flow-time");
  const times = [];
  await figure.evaluate((element) => element.ready);
  for (let round = 1; round <= 5; round++) {
    await page.waitForTimeout(500);
    while (page.workers().length > 1) await page.waitForTimeout(200); // the solver's
    times.push(
      await figure.evaluate(async (element, seed) => {
        const began = performance.now();
        element.setAttribute("recipe", `poisson m=8 n=1000000 seed=${seed}`);
        await element.ready;
        await new Promise((resolve) => new MutationObserver(resolve).observe(element.shadowRoot.querySelector(".still"), { childList: true }));
        return performance.now() - began;
      }, round),
    );
  }
  print("a million jobs, 2 policies, until drawn: the first time", times[0], "ms", 2000);
  print("the same, median of 5", median(times), "ms", 2000);
  await page.context().close();
}

/** A first visit to a post, over 10 Mbit/s with 40 ms of latency, from a host that compresses text. */
async function firstMove() {
  const times = [];
  for (let round = 0; round < 3; round++) {
    const page = await open("bench.html");
    const tools = await page.context().newCDPSession(page);
    await tools.send("Network.enable");
    await tools.send("Network.emulateNetworkConditions", { offline: false, latency: 40, downloadThroughput: 1.25e6, uploadThroughput: 1.25e6 });
    await page.goto(`${site.url}post.html`);
    times.push(await page.evaluate(() => globalThis.moved));
    await page.context().close();
  }
  print("a preset embed at 10 Mbit/s, until it moves: median of 3", median(times), "ms", 2500);
}

async function report() {
  const log = join(sharedData, "swf/NASA-iPSC-1993-3.1-cln.swf.gz");
  if (!existsSync(log)) return console.log("    The report is not timed, since the public data is not here.");
  const page = await open("#sandbox", WITHOUT_WEBGL);
  await page.getByRole("button", { name: "Add a policy" }).waitFor();
  await drop(page, "nasa.swf.gz", readFileSync(log));
  const took = await page.getByRole("button", { name: "Read the report" }).evaluate(
    (button) =>
      new Promise((resolve) => {
        const began = performance.now();
        new MutationObserver(() => document.querySelector(".report") && resolve(performance.now() - began)).observe(document.body, { childList: true, subtree: true });
        button.click();
      }),
  );
  print("the report on the NASA log", took / 1000, "s", 3);
  await page.context().close();
}

async function grid(workers) {
  const page = await open("#lab", `Object.defineProperty(navigator, "hardwareConcurrency", { value: ${workers} })`);
  await page.locator(".cell").first().waitFor();
  const began = Date.now();
  await page.getByRole("button", { name: "Run every cell" }).click();
  await page.getByText(/^(\d+) of \1 cells measured here/).waitFor();
  const seconds = (Date.now() - began) / 1000;
  await page.context().close();
  return seconds;
}

try {
  console.log(`\nChromium ${browser.version()}, in a worker`);
  await goSuites();
  const wanted = (name) => chosen.length === 0 || chosen.includes(name);
  if (["embed", "open", "report", "page"].some(wanted)) console.log("\n  The page");
  if (wanted("embed")) await firstMove();
  if (wanted("open")) await million();
  if (wanted("report")) await report();
  if (wanted("page")) {
    await sandbox();
    await picture();
    const [two, one] = [await grid(2), await grid(1)];
    print("the lab's grid on two workers", two, "s");
    print(`that against one worker, which takes ${one.toFixed(0)} s`, two / one, "", 0.588);
  }
} finally {
  site.close();
  await browser.close();
}
