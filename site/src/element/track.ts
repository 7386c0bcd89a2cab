import { clamp } from "../dom.ts";
import type { Overview, Playhead } from "../engine/protocol.ts";

/** How many of the ascending values are at most x. */
function countUpTo(values: Float64Array, x: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((values[middle] ?? Infinity) <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The three ways to name a place in a run: by step, by time, and by second of playback. */
export class Track {
  readonly steps: number;
  readonly end: number;
  readonly seconds: number;
  readonly #times: Float64Array;
  readonly #clock: Float64Array;

  /** `bytes` holds each step's time and then each step's second, as the engine wrote them. */
  constructor({ end, seconds }: Pick<Overview, "end" | "seconds">, bytes: Uint8Array<ArrayBuffer>) {
    const both = new Float64Array(bytes.buffer);
    this.steps = both.length / 2;
    this.#times = both.subarray(0, this.steps);
    this.#clock = both.subarray(this.steps);
    this.end = end;
    this.seconds = seconds;
  }

  atStep(count: number): Playhead {
    const step = clamp(Math.trunc(count), 0, this.steps);
    return { step, time: this.#times[step - 1] ?? 0, clock: this.#clock[step - 1] ?? 0 };
  }

  atTime(ticks: number): Playhead {
    const time = clamp(ticks, 0, this.end);
    const [before, after] = this.#around(countUpTo(this.#times, time));
    const share = after.time > before.time ? (time - before.time) / (after.time - before.time) : 1;
    return { step: before.step, time, clock: before.clock + share * (after.clock - before.clock) };
  }

  atClock(seconds: number): Playhead {
    const clock = clamp(seconds, 0, this.seconds);
    const [before, after] = this.#around(countUpTo(this.#clock, clock));
    const share = after.clock > before.clock ? (clock - before.clock) / (after.clock - before.clock) : 1;
    return { step: before.step, time: before.time + share * (after.time - before.time), clock };
  }

  #around(step: number): [Playhead, Playhead] {
    return [this.atStep(step), step < this.steps ? this.atStep(step + 1) : { step, time: this.end, clock: this.seconds }];
  }
}
