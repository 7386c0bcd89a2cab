/** One policy's totals: the object that `flowtime run --json` prints. */
export interface RunResult {
  policy: string;
  machines: number;
  jobs: number;
  ticks_per_unit: number;
  /** An exact decimal, in the input's units. */
  total_flow: string;
  kills: number;
}

export interface FlowTimeEventMap extends Omit<HTMLElementEventMap, "error"> {
  /** A scenario has opened. */
  ready: CustomEvent<null>;
  /** The playhead has moved. */
  time: CustomEvent<{ time: number }>;
  /** Something failed. What was on screen stays. */
  error: CustomEvent<{ message: string }>;
}

export interface RecordOptions {
  /** A GIF if absent. MP4 needs a browser that can encode H.264. */
  format?: "gif" | "webm" | "mp4";
  /** In pixels; 800 if absent. The height follows from it. */
  width?: number;
  /** 25 for a GIF and 30 for video, if absent. */
  fps?: number;
  /** The film's length, into which the whole run is fitted. If absent, as long as playback, up to 15. */
  seconds?: number;
  /** Cancels the film. */
  signal?: AbortSignal;
  /** Told how far the film has come, from 0 to 1. */
  onProgress?(share: number): void;
}

/** The attributes as properties. Null is an attribute that is absent. embedding.md gives their values. */
export interface FlowTimeAttributes {
  preset: string | null;
  src: string | null;
  recipe: string | null;
  link: string | null;
  figure: string | null;
  get policies(): string | null;
  set policies(names: string | readonly string[] | null);
  machines: number | null;
  /** Text, since a seed can pass 2⁵³. */
  get seed(): string | null;
  set seed(seed: string | number | bigint | null);
  nHint: number | null;
  get start(): string | null;
  set start(time: string | number | null);
  autoplay: boolean;
  loop: boolean;
  speed: number | null;
  theme: "auto" | "light" | "dark" | null;
  controls: "none" | "minimal" | "basic" | "full" | null;
  get height(): string | null;
  set height(pixels: string | number | null);
  view: "timeline" | "floor" | "both" | null;
  get layers(): string | null;
  set layers(names: string | readonly string[] | null);
  scale: number | null;
  get heading(): string | null;
  set heading(text: string | boolean | null);
  page: string | null;
}

/** What the `<flow-time>` element adds to an HTML element. */
export interface FlowTime extends FlowTimeAttributes, FlowTimeMethods {}

/** Times are in the scenario's units. */
export interface FlowTimeMethods {
  /** Settles once the scenario that the attributes name has opened, which waits until the element nears the viewport. */
  readonly ready: Promise<void>;
  /** The playhead. Setting it seeks. */
  time: number;
  readonly duration: number;
  readonly playing: boolean;
  /** One for each policy, in the order shown. */
  readonly results: RunResult[];
  play(): void;
  pause(): void;
  /** Moves to a time, with every event at that time done. */
  seek(time: number): void;
  /** Pauses, and moves by a number of steps; backwards if it is negative. */
  step(steps?: number): void;
  /** Plays to the next decisive moment, or goes back to the last if `direction` is negative. It reports whether there was one. */
  advance(direction?: number): boolean;
  /** Opens a file in any format that Flowtime reads. If that fails, it rejects and the old scenario stays. */
  load(bytes: BufferSource | Blob | string): Promise<void>;
  /** The scenario as a msgpack file. */
  export(): Promise<Uint8Array>;
  /** Films the run in the present view and theme. The playhead does not move. */
  record(options?: RecordOptions): Promise<Blob>;
}

export type FlowTimeElement = FlowTime & {
  addEventListener<Type extends keyof FlowTimeEventMap>(type: Type, listener: (event: FlowTimeEventMap[Type]) => void, options?: boolean | AddEventListenerOptions): void;
} & HTMLElement;

declare global {
  interface HTMLElementTagNameMap {
    "flow-time": FlowTimeElement;
  }
}
