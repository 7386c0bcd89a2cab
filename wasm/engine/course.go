//go:build js && !lean

package main

import (
	"fmt"

	"flowtime/core/course"
	"flowtime/render/scene"
	"flowtime/wasm/internal/session"
)

// The calls behind the course's table and the job table. Their types are in
// site/src/homework/protocol.ts and site/src/page/job-table.ts.
func init() {
	var table session.JobTable
	calls["course"] = onSession(tabulate)
	calls["jobPage"] = query(func(page session.JobPage) []session.JobRow { return table.Rows(current, page) })
	calls["jobPlace"] = query(func(page session.JobPage) int { return table.Place(current, page.JobOrder, page.From) })
}

type courseAnswer struct {
	Table       *course.Table       `json:"table"`
	Colours     []string            `json:"colours"`
	Ties        string              `json:"ties"`
	Conventions []course.Convention `json:"conventions"`
	Copies      map[string]string   `json:"copies"`
}

func tabulate(_ *exchange, lane int) (answer courseAnswer, err error) {
	if lane < 0 || lane >= len(current.Results) {
		return answer, fmt.Errorf("there is no lane %d", lane)
	}
	result := current.Results[lane]
	table, conventions, err := course.Of(current.Comparison, result)
	if err != nil {
		return answer, err
	}
	answer = courseAnswer{Table: table, Conventions: conventions, Ties: course.Ties(result.Spec), Copies: map[string]string{"Markdown": table.Markdown(), "LaTeX": table.LaTeX(), "CSV": table.CSV()}}
	for job := range current.Jobs {
		answer.Colours = append(answer.Colours, fmt.Sprintf("#%08x", uint32(scene.JobColor(job))))
	}
	return answer, nil
}
