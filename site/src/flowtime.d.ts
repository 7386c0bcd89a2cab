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

/** What the `<flow-time>` element adds to an HTML element. Times are in the scenario's units. */
export interface FlowTime {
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
  /** Opens a file in any format that Flowtime reads. If that fails, it rejects and the old scenario stays. */
  load(bytes: BufferSource | Blob | string): Promise<void>;
  /** The scenario as a msgpack file. */
  export(): Promise<Uint8Array>;
}

export type FlowTimeElement = FlowTime & {
  addEventListener<Type extends keyof FlowTimeEventMap>(type: Type, listener: (event: FlowTimeEventMap[Type]) => void, options?: boolean | AddEventListenerOptions): void;
} & HTMLElement;

declare global {
  interface HTMLElementTagNameMap {
    "flow-time": FlowTimeElement;
  }
}
