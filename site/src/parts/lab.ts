// The lab, with the results of its ready-made experiments.

declare module "../engine/parts.ts" {
  interface Parts {
    lab: typeof import("./lab.ts");
  }
}

export { fillLab } from "../lab/sections.ts";
