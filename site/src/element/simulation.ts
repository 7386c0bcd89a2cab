import { isGzip } from "../engine/downloads.ts";
import { type Answer, Cancelled, Engine, Refusal } from "../engine/engine.ts";
import type { Attachment, Overview, Progress, Request } from "../engine/protocol.ts";
import { Signal } from "../signal.ts";
import { Track } from "./track.ts";

/** All that is needed to open a scenario again. */
export interface Source {
  request: Request;
  /** Bytes are what the engine wrote, and so are never gzipped. */
  file?: Attachment;
}

export interface Opened {
  engine: Engine;
  source: Source;
  overview: Overview;
  track: Track;
}

/** Up to these sizes a scenario opens in the worker that is drawing, which makes an edit quick. */
const LIGHT_BYTES = 256 * 1024;
const LIGHT_JOBS = 20_000;
/** How long the optimum is searched for without being asked. */
const FIRST_SEARCH_SECONDS = 1.5;
/** A search waits this long, so that a run of edits starts only one. */
const SEARCH_DELAY_MS = 300;

/** The searches of all the page's elements take turns. */
let searches: Promise<unknown> = Promise.resolve();

/** An open scenario and the workers behind it. A failed or cancelled open leaves it as it was. */
export class Simulation {
  opened: Opened | undefined;
  /** The bracket has tightened, or a new worker has taken over. */
  readonly revised = new Signal();
  readonly loading = new Signal<Progress | undefined>();
  readonly searching = new Signal<Progress | undefined>();
  readonly trouble = new Signal<Error>();
  #loader: Engine | undefined;
  #searcher: Engine | undefined;
  #opening = 0;
  #latestOpen = 0;
  #latestSearch = 0;
  #lastDeath = -Infinity;

  /** Whether an open is under way. */
  get busy(): boolean {
    return this.#opening > 0;
  }

  /** Rejects with Cancelled if a later call or `cancel` overtakes it. */
  open(source: Source): Promise<Opened> {
    this.#opening++;
    return this.#open(source).finally(() => this.#opening--);
  }

  async #open(source: Source): Promise<Opened> {
    this.cancel();
    const turn = this.#latestOpen;
    const { file } = source;
    const light = file instanceof Blob ? file.size <= LIGHT_BYTES && !(await isGzip(file)) : (file?.length ?? 0) <= LIGHT_BYTES;
    if (turn !== this.#latestOpen) throw new Cancelled();
    const { engine, overview } = this.opened ?? {};
    if (light && engine?.alive && overview && overview.jobs <= LIGHT_JOBS) {
      try {
        const answer = await engine.call("open", { ...source.request, light: true }, { file });
        return this.#adopt(engine, source, answer);
      } catch (error) {
        if (!(error instanceof Refusal && error.failure.heavy)) throw error;
        if (turn !== this.#latestOpen) throw new Cancelled();
      }
    }
    return this.#openInNewWorker(source);
  }

  /** Gives up an open that is under way in a worker of its own. */
  cancel(): void {
    this.#latestOpen++;
    this.#loader?.stop();
  }

  /** Frees the workers. `opened` keeps its source, from which it can be opened again. */
  close(): void {
    this.cancel();
    this.stopSearch();
    this.opened?.engine.stop();
  }

  /** Tightens the bracket of the optimum, in a worker of its own. */
  search(seconds: number, delay = 0): void {
    this.stopSearch();
    const { opened } = this;
    const turn = this.#latestSearch;
    if (!opened) return;
    this.searching.emit({ doing: "Searching for the optimum", share: 0 });
    setTimeout(() => {
      searches = searches.then(() => (turn === this.#latestSearch ? this.#runSearch(opened, seconds, turn) : undefined));
    }, delay);
  }

  stopSearch(): void {
    this.#latestSearch++;
    this.#searcher?.stop();
    this.searching.emit(undefined);
  }

  async #runSearch({ engine, source }: Opened, seconds: number, turn: number): Promise<void> {
    const searcher = (this.#searcher = new Engine());
    try {
      const onProgress = (progress: Progress): void => this.searching.emit({ ...progress, doing: "Searching for the optimum" });
      const { bytes } = await searcher.call("solve", { request: source.request, seconds }, { file: source.file, onProgress });
      // The answer must not reach a session that has since been replaced.
      if (turn !== this.#latestSearch || this.busy) return;
      const { value, bytes: steps } = await engine.call("tighten", null, { file: new Blob([bytes]) });
      if (this.opened?.source !== source) return;
      this.opened = { engine, source, overview: value, track: new Track(value, steps) };
      this.revised.emit();
    } catch (error) {
      if (!(error instanceof Cancelled) && engine.alive) this.trouble.emit(error as Error);
    } finally {
      searcher.stop();
      if (turn === this.#latestSearch) this.searching.emit(undefined);
    }
  }

  async #openInNewWorker(source: Source): Promise<Opened> {
    const engine = (this.#loader = new Engine());
    this.loading.emit({ doing: "Starting", share: 0 });
    try {
      const answer = await engine.call("open", source.request, { file: source.file, onProgress: (progress) => this.loading.emit(progress) });
      this.opened?.engine.stop();
      engine.died.on((error) => this.#recover(error));
      return this.#adopt(engine, source, answer);
    } catch (error) {
      engine.stop();
      throw error;
    } finally {
      if (this.#loader === engine) {
        this.#loader = undefined;
        this.loading.emit(undefined);
      }
    }
  }

  #adopt(engine: Engine, source: Source, { value: overview, bytes }: Answer<Overview>): Opened {
    this.opened = { engine, source, overview, track: new Track(overview, bytes) };
    if (overview.optimum?.exact || overview.turn?.over === false) this.stopSearch();
    else this.search(FIRST_SEARCH_SECONDS, SEARCH_DELAY_MS);
    return this.opened;
  }

  /** Opens the scenario again after its worker has died, unless that has only just been tried. */
  #recover(error: Error): void {
    const again = performance.now() - this.#lastDeath < 3000;
    this.#lastDeath = performance.now();
    this.trouble.emit(again ? error : new Error(`${error.message} and has been restarted`));
    if (again || !this.opened || this.#loader) return;
    this.#openInNewWorker(this.opened.source).then(
      () => this.revised.emit(),
      (failure: Error) => failure instanceof Cancelled || this.trouble.emit(failure),
    );
  }
}
