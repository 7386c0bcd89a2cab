import { brief, fill, h, setText } from "../dom.ts";
import type { Player } from "../element/player.ts";
import type { Catalog, Move, Overview, Recipe } from "../engine/protocol.ts";
import { button, field, menu } from "./fields.ts";
import { Game } from "./game.ts";

/** The adversaries on offer, each small enough to play by hand, and the policies shown at the end. */
const ROUNDS: (Omit<Recipe, "seed"> & { rivals: string[] })[] = [
  { family: "trap", n: 12, machines: 1, rivals: ["nsjf", "patience"] },
  { family: "coin", n: 27, machines: 1, rivals: ["nsjf", "patience"] },
  { family: "harmonic", n: 16, machines: 1, rivals: ["nsjf", "restart"] },
  { family: "squeeze", n: 13, machines: 2, rivals: ["threshold", "restart"] },
  { family: "gadgets", n: 21, machines: 1, rivals: ["nsjf", "patience"] },
  { family: "gadgets-restart", n: 24, machines: 1, rivals: ["nsjf", "restart"] },
];
const RATE = 1.5;

/** The player starts, holds and kills jobs against one of the paper's adversaries. */
export class SchedulerGame extends Game {
  readonly #adversary: HTMLSelectElement;
  readonly #choices = h("span", { class: "row" });
  readonly #hold = button("Let time run", () => this.#wait(), "primary");
  readonly #back = button("Take back", () => this.move(() => this.#takeBack()));
  readonly #moral = h("p");
  #seed = 1;
  /** Every position so far, the present one last. */
  #positions: { moves: Move[]; now: number }[] = [];

  constructor(
    player: Player,
    private readonly catalog: Catalog,
    report: (error: unknown) => void,
  ) {
    super(player, report);
    const restart = (): void => this.move(() => this.restart());
    const title = (family: string): string => catalog.families.find(({ name }) => name === family)?.title ?? family;
    this.#adversary = menu(ROUNDS.map(({ family }) => [family, title(family)]), "trap", restart);
    this.element.append(
      h("p", {}, "You are the scheduler, and you cannot see the future. Start each big job, hold it back by letting time run, or kill it to make room. Tiny jobs take any idle machine by themselves. Finish every job with as little total flow time as you can."),
      h("div", { class: "row" }, field("Adversary", this.#adversary), this.#back, button("Start over", restart)),
      h("div", { class: "row", role: "group", "aria-label": "Your moves" }, this.#hold, this.#choices),
      this.score,
      this.#moral,
    );
    // The second half of a double click would land on the next turn's choice.
    this.#choices.addEventListener("click", (event) => event.detail > 1 && event.stopPropagation(), { capture: true });
    player.revised.on(({ overview }) => this.element.isConnected && this.#showTurn(overview));
  }

  protected prepare(): void {
    Object.assign(this.player, { steadyRate: RATE, preview: false });
  }

  protected async restart(): Promise<void> {
    this.#seed = Math.floor(Math.random() * 1e6);
    this.#positions = [];
    await this.#reach([], 0);
  }

  async #reach(moves: Move[], now: number): Promise<void> {
    const round = ROUNDS.find(({ family }) => family === this.#adversary.value);
    if (!round) return;
    const { rivals, ...recipe } = round;
    const units = now / (this.player.current?.overview.ticksPerUnit ?? 1);
    this.player.horizon = 4 * Math.ceil((units + 2) / 4) + (recipe.family === "harmonic" ? 2 : 0);
    await this.open({ request: { duel: { recipe: { ...recipe, seed: this.#seed }, moves, now }, settings: { policies: [...rivals, "best"] } } }, "playhead");
    this.#positions.push({ moves, now });
    this.#back.disabled = this.#positions.length < 2;
    this.player.goToStep(Infinity);
  }

  async #takeBack(): Promise<void> {
    const [previous] = this.#positions.length > 1 ? this.#positions.splice(-2) : [];
    if (previous) await this.#reach(previous.moves, previous.now);
  }

  #decide(move: Omit<Move, "time">): void {
    this.move(async () => {
      const { moves = [], now = 0 } = this.#positions.at(-1) ?? {};
      await this.#reach([...moves, { ...move, time: now }], now);
      this.#hold.focus();
    });
  }

  #wait(): void {
    this.move(async () => {
      const { moves = [], now = 0 } = this.#positions.at(-1) ?? {};
      const turn = this.player.current?.overview.turn;
      if (!turn || turn.over) return;
      await this.#reach(moves, turn.next);
      if (this.player.current?.overview.turn?.over) return;
      this.player.seek(now);
      this.player.play();
    });
  }

  #showTurn({ turn, lanes, end, ticksPerUnit }: Overview): void {
    if (!turn) return;
    this.#hold.disabled = turn.over;
    fill(this.#choices, ...turn.choices.map(({ label, start, kill }) => button(label, () => this.#decide({ start, kill }), kill ? "danger" : "")));
    const family = this.catalog.families.find(({ name }) => name === this.#adversary.value);
    const luck = family?.random ? " A single game can be lucky, for you or for a policy. The bound is on the average, so start over for new coins." : "";
    setText(this.#moral, turn.over ? `The adversary's plan: ${family?.summary}${luck}` : "");
    const totals = lanes.map(({ title, result, ratio }, i) => `${title}: ${brief(result.total_flow)}${i < lanes.length - 1 ? ` (${ratio})` : ""}`);
    setText(this.score, turn.over ? `Done. Total flow time, and the ratio to the optimum. ${totals.join(". ")}.` : `${turn.news} It is time ${brief(end / ticksPerUnit)}. Your move.`);
  }
}
