package slip

import (
	"slices"

	"fdtui/model"
)

// Best returns up to most of some suggestions, in the order in which to show them. A person wants the right edit, and
// failing that the right line. So the first suggestion for a line also has a share of the odds of the others there.
func Best[T any](suggestions []T, most int, weigh func(T) (model.Position, float64)) (best []T) {
	type line struct {
		file        string
		first, last int
	}
	lineOf := func(s T) line {
		at, _ := weigh(s)
		return line{at.File, at.Line, max(at.Line, at.EndLine)}
	}
	const share = 0.3
	unshown := map[line]float64{}
	for _, s := range suggestions {
		_, odds := weigh(s)
		unshown[lineOf(s)] += odds
	}
	worth := func(s T) float64 {
		_, odds := weigh(s)
		return odds + share*unshown[lineOf(s)]
	}
	for rest := slices.Clone(suggestions); len(rest) > 0 && len(best) < most; {
		next := 0
		for i, s := range rest {
			if worth(s) > worth(rest[next]) {
				next = i
			}
		}
		best, unshown[lineOf(rest[next])] = append(best, rest[next]), 0
		rest = slices.Delete(rest, next, next+1)
	}
	return best
}
