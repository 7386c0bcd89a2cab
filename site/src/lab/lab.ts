import { fill, h, messageOf } from "../dom.ts";
import type { Request } from "../engine/protocol.ts";
import { field, menu } from "../page/fields.ts";
import { Chart } from "./chart.ts";
import { Grid } from "./grid.ts";
import { Pool } from "./pool.ts";
import type { LabCatalog } from "./protocol.ts";
import { Study } from "./study.ts";
import { SweepForm } from "./sweep.ts";

/** Builds the lab inside root. `openInPlayer` shows one of its instances in the sandbox. */
export function mountLab(root: HTMLElement, openInPlayer: (request: Request) => void): void {
  const pool = new Pool();
  const body = h("div", {}, h("p", { class: "muted" }, "Loading…"));
  root.append(h("h1", {}, "The paper's claims, measured"), body);
  pool.desk.ask("lab.catalog", null).then(
    (catalog) => fill(body, ...sections(pool, catalog, () => new Chart(openInPlayer))),
    (error: unknown) => fill(body, h("div", { class: "problem", role: "alert" }, messageOf(error))),
  );
}

function sections(pool: Pool, catalog: LabCatalog, newChart: () => Chart): HTMLElement[] {
  const [own, spread, price] = [newChart(), newChart(), newChart()];
  const form = new SweepForm(pool, catalog, own);
  const spreads = catalog.spreads.map((experiment) => new Study(pool, experiment));
  const showSpread = (choice: string): void => {
    const study = spreads[Number(choice)];
    if (!study) return;
    spread.show(study);
    void study.hurry();
  };
  const priceStudy = new Study(pool, catalog.price);
  price.show(priceStudy);
  if (spreads[0]) spread.show(spreads[0]);
  whenSeen(own.element, () => form.element.requestSubmit());
  whenSeen(spread.element, () => showSpread("0"));
  whenSeen(price.element, () => void priceStudy.start());
  return [
    h("p", {}, `Choose a cell to run its experiment in your browser, and a point of a plot to watch that run. ${catalog.caveat}`),
    h("p", { class: "muted names" }, `The plots use short names. ${catalog.policies.map(({ name, title }) => `${name}: ${title.toLowerCase()}`).join("; ")}.`),
    new Grid(pool, catalog.grid, newChart()).element,
    section(
      "Your own sweep",
      own,
      h("p", {}, "Vary one thing and hold the rest. On log-log axes a power law is a straight line, and its slope is the exponent."),
      form.element,
    ),
    section(
      "Patience is a bet",
      spread,
      h("p", {}, "The guarantee of random patience is about its mean. A single run can be far better or far worse. Here the jobs stay the same and only the dice change."),
      field("Instance", menu(catalog.spreads.map(({ title = "" }, i) => [String(i), title]), "0", showSpread)),
    ),
    section(
      "The price of the guarantees",
      price,
      h("p", {}, "With no adversary about, protection from the worst case is a cost. This runs every policy on six kinds of ordinary work. Further left is better."),
    ),
  ];
}

function section(title: string, chart: Chart, ...intro: HTMLElement[]): HTMLElement {
  return h("section", { class: "experiment", "aria-label": title }, h("div", { class: "intro" }, h("h2", {}, title), ...intro), h("div", { class: "panel" }, chart.element));
}

/** Calls back the first time that an element comes on screen. */
function whenSeen(element: Element, callback: () => void): void {
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    observer.disconnect();
    callback();
  });
  observer.observe(element);
}
