package slip

import (
	"slices"
	"strings"

	"fdtui/engine/internal/slip/source"
	"fdtui/model"
)

// This file foresees the edits that would not compile, or would leave an index out of range. One of them can spoil a
// whole batch.

// isLocked reports whether a node says how long an array is, or what a parameter may be. Other things have to agree
// with it, so that no edit of it alone compiles.
func (p *proposer) isLocked(n *source.Node) bool {
	isLocked, isKnown := p.locked[n]
	if !isKnown && n.Parent != nil {
		p.locked[n] = false // for a recursive function
		isLocked = p.isLockedInParent(n)
		p.locked[n] = isLocked
	}
	return isLocked
}

func (p *proposer) isLockedInParent(n *source.Node) bool {
	switch parent, s := n.Parent, subjectOf(n.Parent); {
	case s != nil && n == s.Value && (parent.Kind == source.Declaration || parent.Kind == source.Assignment):
		return s.Dimensions == 0 && s.Role != source.Function && slices.ContainsFunc(s.Uses, p.sizesLiteral)
	case parent.Kind == source.Declaration:
		return !s.IsVar && n == s.Domain || s.Value != nil && slices.Contains(s.IndexSets, n)
	case isReshaping(parent):
		return n != parent.Last()
	case parent.Kind == source.Generator:
		return !mayHaveAnyLength(parent.Parent)
	}
	return n.Parent.Kind != source.Comprehension && p.isLocked(n.Parent)
}

// sizesLiteral reports whether the use of a parameter gives the length of an array that is written out.
func (p *proposer) sizesLiteral(use *source.Node) bool {
	n := use
	for n.Parent.Kind == source.Binary || n.Parent.Kind == source.Brackets {
		n = n.Parent
	}
	s := subjectOf(n.Parent)
	switch {
	case isReshaping(n.Parent):
		return n.Parent.Last().Kind == source.List
	case s == nil || s.Value == nil || n.Parent.Kind == source.Call:
		return false
	case n == s.Value:
		return p.isLocked(n)
	}
	return slices.Contains(s.IndexSets, n) && s.Value.Kind == source.List
}

// mayHaveAnyLength reports whether nothing else has to be as long as a loop or a comprehension.
func mayHaveAnyLength(loop *source.Node) bool {
	parent := loop.Parent
	if s := subjectOf(parent); parent.Kind == source.Declaration && loop.Kind == source.Comprehension && loop.Text == "[" {
		return len(s.IndexSets) == 1 && s.IndexSets[0].Text == "int"
	}
	return loop.Kind == source.Loop || loop.Text == "{" || parent.Kind != source.Call || len(parent.Args) == 1 ||
		parent.Symbol != nil || strings.HasPrefix(parent.Text, "count")
}

// spanOf returns the least and the greatest value of an index, as far as the ranges of its variables tell.
func spanOf(n *source.Node) (r model.Range, isKnown bool) {
	if value, isKnown := (source.Bindings{}).Value(n); isKnown {
		return model.Range{Min: value, Max: value}, true
	}
	switch n = n.Bare(); {
	case n.Kind == source.Name:
		return spanOfSymbol(n.Symbol)
	case n.Kind == source.Index:
		return spanOfSymbol(n.Args[0].Symbol)
	case source.ShapeOf(n).Like(source.Shape{Base: source.Bool}) || n.Is(source.Call, "bool2int"):
		return model.Range{Min: 0, Max: 1}, true
	case n.Is(source.Binary, "+", "-"):
		left, isLeftKnown := spanOf(n.Args[0])
		right, isRightKnown := spanOf(n.Args[1])
		if n.Text == "-" {
			right = model.Range{Min: -right.Max, Max: -right.Min}
		}
		return model.Range{Min: left.Min + right.Min, Max: left.Max + right.Max}, isLeftKnown && isRightKnown
	}
	return r, false
}

func spanOfSymbol(s *source.Symbol) (r model.Range, isKnown bool) {
	switch {
	case s == nil || s.Domain == nil || s.Role != source.LoopVariable && !s.IsVar:
		return r, false
	case s.Role == source.LoopVariable && s.Domain.Is(source.Binary, ".."):
		first, isFirstKnown := spanOf(s.Domain.Args[0])
		last, isLastKnown := spanOf(s.Domain.Args[1])
		return model.Range{Min: first.Min, Max: last.Max}, isFirstKnown && isLastKnown
	}
	return source.Bindings{}.Range(s.Domain)
}

// leavesRange reports whether an index would be out of range in some turn, if its span were moved at its two ends.
func leavesRange(index *source.Node, lower, upper int64) bool {
	set := indexSetOf(index.Parent, index.Place())
	if set == nil {
		return false
	}
	if s := index.Symbol; s != nil && s.Role == source.LoopVariable && s.Domain != nil && areWrittenAlike(s.Domain, set) {
		return lower < 0 || upper > 0
	}
	span, isSpanKnown := spanOf(index)
	declared, isKnown := source.Bindings{}.Range(set)
	return isSpanKnown && isKnown && (span.Min+lower < declared.Min || span.Max+upper > declared.Max)
}

// oddsOfMoving weighs an edit that moves a node by some amount, by whether an index then leaves its range or comes back
// into it. The node may be an index, or the end of a loop's range.
func oddsOfMoving(n *source.Node, by int64) float64 {
	const leaving, returning = 0.01, 4
	odds, isOffset := 1.0, false
	weigh := func(index *source.Node, lower, upper int64) {
		for index.Parent.Level() == source.Addition && index == index.Parent.Args[0] {
			index = index.Parent
		}
		if index.Parent.Kind != source.Index || index == index.Parent.Args[0] {
			return
		}
		if before, after := leavesRange(index, 0, 0), leavesRange(index, lower, upper); after && !before {
			odds = leaving
		} else if before && !after && odds == 1 {
			odds = returning
		} else if !after && index == n && areLoopVariables(n) && leavesRange(index, 2*lower, 2*upper) {
			odds = returning // the loop leaves just the room for this offset
		}
	}
	if loop := n.Parent.Parent; n.Parent.Level() != source.Range || !loop.Is(source.Generator) {
		weigh(n, by, by)
	} else {
		for _, s := range loop.Declared {
			for _, use := range s.Uses {
				weigh(use, by*int64(1-n.Place()), by*int64(n.Place()))
				isOffset = isOffset || use.Parent.Level() == source.Addition
			}
		}
		// A loop is mostly one turn too long where it looks at a neighbour, or runs into the loop around it.
		isShortened := (by > 0) == (n.Place() == 0)
		odds *= when(isShortened && odds == 1 && !isOffset && !usesLoopVariable(n), 0.12) * when(isShortened && odds == 1, 0.5)
	}
	return odds
}

func usesLoopVariable(n *source.Node) bool {
	return slices.ContainsFunc(n.Locals(), func(s *source.Symbol) bool { return s.Role == source.LoopVariable && n.Mentions(s) })
}
