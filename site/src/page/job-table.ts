import { brief, fill, h, setText } from "../dom.ts";
import type { Figure } from "../element/figure.ts";
import type { Edit, JobRow } from "../engine/protocol.ts";
import { button } from "./fields.ts";
import { VirtualList } from "./virtual-list.ts";
import { MOST_EDITABLE, type Workspace } from "./workspace.ts";

const FIELDS = ["name", "release", "size"] as const;
type Field = (typeof FIELDS)[number];

/** The jobs and their flow times. Names, releases and sizes are edited in place. */
export class JobTable {
  readonly element = h("section", { class: "panel jobs" });
  readonly #header = h("div", { role: "row", class: "job heading", "aria-rowindex": "1" });
  readonly #hint = h("span", { class: "muted" });
  readonly #add = button("Add a job", () => this.#addJob());
  readonly #list: VirtualList<JobRow>;
  #lanes = 0;
  #editable = false;

  /** `isLocked` tells whether a game has charge of the jobs. */
  constructor(
    private readonly figure: Figure,
    private readonly workspace: Workspace,
    isLocked: () => boolean,
  ) {
    const { player } = figure;
    this.#list = new VirtualList<JobRow>({
      label: "Jobs",
      role: "table",
      header: this.#header,
      rowHeight: 36,
      visibleRows: 9,
      fetch: async (from, count) => (await player.current?.engine.ask("jobs", { from, count })) ?? [],
      makeRow: () => this.#row(),
    });
    this.element.append(h("div", { class: "row" }, h("h2", {}, "Jobs"), this.#add, this.#hint), this.#list.element);
    player.revised.on(({ overview: { lanes, jobs } }) => {
      this.#editable = jobs <= MOST_EDITABLE && !isLocked();
      this.#add.hidden = !this.#editable;
      setText(this.#hint, jobs > MOST_EDITABLE ? `Up to ${MOST_EDITABLE.toLocaleString("en")} jobs can be edited.` : "The columns on the right are each job's flow time.");
      const headings = ["Job", "Name", "Release", "Size", ...lanes.map(({ title }) => title)];
      fill(this.#header, ...headings.map((text) => h("span", { role: "columnheader", title: text }, text)), h("span", { role: "columnheader" }, h("span", { class: "unseen" }, "Delete")));
      this.element.style.setProperty("--lanes", String(lanes.length));
      if (lanes.length !== this.#lanes) {
        this.#lanes = lanes.length;
        this.#list.rebuild();
      }
      void this.#list.setLength(jobs);
    });
    player.highlighted.on((job) => void (job < 0 ? this.#list.refresh() : this.#list.reveal(job)));
    workspace.settled.on(() => void this.#list.refresh());
  }

  async #addJob(): Promise<void> {
    const { current } = this.figure.player;
    if (!current) return;
    const [last] = await current.engine.ask("jobs", { from: current.overview.jobs - 1, count: 1 });
    const job = await this.workspace.edit({ op: "add", release: String(Math.ceil(Number(last?.release ?? 0))), size: "1" });
    if (job !== undefined) await this.#select(job, "release");
  }

  /** A new release renumbers the jobs, so the focus moves with the job that it is in. */
  async #change(from: number, fields: Pick<Edit, Field>): Promise<void> {
    // Tab has not yet moved the focus on when the change is reported.
    const focus = new Promise<DOMStringMap>((resolve) => setTimeout(() => resolve({ ...(document.activeElement as HTMLElement | null)?.dataset })));
    const to = await this.workspace.edit({ op: "change", job: from, ...fields });
    const { job: focused, field } = await focus;
    if (to === undefined || to === from || !field) return;
    const job = Number(focused);
    await this.#select(job === from ? to : job - Number(job > from && job <= to) + Number(job < from && job >= to), field);
  }

  async #select(job: number, field: string): Promise<void> {
    await this.#list.reveal(job);
    const input = this.element.querySelector<HTMLInputElement>(`[data-job="${job}"][data-field="${field}"]`);
    input?.focus();
    input?.select();
  }

  #row(): { element: HTMLElement; show(row: JobRow): void } {
    const { player, gestures } = this.figure;
    let job = 0;
    const cell = (child: Node): HTMLElement => h("span", { role: "cell" }, child);
    const number = h("button", { type: "button", class: "link", title: "Show this job's life", onclick: () => gestures.pin(player.look.highlight === job ? -1 : job) });
    const inputs = FIELDS.map((name) => {
      const input = h("input", { type: "text", inputMode: name === "name" ? "text" : "decimal", autocomplete: "off", spellcheck: false, "data-field": name });
      input.addEventListener("input", () => (input.dataset["typing"] = "yes"));
      input.addEventListener("change", () => {
        delete input.dataset["typing"];
        void this.#change(job, { [name]: name === "name" ? input.value : input.value.trim() });
      });
      return [name, input] as const;
    });
    const flows = Array.from({ length: this.#lanes }, () => h("span", { role: "cell" }));
    const remove = button("×", () => this.workspace.edit({ op: "delete", job }), "link");
    const element = h("div", { role: "row", class: "job" }, cell(number), ...inputs.map(([, input]) => cell(input)), ...flows, cell(remove));
    const show = (row: JobRow): void => {
      job = row.job;
      element.ariaRowIndex = String(job + 2);
      element.classList.toggle("lit", job === player.look.highlight);
      setText(number, String(job));
      number.ariaLabel = `Show job ${job}`;
      remove.ariaLabel = remove.title = `Delete job ${job}`;
      remove.hidden = !this.#editable;
      for (const [name, input] of inputs) {
        input.ariaLabel = `${name} of job ${job}`;
        input.readOnly = !this.#editable;
        input.dataset["job"] = String(job);
        input.title = row[name];
        const value = this.#editable || name === "name" || row[name].length <= 12 ? row[name] : brief(row[name]);
        if (input.value !== value && !(input === document.activeElement && input.dataset["typing"])) input.value = value;
      }
      for (const [lane, flow] of flows.entries()) setText(flow, row.flows[lane] ?? "");
    };
    return { element, show };
  }
}
