// The page's types and limits agree with the Go behind them. site/cmd/protocol says how.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";

const root = join(import.meta.dirname, "../..");
const work = join(root, "dist/.protocol");

before(() => {
  mkdirSync(work, { recursive: true });
  execFileSync("go", ["run", "./site/cmd/protocol", "-limits", join(work, "limits.txt"), "-check", join(work, "check.ts")], { cwd: root });
});

/** What the compiler says of the check, with some more declarations. */
function faults(declarations) {
  writeFileSync(join(work, "more.ts"), `export {};\ndeclare module "../../site/src/engine/protocol.ts" { ${declarations} }`);
  writeFileSync(join(work, "tsconfig.json"), JSON.stringify({ extends: "../../site/tsconfig.json", compilerOptions: { noErrorTruncation: true }, include: ["*.ts", "../../site/src"] }));
  const { stdout, stderr, error } = spawnSync(join(root, "site/node_modules/.bin/tsc"), ["-p", work], { encoding: "utf8" });
  assert.ifError(error);
  return stdout + stderr;
}

test("the limits are Go's; if not, go run ./site/cmd/protocol", () => {
  assert.equal(readFileSync(join(root, "site/src/engine/protocol-limits.ts"), "utf8"), readFileSync(join(work, "limits.txt"), "utf8"));
});

test("every call has the types that Go gives it", () => {
  assert.equal(faults(""), "");
});

test("a field or a call that Go lacks is found out", () => {
  const said = faults("interface Line { colour: string } interface Settings { speed?: number } interface Calls { dance: [null, null] }");
  for (const fault of ["moment result.headline.colour is not in Go", "open argument.settings.speed is not in Go", "dance is no call in Go"]) {
    assert.ok(said.includes(fault), `${fault} is missing from\n${said}`);
  }
});
