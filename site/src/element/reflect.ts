// Gives each attribute of <flow-time> a property, which is how frameworks set them.

import type { FlowTimeAttributes } from "../flowtime.d.ts";
import { isOn } from "./attributes.ts";

const KINDS = {
  preset: "text",
  src: "text",
  recipe: "text",
  link: "text",
  figure: "text",
  policies: "text",
  machines: "number",
  seed: "text",
  nHint: "number",
  start: "text",
  autoplay: "switch",
  loop: "switch",
  speed: "number",
  theme: "text",
  controls: "text",
  height: "text",
  view: "text",
  layers: "text",
  scale: "number",
  heading: "text",
  page: "text",
} satisfies Record<keyof FlowTimeAttributes, "text" | "number" | "switch">;

const attributeOf = (property: string): string => property.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`);

export const ATTRIBUTES = Object.keys(KINDS).map(attributeOf);

export function reflectAttributes(prototype: HTMLElement): void {
  for (const [property, kind] of Object.entries(KINDS)) {
    const name = attributeOf(property);
    Object.defineProperty(prototype, property, {
      configurable: true,
      enumerable: true,
      get(this: HTMLElement) {
        const text = this.getAttribute(name);
        if (kind === "switch") return isOn(this, name);
        return kind === "number" && text !== null ? Number(text) : text;
      },
      set(this: HTMLElement, value: unknown) {
        if (value === undefined || value === null || value === false || (kind === "switch" && value === 0)) this.removeAttribute(name);
        else this.setAttribute(name, value === true ? "" : Array.isArray(value) ? value.join(" ") : String(value));
      },
    });
  }
}

/** A property that was set before the script had loaded hides the accessor of its name. This sets it again, through that. */
export function adoptEarlyProperties(element: HTMLElement): void {
  for (const property of [...Object.keys(KINDS), "time"]) {
    if (!Object.hasOwn(element, property)) continue;
    const value: unknown = Reflect.get(element, property);
    Reflect.deleteProperty(element, property);
    Reflect.set(element, property, value);
  }
}
