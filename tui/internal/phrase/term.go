package phrase

import (
	"fmt"
	"strings"
)

// binding is how tightly the outermost operator of a term binds, in MiniZinc's order.
type binding uint8

const (
	equivalence binding = iota
	implication
	disjunction
	conjunction
	comparison
	addition
	multiplication
	whole
)

// term is an expression as it is written.
type term struct {
	text  string
	binds binding
}

func word(text string) term { return term{text, whole} }

// at writes the term for a place that needs it to bind at least that tightly.
func (t term) at(place binding) string {
	if t.binds < place {
		return "(" + t.text + ")"
	}
	return t.text
}

// negated binds as a comparison, since "not a + b" is easily misread.
func (t term) negated() term { return term{"not " + t.at(whole), comparison} }

// longestList is how many operands are written before the rest are only counted.
const longestList = 24

// chain joins some operands by an operator that is associative.
func chain(count int, operator string, binds binding, operand func(int) term) term {
	if count == 1 {
		return operand(0)
	}
	operands := make([]string, min(count, longestList))
	for i := range operands {
		// Few readers know that "and" binds more tightly than "or".
		if each := operand(i); binds == disjunction && each.binds == conjunction {
			operands[i] = each.at(comparison)
		} else {
			operands[i] = each.at(binds)
		}
	}
	if count > longestList {
		operands = append(operands, fmt.Sprintf("(%d more)", count-longestList))
	}
	return term{strings.Join(operands, operator), binds}
}

// comparator is one of = != < <= > >=.
type comparator string

func (c comparator) opposite() comparator {
	return map[comparator]comparator{"=": "!=", "!=": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}[c]
}

var mirror = strings.NewReplacer("<", ">", ">", "<")

// mirrored returns what holds with the sides swapped.
func (c comparator) mirrored() comparator {
	return comparator(mirror.Replace(string(c)))
}

// weakened writes a comparison with an integer without < and >, so that equal ones look alike.
func (c comparator) weakened(value int64) (comparator, int64) {
	switch c {
	case "<":
		return "<=", value - 1
	case ">":
		return ">=", value + 1
	}
	return c, value
}

func (c comparator) between(left, right term) term {
	return term{left.at(addition) + " " + string(c) + " " + right.at(addition), comparison}
}
