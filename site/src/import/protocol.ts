// The Go side is core/codec/review.go.

import type { Reading } from "../engine/protocol.ts";

export interface Choice {
  value: string;
  meaning: string;
}

export interface Question {
  option: string;
  choices: Choice[];
}

export interface Column {
  role: string;
  /** From 1. */
  number: number;
  /** A symbol such as "ms", or "timestamps" or "durations". */
  unit?: string;
}

export interface Review {
  header: string[] | null;
  rows: string[][] | null;
  columns: Column[] | null;
  can_turn: boolean;
  turned: boolean;
  sheets: Choice[] | null;
  sheet: string;
  encodings: string[] | null;
  jobs: [name: string, release: string, size: string, priority: string][] | null;
  count: number;
  partial: boolean;
  unit: string;
  notes: string[] | null;
  error?: string;
  doubtful: boolean;
  question?: Question;
}

/** A reading, with the options that the review sets. Roles and units are written as in "release=1,size=0". */
export type Choices = Reading & { roles?: string | undefined; units?: string | undefined };

export function writePairs(values: Record<string, string>): string {
  return Object.entries(values).flatMap(([role, value]) => (value ? [`${role}=${value}`] : [])).join(",");
}

export function readPairs(list = ""): Record<string, string> {
  return Object.fromEntries(list.split(",").filter(Boolean).map((pair) => pair.split("=")));
}

declare module "../engine/protocol.ts" {
  interface Calls {
    review: [Reading, Review];
  }
}
