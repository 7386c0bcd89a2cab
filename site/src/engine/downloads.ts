// Fetches the wasm modules, the fonts and the stills, each once for the whole page.

import manifest from "build:manifest";
import { Signal } from "../signal.ts";

export type Role = keyof typeof manifest.files;

const script = document.currentScript;
const source = script instanceof HTMLScriptElement ? script.src : "";
/** The site's folder: where flowtime.js lies, or above the assets/ that holds the other scripts. */
const base = source ? source.replace(/assets\/(page|frame)-\w+\.js$/, "") : location.href;

/** The address of one of the site's files. */
export function siteURL(file: string): string {
  return new URL(file, base).href;
}

/** The single-file page holds its downloads as base64, in elements with these ids. */
function inlined(role: Role): string | undefined {
  return document.getElementById(`flowtime-${role}`)?.textContent ?? undefined;
}

export function isSingleFile(): boolean {
  return document.getElementById("flowtime-engine") !== null;
}

/** Tells how much of the engine has arrived, from 0 to 1. */
export const engineProgress = new Signal<number>();

export function fromBase64(text: string): Blob {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Blob([bytes]);
}

/** Fetches a file, with an error that names it. */
export async function fetchOK(url: string): Promise<Response> {
  const response = await fetch(url).catch(() => {
    throw new Error(`${url} could not be fetched; its host may be out of reach or may not allow this page`);
  });
  if (!response.ok) throw new Error(`${url} could not be fetched (HTTP ${response.status})`);
  return response;
}

/** A download as it travels: the wasm modules are gzipped, unless their host has unpacked them. */
export async function content(role: Role): Promise<Blob> {
  const text = inlined(role);
  if (text !== undefined) return fromBase64(text);
  const { file, bytes } = manifest.files[role] ?? { file: role, bytes: 0 };
  const { body } = await fetchOK(siteURL(file));
  let arrived = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, out) {
      arrived += chunk.length;
      if (role === "engine" || role === "lean") engineProgress.emit(Math.min(1, arrived / bytes));
      out.enqueue(chunk);
    },
  });
  return new Response(body?.pipeThrough(counter)).blob();
}

export async function isGzip(blob: Blob): Promise<boolean> {
  const [first, second] = new Uint8Array(await blob.slice(0, 2).arrayBuffer());
  return first === 0x1f && second === 0x8b;
}

/** Remembers a download, unless it fails. */
function once<Value>(load: () => Promise<Value>): () => Promise<Value> {
  let result: Promise<Value> | undefined;
  return () =>
    (result ??= load().catch((error: unknown) => {
      result = undefined;
      throw error;
    }));
}

/** A download's own bytes. Some hosts mark a .gz file as gzip-encoded, and then the browser has unpacked it already. */
export async function unpacked(role: Role): Promise<ReadableStream<Uint8Array>> {
  const blob = await content(role);
  return (await isGzip(blob)) ? blob.stream().pipeThrough(new DecompressionStream("gzip")) : blob.stream();
}

async function compile(role: Role): Promise<WebAssembly.Module> {
  return WebAssembly.compileStreaming(new Response(await unpacked(role), { headers: { "Content-Type": "application/wasm" } }));
}

let hasFullEngine = false;
export const engineModule = once(async () => {
  const module = await compile("engine");
  hasFullEngine = true;
  return module;
});
export const leanModule = once(() => compile("lean"));
export const viewerModule = once(() => compile("viewer"));

/** Whether the lean engine would save a download. */
export function leanIsNearer(): boolean {
  return !hasFullEngine && !isSingleFile();
}

/** Adds the typeface to the document, under a name that no host page uses. */
export const fonts = once(async () => {
  const add = async (role: Role, weight: string): Promise<void> => {
    const face = new FontFace("Flowtime Inter", await (await content(role)).arrayBuffer(), { weight });
    document.fonts.add(await face.load());
  };
  // Without it the text is drawn in the system's typeface, which is no reason to stop.
  await Promise.allSettled([add("regular", "400"), add("semibold", "600")]);
});
