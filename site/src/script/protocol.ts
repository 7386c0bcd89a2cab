// The calls in wasm/engine/script.go, and what the page passes to the editor's part.

import type { Engine } from "../engine/engine.ts";
import type { ExactRecipe, Script } from "../engine/protocol.ts";

export interface Term {
  group: string;
  usage: string;
  help: string;
}

export interface Kit {
  terms: Term[];
  examples: (Script & { title: string })[];
}

export interface Score {
  policy: string;
  ratio: number;
  runs: number;
  recipe: ExactRecipe;
  sawDice: boolean;
  error: string;
}

export interface Row {
  family: string;
  title: string;
  summary: string;
  hard: boolean;
  jobs: number;
  machines: number;
}

export interface Tools {
  newEngine(): Engine;
  hunt(policy: string): void;
  /** A script that came from elsewhere, such as a dropped file, and waits for the editor. */
  takeOffered(): Script | undefined;
}

declare module "../engine/protocol.ts" {
  interface Calls {
    scriptKit: [null, Kit];
    scorecard: [null, { rows: Row[]; rivals: { name: string; title: string }[] }];
    score: [{ row: Row; policy: string; scripts: Script[] }, Score[]];
  }
}
