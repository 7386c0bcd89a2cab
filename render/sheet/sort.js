/** Lets the headings of the report's tables sort their rows. */
export function makeSortable(root) {
  const collator = new Intl.Collator("en", { numeric: true });
  const compare = (a, b) => (a.dataset.value ? a.dataset.value - b.dataset.value : collator.compare(a.textContent, b.textContent));
  root.addEventListener("click", ({ target }) => {
    const heading = target.closest(".report thead th");
    if (!heading) return;
    const [body] = heading.closest("table").tBodies;
    const column = heading.cellIndex;
    // Numbers first sort from the largest, which brings the worst to the top.
    const rising = heading.hasAttribute("aria-sort") ? heading.getAttribute("aria-sort") === "descending" : column === 0;
    for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", rising ? "ascending" : "descending");
    body.append(...[...body.rows].toSorted((a, b) => (rising ? 1 : -1) * compare(a.cells[column], b.cells[column])));
  });
}
