import { download, fill, h, messageOf, parseSVG, setText } from "../dom.ts";
import type { Request } from "../engine/protocol.ts";
import { button } from "../page/fields.ts";
import { throttle } from "../signal.ts";
import type { ExportFormat, Replay } from "./protocol.ts";
import type { Study } from "./study.ts";

export const REDRAW_MS = 250;

const EXPORTS: [ExportFormat, label: string, ending: string][] = [
  ["svg", "Plot as SVG", ".svg"],
  ["csv", "Points as CSV", ".csv"],
  ["runs", "Every run as CSV", ".runs.csv"],
];

/** A study's figure and findings, drawn as its results come, with its progress and exports. */
export class Chart {
  readonly element = h("div", { class: "chart" });
  readonly #figure = h("div", { class: "plot" });
  readonly #findings = h("ul", { class: "findings" });
  readonly #problem = h("div", { class: "problem", role: "alert" });
  readonly #progress = h("progress", { max: 1, value: 0, "aria-label": "Progress of the experiment" });
  readonly #toggle = button("Run", () => (this.#study?.running ? this.#study.cancel() : this.#study?.hurry()), "primary");
  readonly #exports = EXPORTS.map(([format, label, ending]) => button(label, () => this.#export(format, ending)));
  readonly #heard = new WeakSet<Study>();
  #study: Study | undefined;
  #width = 0;

  constructor(private readonly openInPlayer: (request: Request) => void) {
    this.element.append(this.#problem, this.#figure, h("div", { class: "row" }, this.#toggle, this.#progress, ...this.#exports), this.#findings);
    this.#figure.addEventListener("click", ({ target }) => this.#open(target));
    this.#figure.addEventListener("keydown", (event) => this.#onKey(event));
    new ResizeObserver(() => {
      const width = this.#figure.clientWidth;
      if (width === 0 || width === this.#width) return;
      this.#width = width;
      void this.#draw();
    }).observe(this.#figure);
  }

  show(study: Study): void {
    this.#study = study;
    if (!this.#heard.has(study)) study.changed.on(() => study === this.#study && this.#update(study));
    this.#heard.add(study);
    this.#update(study);
  }

  /** Shows an error above the figure, which stays. */
  report(error: unknown): void {
    fill(this.#problem, error !== undefined && messageOf(error));
  }

  #update({ running, share, error }: Study): void {
    const hadFocus = document.activeElement === this.#toggle;
    setText(this.#toggle, running ? "Cancel" : share > 0 ? "Carry on" : "Run");
    this.#toggle.hidden = this.#progress.hidden = share === 1;
    this.#progress.value = share;
    for (const element of this.#exports) element.disabled = share === 0;
    if (hadFocus && share === 1) this.#exports[0]?.focus({ preventScroll: true });
    this.element.ariaBusy = String(running);
    this.report(error);
    void this.#draw();
  }

  readonly #draw = throttle(REDRAW_MS, async () => {
    const study = this.#study;
    if (!study || this.#width === 0) return;
    try {
      const { figure, findings } = await study.report(this.#width);
      if (study !== this.#study) return;
      const focused = this.#points().findIndex((point) => point === document.activeElement);
      fill(this.#figure, parseSVG(figure));
      fill(this.#findings, ...(findings ?? []).map((text) => h("li", {}, text)));
      this.#points()[focused]?.focus({ preventScroll: true });
    } catch (error) {
      this.report(error);
    }
  });

  #points(): SVGElement[] {
    return [...this.#figure.querySelectorAll<SVGElement>(".plot-point")];
  }

  #open(target: EventTarget | null): void {
    const data = target instanceof Element ? target.closest<SVGElement>(".plot-point")?.dataset["replay"] : undefined;
    if (!data) return;
    const { recipe, policy, seed, nHint } = JSON.parse(data) as Replay;
    this.openInPlayer({ recipe, settings: { policies: [policy, "best"], seed, nHint } });
  }

  #onKey(event: KeyboardEvent): void {
    const stride = ({ ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 } as Record<string, number>)[event.key];
    if (!stride && event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    if (!stride) return this.#open(event.target);
    const points = this.#points();
    points.at((points.findIndex((point) => point === event.target) + stride) % points.length)?.focus();
  }

  async #export(format: ExportFormat, ending: string): Promise<void> {
    const study = this.#study;
    try {
      if (study) download(`flowtime-${study.experiment.name ?? "sweep"}${ending}`, new Blob([await study.export(format)]));
    } catch (error) {
      this.report(error);
    }
  }
}
