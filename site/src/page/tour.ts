import { fill, h, setText } from "../dom.ts";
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
      const caption = section.querySelector("figcaption");
      if (caption) wireChanges([...section.querySelectorAll<HTMLButtonElement>("button[data-set]")], element, caption);
      for (const button of section.querySelectorAll<HTMLButtonElement>("button[data-jump]")) {
        button.addEventListener("click", () => void reveal(element).then(() => player.jump(button.dataset["jump"] as "kill")));
      }
      const open = (): void => player.current && openInSandbox(player.current.source);
      caption?.append(" ", h("button", { type: "button", class: "link", onclick: open }, "Open in the sandbox"));
    }
    // Outside a figure the side arrows step the nearest one. Space is left to scroll the essay.
    addEventListener("keydown", (event) => {
      const taken = event.target instanceof Element && event.target.closest("flow-time, dialog");
      if (root.isConnected && !taken && /^Arrow(Left|Right)$/.test(event.key)) handleKey(this.nearestPlayer(), event);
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

/** Rolls start from here, well away from the presets' own seeds. */
const FIRST_ROLL = 103;
const CHANGED = "The numbers in the text above are for the figure as it was.";

/**
 * A button with data-set="name" toggles that attribute to data-value, or without a value counts
 * it up. While the figure differs from the text, the caption says so, with the button's data-caption.
 */
function wireChanges(buttons: HTMLButtonElement[], element: FlowTimeElement, caption: HTMLElement): void {
  const original = new Map(buttons.map(({ dataset: { set = "" } }) => [set, element.getAttribute(set)]));
  const usual = caption.textContent;
  const text = h("span", {}, usual);
  const putBack = h("button", { type: "button", class: "link", hidden: true, onclick: () => void change([...original]) }, "Put it back");
  fill(caption, text, " ", putBack);

  const change = async (attributes: [string, string | null][]): Promise<void> => {
    for (const [name, value] of attributes) {
      if (value === null) element.removeAttribute(name);
      else element.setAttribute(name, value);
    }
    const on = buttons.filter(({ dataset: { set = "", value } }) => element.getAttribute(set) === value);
    for (const button of buttons) if (button.dataset["value"]) button.ariaPressed = String(on.includes(button));
    putBack.hidden = [...original].every(([name, value]) => element.getAttribute(name) === value);
    const keepsNumbers = on.some(({ dataset }) => dataset["set"] === "policies");
    setText(text, putBack.hidden ? usual : `${on[0]?.dataset["caption"] ?? usual} ${keepsNumbers ? "" : CHANGED}`);
    await reveal(element);
    if (reducedMotion.matches) return element.seek(Infinity);
    figureOf(element).player.goToStep(0, false);
    element.play();
  };
  for (const button of buttons) {
    const { set: name = "", value } = button.dataset;
    if (value) button.ariaPressed = "false";
    button.addEventListener("click", () => {
      const now = element.getAttribute(name);
      if (!value) return void change([[name, String(now ? Number(now) + 1 : FIRST_ROLL)]]);
      // A toggle starts from the figure as it was, so that it shows the numbers promised beside it.
      void change([...original].map(([other, was]) => [other, other === name && now !== value ? value : was]));
    });
  }
}
