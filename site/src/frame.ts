// The script of embed.html: one element that fills an iframe. The query gives its attributes and the fragment a link.

import { SETTING_ATTRIBUTES } from "./element/attributes.ts";
import { defineFlowTime, figureOf } from "./element/flow-time.ts";

const ALLOWED = ["preset", "recipe", "figure", ...SETTING_ATTRIBUTES, "start", "theme", "controls", "autoplay", "loop", "speed", "view", "layers", "scale", "heading"];

defineFlowTime();
const element = document.createElement("flow-time");
for (const [name, value] of new URLSearchParams(location.search)) {
  if (ALLOWED.includes(name)) element.setAttribute(name, value);
}

function followFragment(): void {
  if (location.hash.length > 1) element.setAttribute("link", location.hash.slice(1));
}

function fillFrame(): void {
  if (element.hasAttribute("figure") || figureOf(element).filled) return;
  const controls = element.offsetHeight - figureOf(element).stage.offsetHeight;
  element.setAttribute("height", String(Math.max(innerHeight - controls, 1)));
}

followFragment();
document.body.style.margin = "0";
document.body.append(element);
fillFrame();
addEventListener("hashchange", followFragment);
addEventListener("resize", fillFrame);
// The controls change height when a row of them unfolds. Waiting a frame keeps the observer from answering itself.
new ResizeObserver(() => requestAnimationFrame(fillFrame)).observe(element);
