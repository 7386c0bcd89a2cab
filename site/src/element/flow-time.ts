import { messageOf } from "../dom.ts";
import { engineProgress, fetchOK, fonts, isSingleFile, siteURL } from "../engine/downloads.ts";
import { Cancelled } from "../engine/engine.ts";
import type { FlowTime, RunResult } from "../flowtime.d.ts";
import { reservedHeight, SETTING_ATTRIBUTES, settingsOf, SOURCE_ATTRIBUTES, sourceOf, stillOf } from "./attributes.ts";
import { Figure } from "./figure.ts";
import { type Keep, reducedMotion } from "./player.ts";
import type { Source } from "./simulation.ts";

const figures = new WeakMap<Element, Figure>();

/** The inside of an element, for Flowtime's own page. It is not part of the element's interface. */
export function figureOf(element: Element): Figure {
  const figure = figures.get(element);
  if (!figure) throw new Error("not a <flow-time> element");
  return figure;
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
/** The elements in the document, for the events that concern them all. */
const connected = new Set<FlowTimeElement>();

/** The <flow-time> element. flowtime.d.ts documents its interface. */
class FlowTimeElement extends HTMLElement implements FlowTime {
  static readonly observedAttributes = [...SOURCE_ATTRIBUTES, ...SETTING_ATTRIBUTES, "theme", "controls", "loop", "speed", "height", "start"];

  readonly #figure = new Figure(this.attachShadow({ mode: "open" }));
  readonly #player = this.#figure.player;
  readonly #near = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && this.#wake(), { rootMargin: "400px" });
  readonly #onScreen = new IntersectionObserver((entries) => this.#player.setVisible(entries.at(-1)?.isIntersecting ?? false));
  readonly #size = new ResizeObserver(() => this.#restyle());
  #ready!: Promise<void>;
  #settle: { resolve(): void; reject(error: unknown): void } | undefined;
  #awake = false;
  /** Counts the requests to open, so that a slow fetch cannot overtake a later one. */
  #turn = 0;
  /** What `load` was given, which stands in for the attributes until one of them names another source. */
  #loaded: Blob | undefined;
  #opening = 0;
  #keep: Keep = "nothing";
  /** What a script asked for before the scenario was there, which goes before the attributes. */
  #early: { time?: number; playing?: boolean } = {};
  #announced = 0;

  static {
    const restyleAll = (): void => connected.forEach((element) => element.#restyle());
    const watchPixelRatio = (): void => {
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", () => (restyleAll(), watchPixelRatio()), { once: true });
    };
    prefersDark.addEventListener("change", restyleAll);
    watchPixelRatio();
    engineProgress.on((share) => {
      for (const element of connected) if (element.#awake && !element.#player.current) element.#figure.showProgress({ doing: "Loading", share });
    });
  }

  constructor() {
    super();
    figures.set(this, this.#figure);
    this.#expect();
    const player = this.#player;
    player.failed.on((error) => this.#report(error));
    // Flowtime's own page opens scenarios on the player directly.
    player.opened.on(() => this.#opening === 0 && this.#fulfil());
    player.moved.on(() => {
      if (this.time === this.#announced) return;
      this.#announced = this.time;
      this.dispatchEvent(new CustomEvent("time", { detail: { time: this.time } }));
    });
  }

  get ready(): Promise<void> {
    return this.#ready;
  }

  get time(): number {
    return this.#player.playhead.time / this.#ticksPerUnit;
  }

  set time(time: number) {
    this.seek(time);
  }

  get duration(): number {
    return (this.#player.current?.track.end ?? 0) / this.#ticksPerUnit;
  }

  get playing(): boolean {
    return this.#player.playing;
  }

  get results(): RunResult[] {
    return this.#player.current?.overview.lanes.map(({ result }) => ({ ...result })) ?? [];
  }

  play(): void {
    this.#wake();
    if (this.#settle) this.#early.playing = true;
    this.#player.play();
  }

  pause(): void {
    if (this.#settle) this.#early.playing = false;
    this.#player.pause();
  }

  seek(time: number): void {
    if (Number.isNaN(Number(time))) throw new TypeError(`seek needs a time, not ${time}`);
    if (this.#settle) this.#early.time = time;
    // 0.3 × 10 is not quite 3 in floating point, and must not fall just short of the tick.
    const ticks = time * this.#ticksPerUnit;
    this.#player.seek(Math.abs(ticks - Math.round(ticks)) <= ticks * 2 ** -50 ? Math.round(ticks) : ticks);
  }

  step(steps = 1): void {
    if (Number.isNaN(Number(steps))) throw new TypeError(`step needs a number of steps, not ${steps}`);
    this.#player.step(Number(steps));
  }

  async load(bytes: BufferSource | Blob | string): Promise<void> {
    const file = bytes instanceof Blob ? bytes : new Blob([bytes]);
    this.#awake = true;
    // A file's own settings come first, so that an export reopens as it was.
    await this.#open(() => Promise.resolve({ request: {}, file }), "nothing");
    this.#loaded = file;
  }

  async export(): Promise<Uint8Array> {
    this.#wake();
    if (this.#settle || !this.#player.current) await this.ready;
    const { engine } = this.#player.current ?? {};
    if (!engine) throw new Error("nothing is open");
    return (await engine.call("export", "msgpack")).bytes;
  }

  connectedCallback(): void {
    connected.add(this);
    this.#restyle();
    this.#near.observe(this);
    this.#onScreen.observe(this.#figure.stage);
    this.#size.observe(this);
  }

  disconnectedCallback(): void {
    connected.delete(this);
    for (const observer of [this.#near, this.#onScreen, this.#size]) observer.disconnect();
    this.#player.setVisible(false);
    this.#player.picture.release();
    // An element that is only being moved keeps its workers.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#turn++;
      this.#awake = false;
      this.#player.simulation.close();
    });
  }

  attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    const isSource = SOURCE_ATTRIBUTES.includes(name);
    if (before === now) return;
    if (isSource) this.#loaded = undefined;
    if (name === "speed") this.#player.speed = Number(now) > 0 ? Number(now) : 1;
    if (name === "start" && this.#player.current) this.#goToStart();
    if ((isSource || SETTING_ATTRIBUTES.includes(name)) && (this.#awake || this.#player.current)) {
      this.#awake = true;
      this.#open(() => this.#source(), isSource ? "nothing" : "playhead").catch(() => undefined);
    }
    if (connected.has(this)) this.#restyle();
  }

  get #ticksPerUnit(): number {
    return this.#player.current?.overview.ticksPerUnit ?? 1;
  }

  /** Makes `ready` pending, unless it already is. */
  #expect(): void {
    if (this.#settle) return;
    this.#ready = new Promise((resolve, reject) => (this.#settle = { resolve, reject }));
    this.#ready.catch(() => undefined); // the error event reports it
  }

  #fulfil(): void {
    this.#settle?.resolve();
    this.#settle = undefined;
    this.#early = {};
  }

  /** Starts loading. Flowtime's own page opens a scenario first, and then there is nothing to do. */
  #wake(): void {
    if (this.#awake) return;
    this.#awake = true;
    void fonts();
    const { current, simulation } = this.#player;
    if (current?.engine.alive || simulation.busy) return;
    if (!current) void this.#showStill();
    this.#open(async () => current?.source ?? this.#source(), current ? "view" : "nothing").catch(() => undefined);
  }

  async #source(): Promise<Source> {
    // Inline jobs are not there until the parser has passed them.
    if (document.readyState === "loading") await new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
    return this.#loaded ? { request: { settings: settingsOf(this) }, file: this.#loaded } : sourceOf(this);
  }

  async #open(find: () => Promise<Source>, wanted: Keep): Promise<void> {
    const turn = ++this.#turn;
    // A setting that overtakes a new source must still start that source afresh.
    const keep = (this.#keep = this.#opening > 0 && this.#keep === "nothing" ? "nothing" : wanted);
    this.#expect();
    this.#opening++;
    try {
      const source = await find();
      if (turn !== this.#turn) throw new Cancelled();
      await this.#player.open(source, keep);
    } catch (error) {
      if (turn === this.#turn) {
        this.#settle?.reject(error);
        this.#settle = undefined;
        if (!(error instanceof Cancelled)) this.#report(error);
      }
      throw error;
    } finally {
      this.#opening--;
    }
    if (turn !== this.#turn) return;
    const early = this.#early;
    this.#fulfil();
    if (keep === "nothing") this.#begin(early.playing);
    if (early.time !== undefined) this.seek(early.time);
    this.dispatchEvent(new CustomEvent("ready"));
  }

  #begin(playing: boolean | undefined): void {
    const autoplay = this.hasAttribute("autoplay");
    if (autoplay && reducedMotion.matches && playing === undefined) this.#player.goToStep(Infinity);
    this.#goToStart();
    if (playing ?? (autoplay && !reducedMotion.matches)) this.#player.play();
  }

  #goToStart(): void {
    const start = this.getAttribute("start");
    if (start === "end") this.#player.seek(Infinity);
    else if (Number(start ?? NaN) >= 0) this.seek(Number(start));
  }

  #report(error: unknown): void {
    this.#figure.showProblem(error);
    this.dispatchEvent(new CustomEvent("error", { detail: { message: messageOf(error) } }));
  }

  async #showStill(): Promise<void> {
    const { look, picture } = this.#player;
    const still = stillOf(this, look.width, look.dark);
    if (!still || isSingleFile()) return;
    const svg = await fetchOK(siteURL(still.file)).then(
      (response) => response.text(),
      () => undefined,
    );
    if (svg && !this.#player.current) picture.showStill(svg);
  }

  #restyle(): void {
    const { root, stage } = this.#figure;
    const { look } = this.#player;
    const theme = this.getAttribute("theme");
    look.dark = theme === "dark" || (theme !== "light" && prefersDark.matches);
    root.dataset["theme"] = look.dark ? "dark" : "light";
    root.dataset["controls"] = this.getAttribute("controls") || "basic";
    this.#player.loop = this.hasAttribute("loop");
    look.width = stage.clientWidth;
    const natural = this.getAttribute("height") === "auto";
    const reserved = reservedHeight(this, look.width);
    if (!this.#player.current) this.#figure.setHeight(reserved);
    look.height = natural ? 0 : reserved;
    this.#player.redraw();
  }
}

/** Defines the element, unless another copy of the script has. */
export function defineFlowTime(): void {
  if (!customElements.get("flow-time")) customElements.define("flow-time", FlowTimeElement);
}
