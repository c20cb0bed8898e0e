package pane

import (
	"slices"
	"strings"

	"fdtui/tui/internal/theme"
)

// twig is the place of one row in a drawn tree.
type twig struct {
	parent, depth int
	// branches counts the ancestors, itself included, that have a later sibling.
	branches int
	isLast   bool
}

// guides returns the lines to the left of the rows first..end. A tree deeper than levels indents only where it
// branches, so a path stays in one column; and then only from the shallowest row that is visible.
func guides(t *theme.Theme, first, end, deepest, levels int, twigAt func(row int) twig) []string {
	drawn, twigs := make([]string, end-first), make([]twig, end-first)
	for i := range twigs {
		twigs[i] = twigAt(first + i)
	}
	if deepest <= levels {
		for i, at := range twigs {
			drawn[i] = fullGuide(t, at, twigAt)
		}
		return drawn
	}
	if len(twigs) == 0 {
		return nil
	}
	shallowest := slices.MinFunc(twigs, func(a, b twig) int { return a.branches - b.branches }).branches
	for i, at := range twigs {
		indent := at.branches - max(0, shallowest-1)
		switch {
		case at.parent < 0:
		case indent > levels:
			drawn[i] = strings.Repeat(t.Trunk, max(levels-1, 0)) + t.Ellipsis + " "
		case at.isLast:
			drawn[i] = strings.Repeat(t.Trunk, indent) + t.Down
		default:
			drawn[i] = strings.Repeat(t.Trunk, indent-1) + t.Branch
		}
	}
	return drawn
}

func fullGuide(t *theme.Theme, at twig, twigAt func(row int) twig) string {
	if at.parent < 0 {
		return ""
	}
	guide := t.Branch
	if at.isLast {
		guide = t.LastBranch
	}
	for at = twigAt(at.parent); at.parent >= 0; at = twigAt(at.parent) {
		if at.isLast {
			guide = "  " + guide
		} else {
			guide = t.Trunk + guide
		}
	}
	return guide
}
