package subset

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// world holds a value for each name. An array element goes by its text, as in "a[0]".
type world map[string]int64

// term is a random expression: its text, with no more brackets than precedence needs, and its meaning. A
// boolean is always defined, as 0 or 1.
type term struct {
	text  string
	level int
	value func(world) (int64, bool)
}

// The levels of precedence, written down apart from the parser's.
const (
	iffLevel = iota
	impliesLevel
	orLevel
	andLevel
	compareLevel
	inLevel
	sumLevel
	productLevel
	atomLevel
)

func (t term) at(level int) string {
	if t.level < level {
		return "(" + t.text + ")"
	}
	return t.text
}

const declarations = `include "alldifferent.mzn";
array[1..3] of int: t = [2, 0, -1];
array[0..1, 1..2] of int: g = array2d(0..1, 1..2, [1, 3, 0, -2]);
var -2..2: x; var {-1, 0, 2}: y; array[0..1] of var 0..1: a; array[1..2] of var bool: b;
array[1..2, 1..2] of var int: h = [| x, y | a[1], 3 |];
`

// worlds lists every assignment to the declarations, with how it is printed.
func worlds() map[string]world {
	all := map[string]world{}
	for code := range int64(5 * 3 * 16) {
		x, y := code/48-2, []int64{-1, 0, 2}[code/16%3]
		a0, a1, b1, b2 := code&1, code>>1&1, code>>2&1, code>>3&1
		all[fmt.Sprint(x, y, a0, a1, b1, b2)] = world{
			"x": x, "y": y, "a[0]": a0, "a[1]": a1, "b[1]": b1, "b[2]": b2, "t[1]": 2, "t[2]": 0, "t[3]": -1,
			"g[0 1]": 1, "g[0 2]": 3, "g[1 1]": 0, "g[1 2]": -2, "h[1 1]": x, "h[1 2]": y, "h[2 1]": a1, "h[2 2]": 3,
		}
	}
	return all
}

type grammar struct {
	*rand.Rand
	locals []string
	fixed  bool // no variables may appear
}

// randomModel returns the text of a model, and its solutions.
func randomModel(seed uint64) (text string, expected []string) {
	g := &grammar{Rand: rand.New(rand.NewPCG(seed, 1))}
	var item term
	switch g.IntN(8) {
	case 0:
		item = apply("alldifferent([%s])", g.integers(3, 1), func(v []int64) (int64, bool) {
			return bit(v[0] != v[1] && v[0] != v[2] && v[1] != v[2]), true
		})
	case 1:
		item = infix(g.integer(0), "=", g.integer(2))
	case 2:
		item = infix(g.condition(0), "<->", g.condition(2))
	default:
		item = g.condition(1 + g.IntN(3))
	}
	text = declarations + "constraint " + item.text
	if g.IntN(8) == 0 {
		text = declarations + "constraint r;\nvar bool: r = " + item.text
		if strings.HasPrefix(item.text, "alldifferent") {
			text = declarations + "constraint true -> " + item.text
		}
	}
	for name, w := range worlds() {
		if value, defined := item.value(w); defined && value == 1 {
			expected = append(expected, name)
		}
	}
	slices.Sort(expected)
	return text, expected
}

func pick[T any](g *grammar, choices ...T) T { return choices[g.IntN(len(choices))] }

func named(name string) term {
	return term{name, atomLevel, func(w world) (int64, bool) { return w[name], true }}
}

func literalTerm(text string, value int64) term {
	return term{text, atomLevel, func(world) (int64, bool) { return value, true }}
}

func valuesIn(w world, terms []term) ([]int64, bool) {
	values := make([]int64, len(terms))
	for i, t := range terms {
		var defined bool
		if values[i], defined = t.value(w); !defined {
			return nil, false
		}
	}
	return values, true
}

func apply(format string, args []term, meaning func([]int64) (int64, bool)) term {
	var texts []string
	for _, arg := range args {
		texts = append(texts, arg.text)
	}
	return term{fmt.Sprintf(format, strings.Join(texts, ", ")), atomLevel, func(w world) (int64, bool) {
		if values, defined := valuesIn(w, args); defined {
			return meaning(values)
		}
		return 0, false
	}}
}

// total makes a boolean false where something in it is undefined.
func total(t term) term {
	return term{t.text, t.level, func(w world) (int64, bool) {
		value, defined := t.value(w)
		return value * bit(defined), true
	}}
}

var operators = map[string]struct {
	level   int
	meaning func(a, b int64) int64
}{
	"<->": {iffLevel, func(a, b int64) int64 { return 1 - a ^ b }},
	"->":  {impliesLevel, func(a, b int64) int64 { return (1 - a) | b }},
	"<-":  {impliesLevel, func(a, b int64) int64 { return a | (1 - b) }},
	`\/`:  {orLevel, func(a, b int64) int64 { return a | b }},
	"xor": {orLevel, func(a, b int64) int64 { return a ^ b }},
	`/\`:  {andLevel, func(a, b int64) int64 { return a & b }},
	"=":   {compareLevel, func(a, b int64) int64 { return bit(a == b) }},
	"!=":  {compareLevel, func(a, b int64) int64 { return bit(a != b) }},
	"<":   {compareLevel, func(a, b int64) int64 { return bit(a < b) }},
	"<=":  {compareLevel, func(a, b int64) int64 { return bit(a <= b) }},
	">":   {compareLevel, func(a, b int64) int64 { return bit(a > b) }},
	">=":  {compareLevel, func(a, b int64) int64 { return bit(a >= b) }},
	"+":   {sumLevel, func(a, b int64) int64 { return a + b }},
	"-":   {sumLevel, func(a, b int64) int64 { return a - b }},
	"*":   {productLevel, func(a, b int64) int64 { return a * b }},
	"div": {productLevel, func(a, b int64) int64 { return a / b }},
	"mod": {productLevel, func(a, b int64) int64 { return a % b }},
}

func infix(left term, name string, right term) term {
	operator := operators[name]
	t := apply("%s", []term{left, right}, func(v []int64) (int64, bool) {
		if v[1] == 0 && (name == "div" || name == "mod") {
			return 0, false
		}
		return operator.meaning(v[0], v[1]), true
	})
	t.level = operator.level
	t.text = left.at(t.level+int(bit(t.level == compareLevel))) + " " + name + " " + right.at(t.level+1)
	if t.level <= compareLevel {
		return total(t)
	}
	return t
}

func prefix(name string, operand term, meaning func(int64) int64) term {
	t := apply("%s", []term{operand}, func(v []int64) (int64, bool) { return meaning(v[0]), true })
	t.text = name + operand.at(atomLevel)
	return t
}

func lookUp(array string, indexes ...term) term {
	t := apply(array+"[%s]", indexes, nil)
	t.value = func(w world) (int64, bool) {
		values, defined := valuesIn(w, indexes)
		value, exists := w[array+fmt.Sprint(values)]
		return value, defined && exists
	}
	return t
}

func (g *grammar) integers(count, depth int) []term {
	terms := make([]term, count)
	for i := range terms {
		terms[i] = g.integer(depth)
	}
	return terms
}

func (g *grammar) integer(depth int) term {
	if depth <= 0 {
		number := g.Int64N(6) - 2
		leaves := []term{literalTerm(fmt.Sprint(number), number)}
		for _, local := range g.locals {
			leaves = append(leaves, named(local))
		}
		if !g.fixed {
			leaves = append(leaves, named("x"), named("y"), named(pick(g, "a[0]", "a[1]")))
		}
		return pick(g, leaves...)
	}
	inner := func() term { return g.integer(g.IntN(depth)) }
	switch choice := g.IntN(14); {
	case choice < 5:
		return infix(inner(), pick(g, "+", "-", "*", "div", "mod"), inner())
	case choice == 5:
		return prefix("- ", inner(), func(v int64) int64 { return -v })
	case choice == 6:
		return apply("abs(%s)", []term{inner()}, func(v []int64) (int64, bool) { return max(v[0], -v[0]), true })
	case choice == 7:
		name := pick(g, "min", "max")
		return apply(name+pick(g, "(%s)", "([%s])"), []term{inner(), inner()}, func(v []int64) (int64, bool) { return fold(name, v) })
	case choice == 8:
		return g.loop(pick(g, "sum", "min", "max"), inner)
	case choice == 9:
		return g.choice(inner)
	case choice == 10:
		return infix(g.condition(depth-1), pick(g, "+", "*"), inner())
	case g.fixed:
		return lookUp("t", inner())
	case choice == 11:
		return lookUp(pick(g, "g", "h"), inner(), inner())
	}
	return lookUp(pick(g, "t", "a"), inner())
}

func (g *grammar) condition(depth int) term {
	if depth <= 0 && !g.fixed && g.IntN(3) == 0 {
		return named(pick(g, "b[1]", "b[2]"))
	}
	inner := func() term { return g.condition(g.IntN(depth)) }
	switch choice := g.IntN(12); {
	case depth <= 0 || choice < 3:
		return infix(g.integer(depth), pick(g, "=", "!=", "<", "<=", ">", ">="), g.integer(g.IntN(depth+1)))
	case choice < 6:
		return infix(inner(), pick(g, `/\`, `\/`, `\/`, "->", "<-", "<->", "xor", "<"), inner())
	case choice < 8:
		return prefix("not ", g.condition(depth-1+g.IntN(2)), func(v int64) int64 { return 1 - v })
	case choice == 8:
		return g.loop(pick(g, "forall", "exists"), inner)
	case choice == 9:
		return g.choice(inner)
	case choice == 10 && !g.fixed:
		return total(lookUp("b", g.integer(depth-1)))
	}
	sets := map[string][]int64{"0..1": {0, 1}, "{-2, 0, 2}": {-2, 0, 2}, "1..0": nil}
	member, set := g.integer(depth), pick(g, "0..1", "0..1", "{-2, 0, 2}", "{-2, 0, 2}", "1..0")
	t := apply("%s", []term{member}, func(v []int64) (int64, bool) { return bit(slices.Contains(sets[set], v[0])), true })
	return total(term{member.at(sumLevel) + " in " + set, inLevel, t.value})
}

func (g *grammar) fixedCondition() term {
	wasFixed := g.fixed
	g.fixed = true
	defer func() { g.fixed = wasFixed }()
	return g.condition(g.IntN(2))
}

func (g *grammar) choice(branch func() term) term {
	test, then, otherwise := g.fixedCondition(), branch(), branch()
	return term{"if " + test.text + " then " + then.text + " else " + otherwise.text + " endif", atomLevel, func(w world) (int64, bool) {
		if value, _ := test.value(w); value == 1 {
			return then.value(w)
		}
		return otherwise.value(w)
	}}
}

func (g *grammar) loop(function string, element func() term) term {
	local, low := fmt.Sprint("i", len(g.locals)), g.Int64N(2)
	high := low + g.Int64N(3)
	g.locals = append(g.locals, local)
	filter, body := literalTerm("true", 1), element()
	if g.IntN(3) == 0 {
		filter = g.fixedCondition()
	}
	g.locals = g.locals[:len(g.locals)-1]
	format := pick(g, "%s(%s)(%s)", "%[1]s([%[3]s | %[2]s])")
	text := fmt.Sprintf(format, function, fmt.Sprintf("%s in %d..%d where %s", local, low, high, filter.text), body.text)
	return term{text, atomLevel, func(w world) (int64, bool) {
		var values []int64
		for number := low; number <= high; number++ {
			w[local] = number
			if passes, _ := filter.value(w); passes == 1 {
				value, defined := body.value(w)
				if !defined {
					return 0, false
				}
				values = append(values, value)
			}
		}
		return fold(function, values)
	}}
}

func fold(function string, values []int64) (int64, bool) {
	var sum int64
	for _, value := range values {
		sum += value
	}
	switch {
	case function == "sum":
		return sum, true
	case function == "forall":
		return bit(sum == int64(len(values))), true
	case function == "exists":
		return bit(sum > 0), true
	case len(values) == 0:
		return 0, false
	case function == "min":
		return slices.Min(values), true
	}
	return slices.Max(values), true
}
