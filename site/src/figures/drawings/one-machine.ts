import { type Drawing, linear } from "../pen.ts";

const RUN = 142;
const [CHART_TOP, CHART_BOTTOM] = [226, 306];

export function oneMachine(): Drawing {
  return {
    draw(pen, at) {
      const times = at.series(at.value("harmonic") ? "harmonic" : "even");
      const drop = at.value("drop");
      const moment = times[drop - 1] ?? 0;
      const x = linear(0, 1, 0, pen.width - 14);
      const y = linear(0, times.length, RUN - 8, 14);

      // Each drop is one step higher than the last, so the area under the steps is their waiting.
      const steps = times.slice(0, drop).flatMap((time, i): [number, number][] => [[x(time), y(i)], [x(time), y(i + 1)]]);
      pen.path([...steps, [x(moment), y(0)]], "area small pale");
      times.forEach((time, i) => pen.dot(x(time), y(i + 1), i < drop ? 3 : 2, i < drop ? "small" : "edge"));
      pen.text(0, 8, "One run of the big job, and the drops that it meets", "muted");
      if (drop < 12) pen.text(x(1), RUN - 12, "drops still to come", "end muted fine");
      pen.box(x(0), RUN, x(1), 28, "large pale");
      pen.box(x(0), RUN, x(moment), 28, "lost");
      pen.line(x(moment), y(drop) - 14, x(moment), RUN + 32, "kill bold");
      const [side, anchor] = moment > 0.3 ? [-10, "end"] : [10, ""];
      pen.text(x(moment) + side, Math.max(y(drop) - 18, 28), `kill, with ${drop} waiting`, `kill strong halo ${anchor}`);
      pen.handle(x(moment), RUN + 14);
      pen.drags("drop", 16, RUN + 34, (to) => {
        const misses = times.map((time) => Math.abs(x(time) - to));
        return misses.indexOf(Math.min(...misses)) + 1;
      });

      const all = at.along("drop");
      const column = linear(0, all.length, 0, x(1));
      const cost = linear(0, Math.max(...all.map((choice) => choice.number("lost") + choice.number("waiting"))), 0, CHART_BOTTOM - CHART_TOP - 10);
      pen.text(0, CHART_TOP - 26, "What all the runs cost, for each choice of drop", "muted");
      all.forEach((choice, i) => {
        const [lost, waiting, shade] = [cost(choice.number("lost")), cost(choice.number("waiting")), i + 1 === drop ? "" : "faint"];
        pen.box(column(i) + 0.5, CHART_BOTTOM - lost, column(i + 1) - 0.5, lost, `kill ${shade}`, 0);
        pen.box(column(i) + 0.5, CHART_BOTTOM - lost - waiting, column(i + 1) - 0.5, waiting, `small ${shade}`, 0);
      });
      pen.note(column(drop - 0.5), CHART_BOTTOM - cost(at.number("lost") + at.number("waiting")) - 10, at.fact("cost"), "strong");
      pen.text(0, CHART_BOTTOM + 13, "kill early: lost work", "kill fine");
      pen.text(x(1), CHART_BOTTOM + 13, "kill late: drops waiting", "small fine end");
      pen.drags("drop", CHART_TOP, CHART_BOTTOM, (to) => column.back(to) + 0.5);
      return CHART_BOTTOM + 22;
    },
  };
}
