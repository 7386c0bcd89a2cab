import type { Extension } from "../extension.ts";

export const answers: Extension = {};
