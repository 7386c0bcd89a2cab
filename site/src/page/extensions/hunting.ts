import type { Extension } from "../extension.ts";

export const hunting: Extension = {};
