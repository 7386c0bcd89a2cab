// The course table's call. The Go side is wasm/engine/course.go and core/course.

export interface Average {
  name: string;
  definition: string;
  value: string;
  rounded: boolean;
  working: string;
}

export interface Table {
  title: string;
  headings: string[];
  rows: { job: number; name: string; cells: { value: string; working?: string }[] }[];
  averages: Average[];
}

/** A rule on which books differ, and what the other one gives. */
export interface Convention {
  used: string;
  other: string;
  /** The policy under the other rule. */
  reference: string;
  matters: boolean;
}

export interface Course {
  table: Table;
  /** By job, as CSS. */
  colours: string[];
  ties: string;
  conventions: Convention[];
  copies: Record<"Markdown" | "LaTeX" | "CSV", string>;
}

declare module "../engine/protocol.ts" {
  interface Calls {
    /** The argument is a lane. */
    course: [number, Course];
  }
}
