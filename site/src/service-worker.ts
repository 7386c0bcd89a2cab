// Keeps the hosted site working offline. Only the main page registers it, never an embed.

import site from "build:site";

interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

declare const self: {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: "install" | "activate" | "fetch", listener: (event: WorkerEvent) => void): void;
};

const { scope } = self.registration;
const family = `flowtime ${scope} `;
const cacheName = family + site.version;

/** A file under assets/ is named after its content, so any copy of it is current. */
const isHashed = (path: string): boolean => path.startsWith("assets/");

async function install(): Promise<void> {
  const cache = await caches.open(cacheName);
  const keep = async (path: string): Promise<void> => {
    const response = await fetch(scope + path, { cache: isHashed(path) ? "force-cache" : "reload" });
    if (!response.ok) throw new Error(`${path} could not be fetched`);
    // Some hosts redirect index.html to a clean address, and a browser will not open a page from a response that says so.
    await cache.put(scope + path, response.redirected ? new Response(await response.blob(), { headers: response.headers }) : response);
  };
  await Promise.all(site.files.map(keep));
  await self.skipWaiting();
}

async function activate(): Promise<void> {
  // The version before stays, since a page that is still open may yet ask for its files.
  const older = (await caches.keys()).filter((name) => name.startsWith(family) && name !== cacheName);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function respond(request: Request, path: string): Promise<Response> {
  if (isHashed(path)) return (await caches.match(request)) ?? fetch(request);
  try {
    return await fetch(request, { cache: "no-cache" });
  } catch {
    return (await caches.match(scope + path, { cacheName })) ?? Response.error();
  }
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const asked = request.url.slice(scope.length).replace(/[?#].*/, "") || "index";
  const path = site.files.includes(`${asked}.html`) ? `${asked}.html` : asked;
  const ours = request.method === "GET" && request.url.startsWith(scope) && (isHashed(path) || site.files.includes(path));
  if (ours) event.respondWith(respond(request, path));
});
