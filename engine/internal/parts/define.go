package parts

import (
	"cmp"
	"encoding/binary"
	"slices"

	"fdtui/model"
)

// functions knows which constraints leave a variable at most one value, once their others are fixed.
type functions struct {
	*graph
	columns map[tableColumn]bool
	missing []int32 // for each constraint, how many of its variables are not yet known
	known   []bool
	learnt  []Var // the known variables, in the order in which they became so
}

type tableColumn struct {
	rows                  *int64
	length, arity, column int
}

func newFunctions(g *graph) *functions {
	f := &functions{graph: g, columns: map[tableColumn]bool{}}
	f.missing, f.known = make([]int32, g.model.NumConstraints()), make([]bool, g.model.NumVars())
	f.forget()
	return f
}

// forget makes every variable unknown.
func (f *functions) forget() {
	for id := range f.missing {
		f.missing[id] = int32(len(f.scope(Prop(id))))
	}
	clear(f.known)
	f.learnt = nil
}

// learn makes x known, and then every variable that follows from those known by a constraint.
func (f *functions) learn(x Var, follows func(Prop, Var) bool) {
	if f.known[x] {
		return
	}
	f.known[x], f.learnt = true, append(f.learnt, x)
	for next := len(f.learnt) - 1; next < len(f.learnt); next++ {
		for _, id := range f.uses(f.learnt[next]) {
			f.missing[id]--
			if f.missing[id] != 1 {
				continue
			}
			for _, y := range f.scope(id) {
				if !f.known[y] && follows(id, y) {
					f.known[y], f.learnt = true, append(f.learnt, y)
				}
			}
		}
	}
}

// determines reports whether the other variables of a constraint leave x at most one value.
func (f *functions) determines(id Prop, x Var) bool {
	c := f.model.Constraint(id)
	if c.Reify != model.Always && c.Control == x {
		return c.Reify == model.Iff && !slices.Contains(c.Vars, x)
	}
	place, once := placeOf(x, c.Vars)
	if !once || c.Reify != model.Always && f.store.Min(c.Control) == 0 {
		return false
	}
	switch c.Kind {
	case model.LinearEq:
		return c.Ints[place] != 0
	case model.Xor, model.Inverse, model.Circuit, model.Subcircuit:
		return true
	case model.Times, model.Div, model.Mod, model.Pow:
		return place == 2
	case model.Abs, model.Lookup, model.Element:
		return place == 1
	case model.Minimum, model.Maximum:
		return place == 0
	case model.Table:
		return f.isFunctionalColumn(&c, place)
	}
	return false
}

// placeOf finds x, and reports whether it is there exactly once.
func placeOf(x Var, vars []Var) (place int, once bool) {
	place = slices.Index(vars, x)
	return place, place >= 0 && !slices.Contains(vars[place+1:], x)
}

// largestStudiedTable bounds the cells of a table that is searched for functional columns.
const largestStudiedTable = 1 << 18

func (f *functions) isFunctionalColumn(c *model.Constraint, column int) bool {
	if len(c.Ints) == 0 || len(c.Ints) > largestStudiedTable {
		return false
	}
	key := tableColumn{&c.Ints[0], len(c.Ints), len(c.Vars), column}
	functional, studied := f.columns[key]
	if !studied {
		functional = rowsDetermine(c.Ints, len(c.Vars), column)
		f.columns[key] = functional
	}
	return functional
}

func rowsDetermine(rows []int64, arity, column int) bool {
	results := map[string]int64{}
	var others []byte
	for row := range slices.Chunk(rows, arity) {
		others = others[:0]
		for i, value := range row {
			if i != column {
				others = binary.AppendVarint(others, value)
			}
		}
		if result, seen := results[string(others)]; seen && result != row[column] {
			return false
		}
		results[string(others)] = row[column]
	}
	return true
}

// isTotal reports whether a constraint that determines x has a value of x for all values of its others.
func (g *graph) isTotal(id Prop, x Var) bool {
	c := g.model.Constraint(id)
	if c.Reify != model.Always {
		return c.Control == x
	}
	switch g.forms[id] {
	case bySum:
		sign, rest := coefficientOf(x, &c), g.reach(&c, x)
		one, other := sign*(c.Const-rest.Min), sign*(c.Const-rest.Max)
		return (sign == 1 || sign == -1) && g.covers(x, model.Range{Min: min(one, other), Max: max(one, other)})
	case byExtreme:
		return g.covers(x, g.extremeReach(&c))
	case byIndex:
		return !slices.ContainsFunc(c.Vars[2:], func(item Var) bool { return !g.covers(x, g.store.Bounds(item)) })
	case byParity:
		return true
	}
	// A lookup has removed every index whose entry the result lacks.
	return c.Kind == model.Lookup
}

func coefficientOf(x Var, sum *model.Constraint) int64 { return sum.Ints[slices.Index(sum.Vars, x)] }

func (g *graph) covers(x Var, values model.Range) bool {
	return !isUnbounded(values) && g.store.Contains(x, values.Min) && g.store.RunEnd(x, values.Min) >= values.Max
}

func (g *graph) extremeReach(c *model.Constraint) model.Range {
	reach := g.store.Bounds(c.Vars[1])
	for _, x := range c.Vars[2:] {
		if b := g.store.Bounds(x); c.Kind == model.Maximum {
			reach = model.Range{Min: max(reach.Min, b.Min), Max: max(reach.Max, b.Max)}
		} else {
			reach = model.Range{Min: min(reach.Min, b.Min), Max: min(reach.Max, b.Max)}
		}
	}
	return reach
}

// definition is a constraint that does nothing but give a value to a variable that no other constraint reads.
type definition struct {
	by      Prop
	defined Var
}

// peel lists the definitions that can be dropped one after another, as the caller judges. A total, or a sum for
// an objective, would otherwise tie all parts together.
func (g *graph) peel(canDrop func(definition) bool) (dropped []definition) {
	degree, isDropped := make([]int32, g.model.NumVars()), make([]bool, g.model.NumConstraints())
	var leaves []Var
	for _, x := range g.vars {
		degree[x] = int32(len(g.uses(x)))
		if degree[x] == 1 {
			leaves = append(leaves, x)
		}
	}
	// Each try reads the whole constraint, and a long sum may have as many leaves as terms.
	const mostTries = 4
	tries := make([]uint8, g.model.NumConstraints())
	slices.SortStableFunc(leaves, func(x, y Var) int { return cmp.Compare(g.bits(y), g.bits(x)) })
	for next := 0; next < len(leaves); next++ {
		x := leaves[next]
		if degree[x] != 1 {
			continue
		}
		id := g.uses(x)[slices.IndexFunc(g.uses(x), func(id Prop) bool { return !isDropped[id] })]
		if len(g.scope(id)) > longScope {
			if tries[id] == mostTries {
				continue
			}
			tries[id]++
		}
		if !canDrop(definition{id, x}) {
			continue
		}
		isDropped[id], dropped = true, append(dropped, definition{id, x})
		for _, y := range g.scope(id) {
			degree[y]--
			if degree[y] == 1 {
				leaves = append(leaves, y)
			}
		}
	}
	return dropped
}

func (f *functions) isPureDefinition(d definition) bool {
	return f.determines(d.by, d.defined) && f.isTotal(d.by, d.defined)
}

// reduceForCounting drops what definitions it can without changing the count, and never that of kept. It also
// says which variables may be branched on as if solutions showed them: those that the shown ones determine.
func reduceForCounting(r *root, shown []bool, kept Var) (g *graph, countable []bool) {
	f := newFunctions(newGraph(r, nil))
	isShown := func(x Var) bool { return int(x) < len(shown) && shown[x] }
	stays := map[Var]bool{kept: true}
	for round := 0; ; round++ {
		dropped := f.peel(func(d definition) bool {
			return !stays[d.defined] && (round < 2 || !isShown(d.defined)) && f.isPureDefinition(d)
		})
		isDropped := make([]bool, r.model.NumVars())
		for _, d := range dropped {
			isDropped[d.defined] = true
		}
		f.forget()
		for _, x := range f.vars {
			if isShown(x) && !isDropped[x] {
				f.learn(x, f.determines)
			}
		}
		// A shown variable that is made of hidden ones tells solutions apart, and so has to stay.
		sound := true
		for _, d := range dropped {
			if isShown(d.defined) && !f.known[d.defined] {
				stays[d.defined], sound = true, false
			}
		}
		if sound {
			return newGraph(r, dropped), f.known
		}
	}
}
