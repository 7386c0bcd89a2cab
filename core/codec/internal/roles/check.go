package roles

import (
	"fmt"
	"slices"
)

func atMost(a, b float64) bool { return a <= b+1e-6 }

// checkMoments takes back a role whose column does not fit the others: a job is
// released, starts and ends in that order, and on one clock.
func (c *chooser) checkMoments() {
	drop := func(role Role) {
		if c.given[role] == Open {
			c.Choice[role] = None
		}
	}
	for _, role := range []Role{Start, End, Wait, Suspended, Gap} {
		// A column that is left for the reader to fill in says nothing.
		if c.Has(role) && c.of(role).filled == 0 && (role != End || !c.Has(Start) || !c.of(Start).isMoment) {
			drop(role)
		}
	}
	if c.Has(Release) && c.Has(Start) && c.headings[c.Choice[Release]].Rank < Plain && c.given[Release] == Open {
		switch release, start := c.of(Release), c.of(Start); {
		case release.isMoment && !start.isMoment && start.hasUnit:
			c.doubt("%s and %s are not on one clock", c.quoted(c.Choice[Release]), c.quoted(c.Choice[Start]))
			drop(Release)
		case mostly(release, start, func(a, b float64) bool { return a > b+1 }):
			c.Notes = append(c.Notes, fmt.Sprintf("%s is later than the start, so it is not the release time.", c.quoted(c.Choice[Release])))
			drop(Release)
		}
	}
	for _, pair := range [][2]Role{{Release, Start}, {Release, End}, {Start, End}} {
		if c.Has(pair[0]) && c.Has(pair[1]) && c.of(pair[1]).filled > 0 && c.of(pair[0]).isMoment && !c.of(pair[1]).isMoment {
			drop(pair[1])
		}
	}
}

// chooseSize weighs the columns that claim to be the size against the start and the end.
func (c *chooser) chooseSize(claims []int) {
	var run, flow *profile
	if c.Has(Start) && c.Has(End) && c.of(End).filled > 0 {
		run = span(c.of(Start), c.of(End))
	}
	if c.Has(Release) && c.Has(End) {
		flow = span(c.of(Release), c.of(End))
	}
	equals := func(column int, s *profile) bool {
		if s == nil {
			return false
		}
		_, same := c.profile(column).equals(s)
		return same
	}
	if i := slices.IndexFunc(claims, func(column int) bool { return equals(column, run) }); i >= 0 &&
		(c.headings[claims[0]].meaning == duration || c.headings[claims[0]].meaning == extent || c.headings[claims[i]].Rank == c.headings[claims[0]].Rank) {
		c.Choice[Size] = claims[i]
		c.SizeUnit, _ = c.of(Size).equals(run)
		return
	}
	var fit, flows []int
	for _, column := range claims {
		switch heading := c.headings[column]; {
		case equals(column, flow) && (run != nil && flow.isMoment || heading.meaning == duration) && !equals(column, run):
			flows = append(flows, column)
		case c.Has(Start) && c.same(column, c.Choice[Start]) && len(claims) > 1:
		case heading.meaning == cpuTime && run != nil, heading.Rank == Perhaps && (run != nil || c.profile(column).hasDates):
		default:
			fit = append(fit, column)
		}
	}
	if len(flows) > 0 {
		why := fmt.Sprintf("%s equals %s − %s, so it includes any wait", c.quoted(flows[0]), c.quoted(c.Choice[End]), c.quoted(c.Choice[Release]))
		if len(fit) == 0 && run == nil {
			c.Choice[Size] = flows[0]
			c.doubt("%s, and is a size only if no job waited", why)
			return
		}
		c.Notes = append(c.Notes, why+", and is not the size.")
	}
	c.doubtBetween(Size, c.take(Size, fit))
	if c.Has(Size) {
		c.checkSize(fit, run)
	}
}

// checkSize doubts a size whose heading could as well be a quantity of something else.
func (c *chooser) checkSize(claims []int, run *profile) {
	heading, size := c.headings[c.Choice[Size]], c.of(Size)
	if run != nil {
		c.SizeUnit, _ = size.equals(run)
	}
	if size.hasUnit || c.SizeUnit != 0 {
		return
	}
	if i := slices.IndexFunc(claims, func(column int) bool { return c.headings[column].IsBare() }); i > 0 && heading.meaning == extent && !c.same(claims[0], claims[i]) {
		c.Choice[Size] = claims[i]
		c.doubtBetween(Size, claims[0])
	}
	switch arrival := c.Arrival(); {
	case run != nil && heading.meaning == extent && size.isTime() && !mostly(size, run, atMost):
		other := c.Choice
		c.doubt("%s is longer than %s − %s, and either may be the size", c.quoted(c.Choice[Size]), c.quoted(c.Choice[End]), c.quoted(c.Choice[Start]))
		c.Choice[Size], c.Others = None, append(c.Others, other)
	case heading.Rank == Perhaps && heading.meaning != extent && arrival != Unknown && c.of(arrival).isMoment && !c.saysTime(c.Choice[Size]):
		c.doubt("%s may be a count, and not a time", c.quoted(c.Choice[Size]))
	}
}

// saysTime tells "time" and "took" from "CPU".
func (c *chooser) saysTime(column int) bool { return len(c.header[column]) > len("cpu") }

// seekRelease doubts a table without release times if a column that is not accounted for may hold them.
func (c *chooser) seekRelease() {
	unexplained := c.free(func(column int) bool {
		heading := c.headings[column]
		if heading.Role != Unknown && !heading.IsBare() || heading.depth > 0 || !c.profile(column).isTime() {
			return false
		}
		if column == 0 && (c.header[0] == "" || c.header[0] == "#") && c.countsRows(0) {
			return false
		}
		p := c.profile(column)
		return !c.Has(Start) || p.isMoment == c.of(Start).isMoment && mostly(p, c.of(Start), atMost) && !c.same(column, c.Choice[Start])
	})
	switch {
	case len(unexplained) == 0 || !c.IsTimed():
	case len(unexplained) == 1 && c.headings[unexplained[0]].IsBare() && c.profile(unexplained[0]).isMoment:
		c.Choice[Release] = unexplained[0]
	case !c.Doubtful:
		c.doubt("%s may be the release time", c.quoted(unexplained[0]))
		c.Others = append(c.Others, c.Choice)
		if c.Has(Start) {
			c.Choice[Release] = unexplained[0]
		}
	}
}
