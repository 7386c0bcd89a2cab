// Reads the attributes of <flow-time>. docs/embedding.md lists them.

import manifest, { type Still } from "build:manifest";
import { wholeNumber } from "../dom.ts";
import { fetchOK } from "../engine/downloads.ts";
import type { Recipe, Settings } from "../engine/protocol.ts";
import type { Source } from "./simulation.ts";

/** The attributes that choose a scenario, and those that only change how it is run. */
export const SOURCE_ATTRIBUTES = ["preset", "src", "recipe", "link"];
export const SETTING_ATTRIBUTES = ["policies", "machines", "seed", "n-hint"];

/** The width under which the picture is laid out for a phone, as in render/scene. */
const NARROW_BELOW = 560;

function policiesOf(element: Element): string[] | undefined {
  return element.getAttribute("policies")?.match(/[^\s,]+/g) ?? undefined;
}

export function settingsOf(element: Element): Settings {
  const number = (name: string, least: number): number | undefined => {
    const text = element.getAttribute(name);
    return text === null ? undefined : wholeNumber(name, text, least);
  };
  return { policies: policiesOf(element), machines: number("machines", 1), seed: number("seed", 0), nHint: number("n-hint", 1) };
}

/** Reads "poisson n=200 load=0.9". What is left out is the family's default. */
function parseRecipe(text: string, { machines = 0, seed = 1 }: Settings): Recipe {
  const [family = "", ...pairs] = text.trim().split(/\s+/);
  const recipe: Recipe = { family, n: 0, machines, seed };
  for (const pair of pairs) {
    const [name = "", value] = pair.split("=");
    if (!value) throw new Error(`the recipe has "${pair}" where name=value belongs`);
    if (name === "n") recipe.n = wholeNumber("n", value, 1);
    else if (name === "m") recipe.machines = wholeNumber("m", value, 1);
    else if (name === "seed") recipe.seed = wholeNumber("seed", value, 0);
    else if (name === "against") recipe.against = value;
    else recipe.params = { ...recipe.params, [name]: value };
  }
  return recipe;
}

/** The preset that an element shows. One that names nothing shows the swarm. */
function presetOf(element: Element): string | null {
  const chosen = SOURCE_ATTRIBUTES.some((name) => element.hasAttribute(name)) || element.textContent.trim() !== "";
  return chosen ? element.getAttribute("preset") : "swarm";
}

export async function sourceOf(element: Element): Promise<Source> {
  const settings = settingsOf(element);
  const [preset, src, recipe, link] = [presetOf(element), ...["src", "recipe", "link"].map((name) => element.getAttribute(name))];
  if (preset) return { request: { preset, settings } };
  if (src) return { request: { settings }, file: await (await fetchOK(new URL(src, element.baseURI).href)).blob() };
  if (recipe) return { request: { recipe: parseRecipe(recipe, settings), settings } };
  if (link) return { request: { link: link.slice(link.indexOf("#") + 1), settings } };
  return { request: { settings }, file: new Blob([element.textContent.replace(/^ +/gm, "").trim()]) };
}

/** The picture that stands in until the engine has loaded, if the element shows a preset as it is. */
export function stillOf(element: Element, width: number, dark: boolean): Still | undefined {
  const still = manifest.stills[presetOf(element) ?? ""];
  const policies = policiesOf(element)?.join(" ") ?? still?.policies;
  if (element.hasAttribute("machines") || policies !== still?.policies) return undefined;
  return still?.pictures[`${width < NARROW_BELOW ? "narrow" : "wide"}-${dark ? "dark" : "light"}`];
}

/** The height to keep for the picture before anything is loaded. The scene then fits itself to it. */
export function reservedHeight(element: Element, width: number): number {
  const asked = Number(element.getAttribute("height"));
  if (asked > 0) return asked;
  const policies = policiesOf(element) ?? ["nsjf", "restart"];
  const machines = Number(element.getAttribute("machines") ?? /\bm=(\d+)/.exec(element.getAttribute("recipe") ?? "")?.[1]) || 2;
  const lane = 108 + Math.min(29 * machines, 200);
  return stillOf(element, width, false)?.height ?? 82 + policies.length * lane + (policies.includes("patience") ? 28 : 0);
}
