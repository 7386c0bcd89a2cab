// The report's calls. The Go side is wasm/engine/report.go.

export interface WrittenReport {
  /** HTML for the page. */
  fragment: string;
  /** An HTML file that stands alone. */
  document: string;
  json: string;
}

declare module "../engine/protocol.ts" {
  interface Calls {
    report: [Request, WrittenReport];
    /** The most jobs that ran at once in the open log, or 0 if it has no start times. */
    logPeak: [null, number];
  }
}
