// The hunt's calls and their JSON. The Go side is wasm/engine/hunt.go and core/hunt.

import type { Script } from "../engine/protocol.ts";

export interface HuntQuarry {
  policy: string;
  versus: string;
  scripts: Script[];
  jobs: number;
  machines: number;
  seed: string;
}

/** A state and a leg have more fields, which the page only passes back. */
export interface HuntState {
  steps: number;
  best: { score: number };
  failure?: { message: string };
}

export interface Leg {
  index: number;
}

export interface HuntRound {
  state: HuntState;
  /** Empty once the hunt is over. */
  legs: Leg[];
}

export interface HuntResult {
  ratio?: number;
  interval?: number[];
  error?: string;
  steps: number;
  /** It begins with a sentence for each wave. */
  story: string[];
  waves: { size: number }[];
}

declare module "../engine/protocol.ts" {
  interface Calls {
    "hunt.round": [{ quarry: HuntQuarry; steps: number; state: HuntState | null; legs: Leg[] }, HuntRound];
    "hunt.leg": [{ quarry: HuntQuarry; leg: Leg }, Leg];
    /** The bytes are the scenario. */
    "hunt.show": [{ quarry: HuntQuarry; state: HuntState | null; final: boolean }, HuntResult];
  }
}
