import { AdversaryGame } from "../adversary-game.ts";
import type { Extension, ModeView } from "../extension.ts";
import type { Game } from "../game.ts";
import { SchedulerGame } from "../scheduler-game.ts";

function viewOf(game: Game): ModeView {
  return { above: game.element, enter: () => game.enter() };
}

export const play: Extension = {
  modes: [
    { name: "adversary", label: "Be the adversary", shows: ["figure", "results"], opensItsOwn: true, make: (host) => viewOf(new AdversaryGame(host.player, host.catalog, host.report)) },
    { name: "scheduler", label: "Be the scheduler", shows: ["figure", "results"], opensItsOwn: true, make: (host) => viewOf(new SchedulerGame(host.player, host.catalog, host.report)) },
  ],
};
