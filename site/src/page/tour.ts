import { h } from "../dom.ts";
import { figureOf } from "../element/flow-time.ts";
import { handleKey } from "../element/controls.ts";
import { type Player, reducedMotion } from "../element/player.ts";
import type { Source } from "../element/simulation.ts";
import type { FlowTimeElement } from "../flowtime.d.ts";

/** Brings the buttons of assets/tour.html to life. */
export class Tour {
  constructor(
    private readonly root: HTMLElement,
    openInSandbox: (source: Source) => void,
  ) {
    for (const section of root.querySelectorAll("section")) {
      const element = section.querySelector("flow-time");
      if (!element) continue;
      const { player } = figureOf(element);
      for (const button of section.querySelectorAll<HTMLButtonElement>("button[data-set]")) wireChange(button, element);
      for (const button of section.querySelectorAll<HTMLButtonElement>("button[data-jump]")) {
        button.addEventListener("click", () => void reveal(element).then(() => player.jump(button.dataset["jump"] as "kill")));
      }
      const open = (): void => player.current && openInSandbox(player.current.source);
      section.querySelector("figcaption")?.append(" ", h("button", { type: "button", class: "link", onclick: open }, "Open in the sandbox"));
    }
    // With nothing focused the side arrows step the nearest figure. Space is left to scroll the essay.
    addEventListener("keydown", (event) => {
      if (root.isConnected && event.target === document.body && /^Arrow(Left|Right)$/.test(event.key)) handleKey(this.nearestPlayer(), event);
    });
  }

  chapter(id: string): HTMLElement | undefined {
    return [...this.root.querySelectorAll("section")].find((section) => id !== "" && section.id === id);
  }

  /** The player of the figure nearest to the middle of the window. */
  nearestPlayer(): Player {
    const distance = (element: Element): number => {
      const { top, bottom } = element.getBoundingClientRect();
      return Math.abs(top + bottom - innerHeight);
    };
    return figureOf([...this.root.querySelectorAll("flow-time")].reduce((a, b) => (distance(b) < distance(a) ? b : a))).player;
  }
}

function reveal(element: FlowTimeElement): Promise<void> {
  element.scrollIntoView({ block: "nearest" });
  return element.ready;
}

/** A button with data-set="name" toggles that attribute to data-value. Without a value it counts the attribute up. */
function wireChange(button: HTMLButtonElement, element: FlowTimeElement): void {
  const { set: name = "", value } = button.dataset;
  const before = element.getAttribute(name);
  if (value !== undefined) button.ariaPressed = "false";
  button.addEventListener("click", async () => {
    const isOn = element.getAttribute(name) === value;
    const next = value === undefined ? String(Number(element.getAttribute(name) ?? 100) + 1) : isOn ? before : value;
    if (value !== undefined) button.ariaPressed = String(!isOn);
    if (next === null) element.removeAttribute(name);
    else element.setAttribute(name, next);
    await reveal(element);
    if (reducedMotion.matches) return element.seek(Infinity);
    figureOf(element).player.goToStep(0, false);
    element.play();
  });
}
