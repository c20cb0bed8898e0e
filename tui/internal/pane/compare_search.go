package pane

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/results"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// This file draws the races in which each contestant explores a tree of its own.

func nodesOf(s explore.Standing) float64 { return float64(s.Nodes) }

// answer says what a contestant has found so far.
func answer(s explore.Standing, goal explore.Goal) string {
	switch status := results.Status(s, goal); {
	case status == results.Unsatisfiable:
		return "no solution"
	case s.Solutions == 0 && status == results.Unfinished && goal > explore.ToFixpoint:
		return "none so far"
	case s.Solutions == 0 && status == results.Unfinished:
		return "under way"
	case s.Solutions == 0 || s.Overflow != nil:
		return status
	case s.Aim != model.Satisfy && s.Reached == explore.ToEnd:
		return fmt.Sprint("optimum ", s.Best())
	case s.Aim != model.Satisfy:
		return fmt.Sprint("best so far ", s.Best())
	case s.Reached == explore.ToEnd:
		return phrase.Count(s.Solutions, "solution")
	}
	return phrase.Count(s.Solutions, "solution") + " so far"
}

func (v *Compare) searchColumn(index, width, height int) []text.Line {
	s, ink := v.standings[index], theme.Plain
	if s.Reached == explore.ToEnd {
		ink = theme.Good
	}
	lines := []text.Line{
		text.In(theme.Strong, s.Label),
		text.In(ink, answer(s, v.goal)),
		figure("nodes", phrase.Grouped(s.Nodes), width),
		v.ratioBar(s, nodesOf, width),
		figure("failures", phrase.Grouped(s.Failures), width),
		figure("runs", phrase.Grouped(s.Runs), width),
		v.ratioBar(s, runsOf, width),
		figure("time", timeTaken(s), width),
		v.ratioBar(s, secondsOf, width),
		nil,
	}
	if slices.ContainsFunc(v.standings, func(s explore.Standing) bool { return s.Nogoods > 0 }) {
		lines[len(lines)-1] = figure("nogoods", phrase.Grouped(s.Nogoods), width)
	}
	if slices.ContainsFunc(v.climbs, func(climb []foothold) bool { return len(climb) > 1 }) {
		better := map[model.Goal]string{model.Minimize: "; lower is better", model.Maximize: "; higher is better"}
		heading := "objective over time"
		if len(heading+better[s.Aim]) <= width {
			heading += better[s.Aim]
		}
		lines = append(lines, text.In(theme.Faint, heading))
		return append(lines, v.climb(index, width, min(height-len(lines), 14))...)
	}
	if s.Nogoods > 0 {
		// Most of its runs were made by other solvers than the one that is observed.
		return lines
	}
	lines = append(lines, text.In(theme.Faint, "who ran when"))
	return append(lines, v.picture(s, width, height-len(lines))...)
}

// objectives returns the least and the greatest that any contestant has had.
func (v *Compare) objectives() (low, high int64) {
	low, high = math.MaxInt64, math.MinInt64
	for _, step := range slices.Concat(v.climbs...) {
		low, high = min(low, step.objective), max(high, step.objective)
	}
	return low, high
}

// climb draws a contestant's objective over time, on scales that all share. The first column names the ends.
func (v *Compare) climb(index, width, height int) []text.Line {
	low, high := v.objectives()
	end, levels := time.Duration(v.most(secondsOf)*float64(time.Second)), v.Theme.Levels
	for _, step := range slices.Concat(v.climbs...) {
		end = max(end, step.time)
	}
	lines, steps := make([]text.Line, max(height-1, 0)), len(levels)-1
	climb := v.climbs[index]
	for x := range width {
		now := time.Duration(float64(end) * float64(x+1) / float64(width))
		reached, filled := 0, 0
		for reached < len(climb) && (climb[reached].time <= now || x == width-1) {
			reached++
		}
		if reached > 0 {
			share := (float64(climb[reached-1].objective) - float64(low)) / (float64(high) - float64(low))
			filled = 1 + int(share*float64(len(lines)*steps-1))
		}
		for y := range lines {
			lines[y] = lines[y].Extend(theme.Hue(index), levels[min(max(filled-(len(lines)-1-y)*steps, 0), steps)])
		}
	}
	if index == 0 {
		ends := fmt.Sprintf("%s %s  %s %s", levels[1], v.Words().Value(low), levels[steps], v.Words().Value(high))
		lines = append(lines, text.In(theme.Faint, ends))
	}
	return lines
}

// leader names the contestant whose objective is better than all others', if one is.
func (v *Compare) leader() string {
	var best []explore.Standing
	for _, s := range v.standings {
		switch {
		case s.Solutions == 0 || s.Aim == model.Satisfy || s.Aim != v.standings[0].Aim:
		case len(best) > 0 && s.Objective == best[0].Objective:
			best = append(best, s)
		case len(best) == 0 || (s.Objective < best[0].Objective) == (s.Aim == model.Minimize):
			best = []explore.Standing{s}
		}
	}
	if len(best) != 1 {
		return ""
	}
	return fmt.Sprintf("; %s leads with %v", best[0].Label, best[0].Best())
}

// searchVerdict sums up a race in which all have reached the goal.
func (v *Compare) searchVerdict() text.Line {
	answers := make([]string, len(v.standings))
	for i, s := range v.standings {
		answers[i] = answer(s, v.goal)
	}
	fewest := slices.MinFunc(v.standings, func(a, b explore.Standing) int { return cmp.Compare(a.Nodes, b.Nodes) })
	winner := "; fewest nodes: " + fewest.Label
	if float64(fewest.Nodes) == v.most(nodesOf) {
		winner = "; the same number of nodes"
	}
	differ := len(slices.Compact(slices.Clone(answers))) > 1
	switch {
	case v.goal == explore.ToFixpoint:
		return text.In(theme.Accent, "at the fixpoint: n races them to a solution, N to the end of the search")
	case !differ:
		return text.In(theme.Good, v.Theme.Solved+" all have "+answers[0]+winner)
	case !v.sameAnswer:
		return text.In(theme.Changed, strings.Join(answers, " "+v.Theme.Arrow+" "))
	case v.goal == explore.ToEnd:
		return text.In(theme.Bad, "THE ANSWERS DIFFER, which is a fault in fdtui")
	}
	return text.In(theme.Good, v.Theme.Solved+" all have a solution"+cmp.Or(v.leader(), winner)+"; N goes on")
}
