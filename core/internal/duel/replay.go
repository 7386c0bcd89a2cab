package duel

import (
	"fmt"
	"strings"

	"flowtime/core/model"
	"flowtime/core/sim"
)

const replaySource = `# The moves of a game, as (tick, machine, job). No job means a kill.
moves = [
%s]
state.made = 0

def decide():
    while state.made < len(moves) and moves[state.made][0] == now():
        _, machine, number = moves[state.made]
        state.made += 1
        if number == None:
            kill(machine, why = "the player chose to")
        else:
            start([job for job in waiting() if job.id == number][0], machine)
    if state.made < len(moves):
        wake(moves[state.made][0])
        return
    for machine, job in zip(idle(), sorted(waiting(), key = lambda job: job.size)):
        start(job, machine, why = "the player's moves have run out, and it is the smallest")
`

// Replay writes a recorded game as a script. If the game is unfinished, shortest first takes over.
func Replay(game *sim.Trace) model.Script {
	var moves strings.Builder
	for _, e := range game.Events {
		switch e.Kind {
		case sim.Start:
			fmt.Fprintf(&moves, "    (%d, %d, %d),\n", e.Time, e.Machine, e.Job)
		case sim.Kill:
			fmt.Fprintf(&moves, "    (%d, %d, None),\n", e.Time, e.Machine)
		}
	}
	return model.Script{Name: Name, Source: fmt.Sprintf(replaySource, moves.String())}
}
