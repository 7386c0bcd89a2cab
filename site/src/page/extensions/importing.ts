import type { Extension } from "../extension.ts";

export const importing: Extension = {};
