import { h } from "../dom.ts";
import type { Request } from "../engine/protocol.ts";

/** Builds the lab inside root. `openInPlayer` shows one of its instances in the sandbox. */
export function mountLab(root: HTMLElement, openInPlayer: (request: Request) => void): void {
  const recipe = { family: "gadgets", n: 128, machines: 2, seed: 1 };
  root.append(h("h1", {}, "Lab"), h("button", { type: "button", onclick: () => openInPlayer({ recipe }) }, "Open a hard instance"));
}
