import { fill, h, messageOf } from "../dom.ts";
import { handleKey } from "../element/controls.ts";
import { figureOf } from "../element/flow-time.ts";
import { type Player, reducedMotion } from "../element/player.ts";
import type { Source } from "../element/simulation.ts";
import type { Overview } from "../engine/protocol.ts";
import { AdversaryGame } from "./adversary-game.ts";
import { catalog } from "./catalog.ts";
import { Editor } from "./editor.ts";
import { button } from "./fields.ts";
import type { Game } from "./game.ts";
import { Inspector } from "./inspector.ts";
import { JobTable } from "./job-table.ts";
import { probeChart, resultsPanel } from "./results.ts";
import { SchedulerGame } from "./scheduler-game.ts";
import { Toolbar } from "./toolbar.ts";
import { type Visit, Workspace } from "./workspace.ts";

const MODES = { sandbox: "Explore", adversary: "Be the adversary", scheduler: "Be the scheduler" };
type Mode = keyof typeof MODES;

/** The sandbox view: one figure, with the tools to explore it or a game played on it. */
export class Sandbox {
  readonly #element = h("flow-time", {});
  readonly #figure = figureOf(this.#element);
  readonly player: Player = this.#figure.player;
  readonly #workspace = new Workspace(this.player, () => this.#mode === "sandbox" && !this.root.hidden);
  readonly #editor = new Editor(this.#figure, this.#workspace);
  readonly #modes = h("nav", { class: "modes", "aria-label": "Sandbox modes" });
  readonly #controls = h("div", { class: "controls" });
  readonly #problem = h("div", { class: "problem", role: "alert" });
  readonly #imported = h("div", { class: "notes imported", role: "status" });
  readonly #notes = h("div", { class: "notes", role: "status" });
  readonly #panels: Promise<{ toolbar: Toolbar; games: Record<Exclude<Mode, "sandbox">, Game> }>;
  #mode: Mode = "sandbox";
  #error: unknown;

  constructor(private readonly root: HTMLElement) {
    const { player } = this;
    const report = (error: unknown): void => this.#report(error);
    this.#element.setAttribute("controls", "full");
    this.#element.setAttribute("height", "auto");
    this.#modes.append(...Object.entries(MODES).map(([mode, label]) => h("a", { href: `#${mode}` }, label)));
    root.append(
      h("h1", { class: "unseen" }, "Sandbox"),
      this.#modes,
      this.#controls,
      this.#problem,
      this.#imported,
      h(
        "div",
        { class: "bench" },
        h("div", { class: "main" }, this.#element, this.#editor.element, this.#notes),
        new Inspector(player).element,
        h("div", { class: "main" }, resultsPanel(player), new JobTable(this.#figure, this.#workspace, () => this.#mode !== "sandbox").element),
      ),
    );
    this.#panels = catalog().then((known) => ({
      toolbar: new Toolbar(this.#workspace, player, known, (source) => void this.open(source, "push")),
      games: { adversary: new AdversaryGame(player, known, report), scheduler: new SchedulerGame(player, known, report) },
    }));
    this.#panels.catch(report);
    this.#workspace.settled.on(report);
    player.revised.on(({ overview }) => this.#showNotes(overview));
    addEventListener("keydown", (event) => {
      if (!root.hidden && event.target === document.body && /^( |ArrowLeft|ArrowRight)$/.test(event.key)) handleKey(player, event);
    });
  }

  /** Whether no game is on. */
  get exploring(): boolean {
    return this.#mode === "sandbox";
  }

  /** Opens a scenario to explore, and plays it. It returns the error, if it has shown one. */
  async open(source: Source, visit: Visit): Promise<unknown> {
    const wasInGame = !this.exploring;
    void this.#setMode("sandbox");
    const opened = await this.#workspace.change(source, "nothing", visit);
    const error = opened ? undefined : this.#error;
    await this.#afterOpening(opened, wasInGame);
    return error;
  }

  /** Shows what the address names: a mode, or a link. */
  async follow(fragment: string): Promise<void> {
    if (fragment === "adversary" || fragment === "scheduler") return this.#setMode(fragment);
    const wasInGame = this.#mode !== "sandbox";
    void this.#setMode("sandbox");
    const before = this.player.current?.source;
    const opened = await this.#workspace.follow(fragment);
    if (before !== this.player.current?.source || !opened) await this.#afterOpening(opened, wasInGame);
  }

  async #afterOpening(opened: boolean, wasInGame: boolean): Promise<void> {
    const { player } = this;
    if (!opened) {
      if ((player.current && !wasInGame) || player.simulation.busy) return;
      // There is nothing to fall back on, so the message stays over what the sandbox would otherwise show.
      const problem = [...this.#problem.childNodes];
      await this.#workspace.follow("sandbox");
      fill(this.#problem, ...problem);
      return player.goToStep(Infinity);
    }
    if (player.current?.overview.jobs) this.#editor.setEditing(false);
    // A link stays at its playhead, unless that is the very start.
    if (player.current?.overview.start && player.playhead.step > 0) player.pause();
    else if (reducedMotion.matches || player.look.editing) player.goToStep(Infinity);
    else player.play();
  }

  async #setMode(mode: Mode): Promise<void> {
    const changed = mode !== this.#mode;
    this.#mode = mode;
    for (const link of this.#modes.querySelectorAll("a")) link.ariaCurrent = link.hash === `#${mode}` ? "page" : null;
    this.#editor.element.hidden = mode !== "sandbox";
    if (changed) {
      this.#editor.setEditing(false);
      Object.assign(this.player, { steadyRate: 0, preview: "at start", horizon: 0, playing: false });
    }
    // The element would load its own default if it found the player idle.
    if (mode !== "sandbox" && !this.player.current) await this.#workspace.change({ request: { preset: "swarm" } }, "nothing", "replace");
    const { toolbar, games } = await this.#panels;
    if (mode !== this.#mode) return;
    const panel = mode === "sandbox" ? toolbar : games[mode];
    if (panel.element.isConnected) return;
    fill(this.#controls, panel.element);
    if (mode !== "sandbox") games[mode].enter();
  }

  #report(error: unknown): void {
    this.#error = error;
    if (error === undefined) return fill(this.#problem);
    const kept = this.player.current ? " Nothing has changed." : "";
    fill(this.#problem, h("span", {}, messageOf(error) + kept), button("Dismiss", () => fill(this.#problem)));
  }

  #showNotes({ notes, report, probe, recipe, lanes }: Overview): void {
    const target = lanes.find(({ name }) => name === recipe?.against)?.title ?? recipe?.against;
    const aimed = target ? [`The adversary was aimed at ${target}. Every lane runs the jobs that resulted.`] : [];
    // The page's own files, which carry an edit or a move, are no import.
    const imported = this.player.current?.source.request.title ? report : [];
    const paragraph = (sentences: string[]): HTMLElement | false => sentences.length > 0 && h("p", {}, sentences.join(" "));
    fill(this.#imported, paragraph(imported));
    fill(this.#notes, paragraph([...aimed, ...notes]), probe && probeChart(probe));
  }
}
