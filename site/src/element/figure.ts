import { fill, h, messageOf, setText } from "../dom.ts";
import type { Progress } from "../engine/protocol.ts";
import { lifeCard } from "./card.ts";
import { caption, handleKey, tools, transport } from "./controls.ts";
import styles from "./figure.css";
import { Gestures } from "./gestures.ts";
import { Player } from "./player.ts";

const sheet = new CSSStyleSheet();
sheet.replaceSync(styles);

const KEYS = "Space plays, the arrow keys step, plus and minus zoom, and the square brackets choose a job.";

/** What is inside the element's shadow root: a player and its controls. */
export class Figure {
  readonly player = new Player();
  readonly stage = h("div", { class: "stage", tabIndex: 0, role: "group", "aria-label": "Schedule", "aria-description": KEYS });
  readonly gestures = new Gestures(this.stage, this.player);
  readonly root = h("div", { class: "figure" });
  readonly #problem = h("div", { class: "problem", role: "alert" });
  readonly #doing = h("span");
  readonly #bar = h("progress", { max: 1, "aria-label": "Progress" });
  readonly #cancel = h("button", { type: "button", onclick: () => this.player.simulation.cancel() }, "Cancel");
  readonly #busy = h("div", { class: "busy", hidden: true }, this.#doing, this.#bar, this.#cancel);

  constructor(shadow: ShadowRoot) {
    const { player, stage } = this;
    const summary = h("p", { class: "unseen" });
    stage.append(player.picture.element, summary, lifeCard(player, this.gestures));
    this.root.append(stage, this.#busy, this.#problem, caption(player), transport(player), tools(player));
    shadow.adoptedStyleSheets = [sheet];
    shadow.append(this.root);

    this.root.addEventListener("keydown", (event) => {
      const { target } = event;
      const ownsKey = target instanceof HTMLSelectElement || (target instanceof HTMLButtonElement && event.key === " ");
      if (!ownsKey) handleKey(player, event);
    });
    player.resized.on((height) => this.setHeight(height));
    player.simulation.loading.on((progress) => this.showProgress(progress));
    player.opened.on(() => this.showProblem(undefined));
    player.revised.on(({ overview: { title, jobs, machines, lanes } }) => {
      stage.ariaLabel = `Schedule: ${title}`;
      const totals = lanes.map((lane) => `${lane.title}: total flow time ${lane.result.total_flow}${lane.ratio && `, ${lane.ratio} the optimum`}.`);
      setText(summary, `${jobs} jobs on ${machines} machines. ${totals.join(" ")}`);
    });
  }

  setHeight(height: number): void {
    this.stage.style.height = `${height}px`;
  }

  showProgress(progress: Progress | undefined): void {
    this.#busy.hidden = !progress;
    this.#cancel.hidden = !this.player.current;
    setText(this.#doing, progress ? `${progress.doing}…` : "");
    if (progress?.share) this.#bar.value = progress.share;
    else this.#bar.removeAttribute("value");
  }

  showProblem(error: unknown): void {
    if (error === undefined) return fill(this.#problem);
    fill(this.#problem, h("span", {}, messageOf(error)), h("button", { type: "button", onclick: () => fill(this.#problem) }, "Dismiss"));
  }
}
