import { Engine } from "../engine/engine.ts";

const MOST_WORKERS = 8;

interface Task {
  owner: object;
  work(engine: Engine): Promise<void>;
}

/** Shares tasks among workers, which exist only while there is work. */
export class Pool {
  readonly #size = Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS);
  #queue: Task[] = [];
  /** Each worker, and the owner of the task that it is on. */
  readonly #workers = new Map<Engine, object | undefined>();
  #desk: Engine | undefined;

  /** A worker outside the pool, which stays free for quick questions. */
  get desk(): Engine {
    if (!this.#desk?.alive) this.#desk = new Engine();
    return this.#desk;
  }

  /** Queues work, which must handle its own errors. */
  submit(owner: object, works: Task["work"][]): void {
    this.#queue = this.#queue.concat(works.map((work) => ({ owner, work })));
    this.#hire();
  }

  /** Moves an owner's tasks to the front. */
  hurry(owner: object): void {
    this.#queue.sort((a, b) => Number(b.owner === owner) - Number(a.owner === owner));
  }

  /** Drops an owner's tasks, those under way included. */
  cancel(owner: object): void {
    this.#queue = this.#queue.filter((task) => task.owner !== owner);
    for (const [engine, busyFor] of this.#workers) if (busyFor === owner) engine.stop();
  }

  #hire(): void {
    while (this.#workers.size < this.#size && this.#queue.length > 0) void this.#serve(new Engine());
  }

  async #serve(engine: Engine): Promise<void> {
    while (engine.alive) {
      const task = this.#queue.shift();
      if (!task) break;
      this.#workers.set(engine, task.owner);
      await task.work(engine);
    }
    engine.stop();
    this.#workers.delete(engine);
    this.#hire();
  }
}
