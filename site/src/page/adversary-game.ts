import { h, setText, wholeNumber } from "../dom.ts";
import type { Player } from "../element/player.ts";
import type { Catalog, Overview } from "../engine/protocol.ts";
import { button, field, menu } from "./fields.ts";
import { Game } from "./game.ts";

const TICKS_PER_UNIT = 1_000_000;
const BIG = "1";
const TINY = "0.0001";
/** The clock runs this many units past the latest release, at this many to a second. */
const TIME_TO_THINK = 4;
const RATE = 0.2;
const MOST_JOBS = 2000;

/** The player releases jobs against a policy, to push its ratio up. */
export class AdversaryGame extends Game {
  readonly #opponent: HTMLSelectElement;
  readonly #machines = menu(["1", "2", "3", "4"].map((m) => [m, m]), "1");
  readonly #budget = h("input", { type: "text", inputMode: "numeric", value: "50" });
  readonly #swarm = h("input", { type: "text", inputMode: "numeric", value: "25" });
  readonly #pause = button("Run the clock", () => this.player.toggle());
  readonly #releases = [
    button("Release a big job", () => this.#release(BIG, () => 1), "primary"),
    button("Release a tiny job", () => this.#release(TINY, () => 1), "primary"),
    button("Release a swarm", () => this.#release(TINY, () => wholeNumber("the swarm's size", this.#swarm.value, 1)), "primary"),
  ];

  constructor(player: Player, catalog: Catalog, report: (error: unknown) => void) {
    super(player, report);
    const restart = (): void => this.move(() => this.restart());
    this.#opponent = menu(catalog.policies.filter(({ online }) => online).map(({ name, title }) => [name, title]), "nsjf");
    for (const control of [this.#opponent, this.#machines, this.#budget]) control.addEventListener("change", restart);
    this.element.append(
      h("p", {}, "You choose the jobs. Make the policy look as bad as you can next to a scheduler that knew your plan. Jobs arrive at the playhead, so pause or step to aim. A hint: wait until a big job is running, then send a swarm."),
      h("div", { class: "row" }, field("Opponent", this.#opponent), field("Machines", this.#machines), field("Budget of jobs", this.#budget), field("Swarm size", this.#swarm), button("Start over", restart)),
      h("div", { class: "row" }, ...this.#releases, this.#pause),
      this.score,
    );
    // After a click, Space should pause the clock and not spend more jobs.
    for (const release of this.#releases) release.addEventListener("click", ({ detail }) => detail > 0 && release.blur());
    player.moved.on(() => setText(this.#pause, player.playing ? "Stop the clock" : "Run the clock"));
    player.revised.on(({ overview }) => this.element.isConnected && this.#showScore(overview));
  }

  protected prepare(): void {
    Object.assign(this.player, { steadyRate: RATE, preview: false, horizon: 0 });
  }

  /** If the settings are refused, the game goes on as it was and the controls say so. */
  protected async restart(): Promise<void> {
    try {
      await this.#begin();
    } catch (error) {
      const { lanes, machines, nHint } = this.player.current?.overview ?? {};
      if (nHint) [this.#opponent.value, this.#machines.value, this.#budget.value] = [lanes?.[0]?.name ?? "", String(machines), String(nHint)];
      throw error;
    }
  }

  async #begin(): Promise<void> {
    const budget = wholeNumber("the budget", this.#budget.value, 2);
    if (budget > MOST_JOBS) throw new Error(`the budget can be at most ${MOST_JOBS} jobs`);
    // The policy is told the budget, and its seed is fixed, so that later jobs never change its past.
    const settings = { machines: Number(this.#machines.value), policies: [this.#opponent.value], nHint: budget, seed: Math.floor(Math.random() * 1e6) };
    const empty = { format: "flowtime", version: 1, machines: 1, ticks_per_unit: TICKS_PER_UNIT, release: [], size: [], title: "You as the adversary" };
    await this.open({ request: { settings, until: TIME_TO_THINK }, file: new Blob([JSON.stringify(empty)]) }, "nothing");
    this.player.pause();
  }

  #release(size: string, wanted: () => number): void {
    this.move(async () => {
      const { current, playhead } = this.player;
      if (!current) return;
      const now = Math.floor(playhead.time);
      const left = current.overview.nHint - (await this.#releasedBy(now + 1));
      if (left < 1) throw new Error("your budget is spent; start over, or go back in time and take another turn");
      const { bytes } = await current.engine.call("edit", { op: "strike", now, size, count: Math.min(wanted(), left) });
      await this.open({ request: { until: now / TICKS_PER_UNIT + TIME_TO_THINK }, file: bytes }, "playhead");
      this.player.seek(now);
      this.player.play();
    });
  }

  /** Releasing from an earlier time gives the later jobs back. */
  async #releasedBy(tick: number): Promise<number> {
    const jobs = (await this.player.current?.engine.ask("jobs", { from: 0, count: MOST_JOBS })) ?? [];
    return jobs.filter(({ release }) => Math.round(Number(release) * TICKS_PER_UNIT) <= tick).length;
  }

  #showScore({ jobs, nHint, lanes: [lane] }: Overview): void {
    const left = `${nHint - jobs} of ${nHint} jobs left.`;
    setText(this.score, lane?.ratio ? `Your score: ${lane.title} ends at ${lane.ratio} the optimum. ${left}` : `${left} The clock starts with your first one.`);
  }
}
