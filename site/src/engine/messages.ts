// What passes between the page and a worker.

import type { Attachment, Failure, Progress } from "./protocol.ts";

/** The calls behind each frame. They take milliseconds, whatever is open. */
export const BRIEF_CALLS = new Set(["frame", "svg", "layout", "moment"]);

export type ToWorker = { module: WebAssembly.Module } | { name: string; argument: unknown; file: Attachment | undefined };

export type FromWorker =
  /** The worker holds the Web Lock of this name for as long as it lives and the call lasts. */
  | { type: "began"; lock: string | undefined }
  | { type: "progress"; progress: Progress }
  | { type: "done"; value: unknown; bytes: Uint8Array<ArrayBuffer> }
  | { type: "failed"; failure: Failure }
  | { type: "died"; reason: string };
