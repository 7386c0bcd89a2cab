// What ./build.sh package makes: its sizes, and that each piece works away from the project.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { dist, root, serve, SWARM, totals, untilDrawn, useBrowser } from "./harness.mjs";

const rig = useBrowser();
const { version } = JSON.parse(readFileSync(join(root, "site/npm/package.json")));

function emptyFolder() {
  const cwd = mkdtempSync(join(rig.scratch, "folder-"));
  return { cwd, run: (program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" }) };
}

async function runsTheSwarm(t, folder, address) {
  const site = await serve({ folder });
  t.after(site.close);
  const figure = (await rig.visit(t, site.url + address)).locator("flow-time").first();
  await untilDrawn(figure);
  assert.deepEqual(await totals(figure), SWARM);
}

test("the downloads keep to their budgets", (t) => {
  const assets = join(dist, "site/assets");
  const modules = readdirSync(assets).filter((name) => name.endsWith(".wasm.gz"));
  assert.equal(modules.length, 2);
  for (const [name, bytes, budget] of [
    ["both wasm modules", modules.reduce((sum, file) => sum + statSync(join(assets, file)).size, 0), 4_500_000],
    ["flowtime.js", gzipSync(readFileSync(join(dist, "site/flowtime.js"))).length, 50_000],
    ["the single file", statSync(join(dist, "flowtime.html")).size, 7_000_000],
  ]) {
    t.diagnostic(`${name}: ${bytes} bytes`);
    assert.ok(bytes <= budget, `${name}: ${bytes} bytes`);
  }
});

test("the site archive runs the swarm", async (t) => {
  const { cwd, run } = emptyFolder();
  run("tar", "xf", join(dist, `flowtime-site-${version}.tar.gz`));
  await runsTheSwarm(t, cwd, "flowtime/index.html");
});

test("the npm package runs its README's example, and its types check", async (t) => {
  const { cwd, run } = emptyFolder();
  writeFileSync(join(cwd, "package.json"), "{}");
  run("npm", "install", "--offline", "--no-audit", join(dist, `flowtime-${version}.tgz`));
  const [, example] = /```html\n(.*?)```/s.exec(readFileSync(join(cwd, "node_modules/flowtime/README.md"), "utf8"));
  writeFileSync(join(cwd, "index.html"), `<!doctype html><title>Post</title>${example}`);
  await runsTheSwarm(t, cwd, "");
  writeFileSync(
    join(cwd, "use.ts"),
    `import type {} from "flowtime";
    const element = document.createElement("flow-time");
    element.addEventListener("time", ({ detail }) => element.seek(detail.time + element.results[0]!.kills));
    // @ts-expect-error a time is a number
    element.seek("soon");`,
  );
  run(join(root, "site/node_modules/.bin/tsc"), "--strict", "--noEmit", "--module", "preserve", "use.ts");
});

test("there is a command line for each system, with the notices", () => {
  const { cwd, run } = emptyFolder();
  for (const [platform, magic] of [["linux-amd64", "7f454c46"], ["linux-arm64", "7f454c46"], ["darwin-amd64", "cffaedfe"], ["darwin-arm64", "cffaedfe"]]) {
    const folder = join(cwd, `flowtime-${version}-${platform}`);
    run("tar", "xf", join(dist, `flowtime-${version}-${platform}.tar.gz`));
    assert.equal(readFileSync(join(folder, "flowtime")).toString("hex", 0, 4), magic);
    assert.match(readFileSync(join(folder, "THIRD-PARTY-NOTICES.txt"), "utf8"), /ebiten.*Apache License.*msgpack.*Inter/s);
  }
  assert.ok(readFileSync(join(dist, `flowtime-${version}-windows-amd64.zip`)).includes("/flowtime.exe"));
  const program = join(cwd, `flowtime-${version}-${process.platform}-${process.arch.replace("x64", "amd64")}/flowtime`);
  run(program, "gen", "swarm", "-n", "64", "-m", "2", "--set", "at=0.3", "-o", "swarm.msgpack");
  assert.equal(JSON.parse(run(program, "run", "swarm.msgpack", "--policy", "restart", "--json")).total_flow, SWARM.restart);
});
