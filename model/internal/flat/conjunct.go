package flat

import (
	"slices"
	"strings"

	"fdtui/model"
)

// joining lists the frames below which a constraint can still be one of several that each have to hold. An implication
// or a disjunction is among them only because its other side may be fixed: otherwise no constraint that has to hold
// lies below it.
var joining = []string{
	"ca|forall", "ac", "al", "l", "ite", "bin", "un|'not'",
	"ca|fdtui_require", "ca|redundant_constraint", "ca|implied_constraint", "ca|symmetry_breaking_constraint",
	"ca|mzn_redundant_constraint", "ca|mzn_symmetry_breaking_constraint",
}

// Conjunct returns the frame of Within at which the conjunctions, loops and calls of the author's predicates end, and
// so the least expression on the trail that has to hold by itself.
func (t Trail) Conjunct() (depth int) {
	for i, what := range t.whats {
		isLoop := strings.Contains(what, "=") && !strings.Contains(what, "|")
		operator := strings.Trim(strings.TrimPrefix(what, "bin|"), `'\`)
		entersBody := i+1 < len(t.Within) && !encloses(t.Within[i], t.Within[i+1])
		switch {
		case isLoop || i > 0 && t.Within[i] == t.Within[i-1]:
		case what == "ca|fdtui_never":
			return depth
		case slices.Contains(joining, what) || slices.Contains([]string{"/", "->", "<-"}, operator),
			strings.HasPrefix(what, "ca|") && entersBody:
			depth = i
		case strings.HasPrefix(what, "ca|") || strings.HasPrefix(what, "bin|"):
			return i
		default:
			return depth
		}
	}
	return depth
}

// Quotable returns the innermost frame of Within, up to a given one, that is not negated by one around it.
func (t Trail) Quotable(depth int) int {
	if t.affirmed == 0 {
		return depth
	}
	return min(depth, t.affirmed-1)
}

// Splits reports whether a frame of Within is a conjunction or a loop.
func (t Trail) Splits(depth int) bool { return t.whats[depth] == "ca|forall" }

func encloses(outer, inner model.Position) bool {
	return outer.File == inner.File &&
		slices.Compare([]int{outer.Line, outer.Column}, []int{inner.Line, inner.Column}) <= 0 &&
		slices.Compare([]int{inner.Line, inner.Column}, []int{outer.EndLine, outer.EndColumn}) <= 0
}
