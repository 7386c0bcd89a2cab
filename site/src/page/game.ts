import { h } from "../dom.ts";
import type { Player } from "../element/player.ts";
import type { Source } from "../element/simulation.ts";
import { Cancelled } from "../engine/engine.ts";

/** What the two games share: a panel above the picture, and moves that are made one at a time. */
export abstract class Game {
  readonly element = h("div", { class: "game panel" });
  protected readonly score = h("p", { class: "score", role: "status" });
  #moves: Promise<unknown> = Promise.resolve();
  /** The position to come back to after a visit to another mode. */
  #source: Source | undefined;

  constructor(
    protected readonly player: Player,
    private readonly report: (error: unknown) => void,
  ) {}

  /** Takes the player over, and begins or carries on. */
  enter(): void {
    this.prepare();
    const source = this.#source;
    if (!source) return this.move(() => this.restart());
    this.move(async () => {
      await this.open(source, "nothing");
      this.player.goToStep(Infinity);
    });
  }

  protected abstract prepare(): void;
  protected abstract restart(): Promise<void>;

  protected async open(source: Source, keep: "nothing" | "playhead"): Promise<void> {
    await this.player.open(source, keep);
    this.#source = source;
  }

  protected move(make: () => Promise<void>): void {
    this.#moves = this.#moves
      .then(() => (this.element.isConnected ? make() : undefined))
      .then(
        () => this.report(undefined),
        (error: unknown) => error instanceof Cancelled || this.report(error),
      );
  }
}
