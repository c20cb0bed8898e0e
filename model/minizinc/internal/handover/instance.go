package handover

import (
	"slices"

	"fdtui/model"
	"fdtui/model/internal/flat"
	"fdtui/model/minizinc/internal/handover/rebuild"
	"fdtui/model/minizinc/internal/outline"
)

// instance says which conjunct of an item a trail leads to, and in which turn of the loops around that. Loops inside
// the conjunct, as of a sum, do not count.
func (l *locator) instance(trail flat.Trail, found *item) rebuild.Instance {
	within, isInPart := l.partOf(trail.Within)
	if !isInPart || within.item != found.number {
		return rebuild.Instance{Position: found.Position}
	}
	depth := trail.Conjunct()
	around := slices.DeleteFunc(slices.Clone(trail.Loops), func(loop flat.Binding) bool { return loop.Depth > depth })
	instance := rebuild.Instance{Position: l.part(within).Position, Turn: flat.Trail{Loops: around}.Indices()}
	depth = trail.Quotable(depth)
	leaf, _ := l.original(trail.Within[depth])
	// The copy makes a call of a drawable global anew, in added text.
	if name, isCall := l.calls[model.Position{File: leaf.File, Line: leaf.Line, Column: leaf.Column}]; isCall {
		leaf.Line, leaf.Column = name.Line, name.Column
	}
	holder := l.itemAt(leaf)
	isBelowPart := holder != nil && holder.Kind == outline.Function
	for above := range depth {
		at, _ := l.original(trail.Within[above])
		isBelowPart = isBelowPart || trail.Splits(above) && liesIn(at, instance.Position)
	}
	if holder != nil && l.opensTurns {
		parts := predicateParts(holder)
		if i := outline.Find(parts, leaf.Line, leaf.Column); i >= 0 && !endsBefore(leaf, parts[i].Position) {
			leaf = parts[i].Position
		}
	}
	// What lies wholly in text that was added to the copy has no width.
	if isBelowPart && (leaf.EndLine > leaf.Line || leaf.EndColumn > leaf.Column) {
		instance.Body = leaf
	}
	return instance
}

// liesIn allows for an end that lies in a guard's brackets, and so counts as the column after.
func liesIn(at, part model.Position) bool {
	return at.File == part.File && slices.Compare([]int{at.Line, at.Column}, []int{part.Line, part.Column}) >= 0 &&
		slices.Compare([]int{at.EndLine, at.EndColumn}, []int{part.EndLine, part.EndColumn + 1}) <= 0
}

func endsBefore(a, b model.Position) bool {
	return slices.Compare([]int{a.EndLine, a.EndColumn}, []int{b.EndLine, b.EndColumn}) < 0
}
