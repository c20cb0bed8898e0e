package source

import (
	"slices"
	"strconv"
	"strings"

	"fdtui/model"
)

// Bindings gives loop variables their values, by name.
type Bindings map[string]int64

// Bind reads the indices of an instance, such as "i=3, j=Desk".
func (p *Program) Bind(indices string) Bindings {
	bindings := Bindings{}
	for binding := range strings.SplitSeq(indices, ", ") {
		name, text, _ := strings.Cut(binding, "=")
		if value, err := strconv.ParseInt(text, 10, 64); err == nil {
			bindings[name] = value
		} else if member := p.byName[text]; member != nil && member.Role == Member {
			bindings[name] = int64(member.Declaration.Place() + 1)
		}
	}
	return bindings
}

// longestChain bounds how many names an evaluation follows, since a faulty model may define one by itself.
const longestChain = 20

// Value returns that of a simple integer expression: numbers, parameters, sums and products.
func (b Bindings) Value(n *Node) (int64, bool) { return b.value(n, longestChain) }

func (b Bindings) value(n *Node, names int) (value int64, isKnown bool) {
	switch s := n.Symbol; {
	case n.Kind == Number:
		value, err := strconv.ParseInt(n.Text, 10, 32)
		return value, err == nil
	case n.Kind == Brackets:
		return b.value(n.Args[0], names)
	case n.Is(Unary, "-"):
		value, isKnown = b.value(n.Args[0], names)
		return -value, isKnown
	case n.Is(Binary, "+", "-", "*"):
		left, isLeftKnown := b.value(n.Args[0], names)
		right, isRightKnown := b.value(n.Args[1], names)
		value = map[string]int64{"+": left + right, "-": left - right, "*": left * right}[n.Text]
		return value, isLeftKnown && isRightKnown && value == int64(int32(value))
	case n.Kind != Name || s == nil:
	case s.Role == Member:
		return int64(s.Declaration.Place() + 1), true
	case s.Role == LoopVariable:
		value, isKnown = b[s.Name]
	case s.Value != nil && !s.IsVar && names > 0:
		return b.value(s.Value, names-1)
	}
	return value, isKnown
}

// Range returns the ends of a simple set: a range, an enum, or the name of one.
func (b Bindings) Range(n *Node) (r model.Range, isKnown bool) {
	for names := longestChain; names > 0 && n != nil; names-- {
		switch s := n.Bare().Symbol; {
		case n.Bare().Is(Binary, ".."):
			var isLastKnown bool
			r.Min, isKnown = b.Value(n.Bare().Args[0])
			r.Max, isLastKnown = b.Value(n.Bare().Args[1])
			return r, isKnown && isLastKnown
		case s == nil || s.Value == nil || s.Role == Function || s.IsVar:
			return r, false
		case s.IsEnum:
			return model.Range{Min: 1, Max: int64(len(s.Value.Args))}, s.Value.Kind == List
		default:
			n = s.Value
		}
	}
	return r, false
}

// Datum returns the array of which a node is an element in a literal, and its indexes, if both can be told.
func (n *Node) Datum() (array *Symbol, indexes []int64) {
	item, list := n.Item(), n.Parent
	if array = item.Symbol; item.Kind == Declaration {
		array = item.Declared[0]
	}
	if array == nil || array.Value == nil || !list.Is(List, "[", "[|") || array.Role != Global {
		return nil, nil
	}
	place, sets := int64(n.Place()), array.IndexSets
	switch {
	case list == array.Value:
	case list.Parent == array.Value && list.Parent.Kind == Call && list == list.Parent.Last():
		sets = list.Parent.Args[:len(list.Parent.Args)-1]
	default:
		return nil, nil
	}
	for i, set := range slices.Backward(sets) {
		r, isKnown := Bindings{}.Range(set)
		if !isKnown && (i == 0 || list.Columns > 0) {
			r, isKnown = model.Range{Min: 1, Max: int64(len(list.Args))}, true
			if i > 0 {
				r.Max = int64(list.Columns)
			}
		}
		if !isKnown || r.Max < r.Min {
			return nil, nil
		}
		size := r.Max - r.Min + 1
		indexes, place = slices.Insert(indexes, 0, r.Min+place%size), place/size
	}
	return array, indexes
}
