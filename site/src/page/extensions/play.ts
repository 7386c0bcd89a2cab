import { AdversaryGame } from "../adversary-game.ts";
import type { Extension } from "../extension.ts";
import { SchedulerGame } from "../scheduler-game.ts";

export const play: Extension = {
  modes: [
    { name: "adversary", label: "Be the adversary", shows: ["figure"], opensItsOwn: true, make: (host) => new AdversaryGame(host) },
    { name: "scheduler", label: "Be the scheduler", shows: ["figure"], opensItsOwn: true, make: (host) => new SchedulerGame(host) },
  ],
};
