package session

import "flowtime/core/sim"

// JobRow is one job, with its flow time in each lane.
type JobRow struct {
	Job     int      `json:"job"`
	Name    string   `json:"name"`
	Release string   `json:"release"`
	Size    string   `json:"size"`
	Flows   []string `json:"flows"`
}

// JobRows returns some of the jobs.
func (s *Session) JobRows(window Window) []JobRow {
	rows := []JobRow{}
	for j, to := window.within(len(s.Jobs)); j < to; j++ {
		row := JobRow{Job: j, Name: s.Name(j), Release: s.Format(s.Jobs[j].Release), Size: s.Format(s.Jobs[j].Size)}
		for _, lane := range s.timeline.Lanes {
			flow := ""
			if end, ok := lastEvent(lane, j, sim.Complete); ok {
				flow = s.Brief(end.Time - s.Jobs[j].Release)
			}
			row.Flows = append(row.Flows, flow)
		}
		rows = append(rows, row)
	}
	return rows
}
