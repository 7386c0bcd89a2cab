// The ways in which a file gets in: a dialog, a drop and a paste, and the questions for an ambiguous one.

import { h, messageOf } from "../dom.ts";
import type { Source } from "../element/simulation.ts";
import type { Failure, Reading } from "../engine/protocol.ts";
import { showDialog } from "./dialog.ts";
import { button, field, menu } from "./fields.ts";

type Open = (source: Source) => void;

function fromFile(file: File): Source {
  return { request: { title: file.name }, file };
}

function fromText(text: string): Source {
  const link = /^\S*#(v\d\S+)$/.exec(text.trim())?.[1];
  return link ? { request: { link } } : { request: { title: "Pasted jobs" }, file: new Blob([text]) };
}

export function showOpen(open: Open): void {
  const finish = (source: Source): void => {
    dialog.close();
    open(source);
  };
  const chooser = h("input", { type: "file" });
  chooser.addEventListener("change", () => chooser.files?.[0] && finish(fromFile(chooser.files[0])));
  const text = h("textarea", { rows: 6, value: lastTyped, placeholder: "name, arrival, burst\nP1, 0, 8\nP2, 1, 4\nP3, 2, 1", spellcheck: false });
  text.addEventListener("input", () => (lastTyped = text.value));
  const dialog = showDialog(
    "Open your jobs",
    h("p", {}, "A table from a spreadsheet or a textbook, JSON, msgpack, or a cluster's log (SWF, Slurm sacct -P, Batsim). Gzip is fine. You can also drop a file, or paste a table, anywhere on the page."),
    field("Choose a file", chooser),
    field("Or type a table", text),
    button("Open this table", () => finish(fromText(text.value)), "primary"),
  );
}

/** Kept so that a table with a mistake in it can be mended and not retyped. */
let lastTyped = "";

export function acceptFiles(open: Open): void {
  const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  addEventListener("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", (event) => event.relatedTarget ?? document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    document.body.classList.remove("dropping");
    if (!file) return;
    event.preventDefault();
    document.querySelector("dialog")?.close();
    open(fromFile(file));
  });
  addEventListener("paste", ({ target, clipboardData }) => {
    if (target instanceof Element && target.closest("input, textarea, dialog")) return;
    // Cells copied from a spreadsheet come with a picture of them too, so text goes first.
    const [text, file] = [clipboardData?.getData("text/plain"), clipboardData?.files[0]];
    if (text?.trim()) open(fromText(text));
    else if (file) open(fromFile(file));
  });
}

/** If the failure is a question about the file, asks it and reports true. */
export function askAbout({ error, columns, question }: Failure, answer: (reading: Reading) => void): boolean {
  const reply = (reading: Reading): void => {
    document.querySelector("dialog")?.close();
    answer(reading);
  };
  // The message ends with how to answer in a file or an option, for which the dialog stands in.
  const doubt = h("p", {}, messageOf(error.replace(/; (head them|set the) .*$/, "")));
  if (columns) {
    showDialog("Which column is which?", doubt, ...columnPicker(columns, reply));
  } else if (question) {
    const choices = question.choices.map(({ value, meaning }) => button(meaning, () => reply({ [question.option]: value })));
    showDialog("This file can be read in two ways", doubt, h("div", { class: "row" }, ...choices));
  }
  return Boolean(columns ?? question);
}

function columnPicker({ header, rows }: NonNullable<Failure["columns"]>, reply: (reading: Reading) => void): HTMLElement[] {
  const names = header.map((name, i) => name || `Column ${i + 1}`);
  const options = names.map((name, i): [string, string] => [String(i), name]);
  const release = menu([["", "Choose…"], ...options, ["-1", "None: all at time 0"]], "");
  const size = menu([["", "Choose…"], ...options], "");
  const name = menu([["-1", "None"], ...options], "-1");
  release.required = size.required = true;
  const form = h(
    "form",
    { class: "row" },
    field("Release time", release),
    field("Size", size),
    field("Name", name),
    h("button", { class: "primary" }, "Open"),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    reply({ columns: { release: Number(release.value), size: Number(size.value), name: Number(name.value) } });
  });
  const table = h(
    "table",
    {},
    h("tr", {}, ...names.map((text) => h("th", { scope: "col" }, text))),
    ...rows.map((row) => h("tr", {}, ...row.map((text) => h("td", {}, text)))),
  );
  return [h("div", { class: "scrolls", tabIndex: 0, role: "group", "aria-label": "The first rows" }, table), form];
}
