// Reads what is written inside <flow-time>: jobs, and policies as scripts.

import type { Script } from "../engine/protocol.ts";

export interface Inline {
  jobs: string;
  scripts: Script[];
}

/** Takes away the indentation that all lines share, and the blank lines around them. */
function dedent(text: string): string {
  const lines = text.replace(/^\s*\n/, "").trimEnd().split(/\r?\n/);
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(indent)).join("\n");
}

export function inlineOf(element: Element): Inline {
  const scripts = [...element.querySelectorAll('script[type="text/starlark" i]')].map((script) => ({
    name: script.getAttribute("data-name") ?? "mine",
    source: `${dedent(script.textContent)}\n`,
  }));
  const plain = element.querySelector('script[type="text/plain" i]');
  const isText = (node: Node): boolean => node.nodeType !== Node.COMMENT_NODE && node.nodeName !== "SCRIPT";
  const text = plain?.textContent ?? [...element.childNodes].filter(isText).map((node) => node.textContent).join("");
  return { jobs: text.replace(/^ +/gm, "").trim(), scripts };
}
