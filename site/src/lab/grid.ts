import { fill, h, parseSVG, setText } from "../dom.ts";
import { button } from "../page/fields.ts";
import { throttle } from "../signal.ts";
import { type Chart, REDRAW_MS } from "./chart.ts";
import type { Pool } from "./pool.ts";
import type { Cell, Table } from "./protocol.ts";
import { Study } from "./study.ts";

/** The cell that shows first: the paper's headline result. */
const FIRST = "many-rand-upper";

/** Raises the exponents in a formula such as "n^0.50". */
function formula(text: string): (Node | string)[] {
  return text.replaceAll("log ", "log\u00a0").split(/\^(α|−?[\d.]+)/).map((part, i) => (i % 2 ? h("sup", {}, part) : part));
}

/** The paper's tables. Each cell runs its own experiment, and the chosen one has a full figure. */
export class Grid {
  readonly element = h("div", { class: "claims" });
  readonly #studies: Study[] = [];
  readonly #buttons = new Map<Study, HTMLButtonElement>();
  readonly #heading = h("h3");
  readonly #about = h("p");
  readonly #detail: HTMLElement;
  readonly #runAll = button("Run every cell", () => this.#toggleAll(), "primary");
  readonly #progress = h("progress", { max: 1, value: 0, "aria-label": "Progress of the grid" });
  readonly #count = h("span", { class: "muted" });
  #runningAll = false;

  constructor(
    private readonly pool: Pool,
    tables: Table[],
    private readonly chart: Chart,
  ) {
    this.#detail = h("section", { class: "panel detail", "aria-label": "The chosen cell" }, this.#heading, this.#about, chart.element);
    const controls = h("div", { class: "row" }, this.#runAll, this.#progress, this.#count);
    this.element.append(h("div", { class: "tables" }, controls, ...tables.map((table) => this.#table(table))), this.#detail);
    this.#showProgress();
  }

  #table({ title, columns, rows }: Table): HTMLElement {
    const row = ({ label, cells }: Table["rows"][number]): HTMLElement[] => [
      ...(rows.length > 1 ? [h("h4", {}, label)] : []),
      h("div", { class: "cells" }, ...cells.map((cell, i) => this.#cell(cell, columns[i] ?? "", rows.length > 1 ? `${title}, ${label.toLowerCase()}` : title))),
    ];
    return h("section", {}, h("h3", {}, title), ...rows.flatMap(row));
  }

  #cell(cell: Cell, column: string, place: string): HTMLElement {
    const study = new Study(this.pool, cell.experiment);
    const [thumbnail, measured] = [h("span", { class: "thumbnail" }), h("span", { class: "measured" }, "not run yet")];
    const choose = (): void => {
      for (const [other, element] of this.#buttons) element.ariaCurrent = other === study ? "true" : null;
      fill(this.#heading, `${place}. ${column}: `, ...formula(cell.claim));
      setText(this.#about, cell.about);
      this.chart.show(study);
      void study.hurry();
    };
    const onclick = (): void => {
      choose();
      this.#detail.scrollIntoView({ block: "nearest" });
    };
    const element = h("button", { type: "button", class: "cell", onclick }, h("small", {}, column), h("b", {}, ...formula(cell.claim)), h("small", {}, cell.source), thumbnail, measured);
    const draw = throttle(REDRAW_MS, async () => {
      const report = await study.report(0).catch(() => undefined);
      if (report?.thumbnail && study.share > 0) fill(thumbnail, parseSVG(report.thumbnail));
      if (report?.headline && !study.error) fill(measured, "measured ", ...formula(report.headline), study.share < 1 && " so far");
      else setText(measured, study.error ? "failed" : study.running ? "running…" : "not run yet");
      element.classList.toggle("done", study.share === 1);
    });
    study.changed.on(() => {
      void draw();
      this.#showProgress();
    });
    this.#studies.push(study);
    this.#buttons.set(study, element);
    if (cell.experiment.name === FIRST) queueMicrotask(choose);
    return element;
  }

  #toggleAll(): void {
    const start = !this.#runningAll;
    this.#runningAll = start;
    for (const study of this.#studies) void (start ? study.start() : study.cancel());
    this.#showProgress();
  }

  #showProgress(): void {
    const studies = this.#studies;
    const done = studies.filter(({ share }) => share === 1).length;
    this.#runningAll &&= studies.some(({ running }) => running);
    setText(this.#runAll, this.#runningAll ? "Cancel the grid" : "Run every cell");
    this.#runAll.disabled = done === studies.length;
    this.#progress.value = Math.floor((100 * studies.reduce((sum, { share }) => sum + share, 0)) / studies.length) / 100;
    setText(this.#count, `${done} of ${studies.length} cells measured`);
  }
}
