package picture

import (
	"slices"

	"fdtui/model"
)

// This file finds the resources that a model writes out in pairs, as s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i].

// length is a duration: a variable, or with isFixed a number.
type length struct {
	variable model.Var
	fixed    int64
	isFixed  bool
}

func (l length) within(bounds func(model.Var) model.Range) model.Range {
	if l.isFixed {
		return model.Range{Min: l.fixed, Max: l.fixed}
	}
	return bounds(l.variable)
}

// precedence says that first + gap <= second.
type precedence struct {
	first, second model.Var
	gap           length
}

// literal is a boolean with the value that it is to have.
type literal struct {
	variable model.Var
	value    int64
}

// pair is two tasks that do not overlap.
type pair struct {
	starts  [2]model.Var
	lengths [2]length
	by      model.ConstraintID
}

// pairFinder knows what each literal implies, and how ends follow from starts.
type pairFinder struct {
	model    *model.Model
	implied  map[literal]precedence
	distance map[[2]model.Var]length // from a start to its end
}

// asPrecedence reads a sum whose coefficients are all 1 or -1, which is at most a total.
func asPrecedence(m *model.Model, vars []model.Var, coefficients []int64, sign, total int64) (precedence, bool) {
	var added, taken []model.Var
	for i, v := range vars {
		switch coefficient := sign * coefficients[i]; {
		case len(vars) > 3 || coefficient*coefficient != 1:
			return precedence{}, false
		case m.IsConstant(v):
			total -= coefficient * m.Bounds(v).Min
		case coefficient == 1:
			added = append(added, v)
		default:
			taken = append(taken, v)
		}
	}
	switch {
	case len(taken) == 1 && len(added) == 1:
		return precedence{added[0], taken[0], length{fixed: -total, isFixed: true}}, true
	case len(taken) == 1 && len(added) == 2 && total == 0:
		return precedence{added[0], taken[0], length{variable: added[1]}}, true
	}
	return precedence{}, false
}

func (f *pairFinder) note(c model.Constraint) {
	switch m := f.model; {
	case c.Kind == model.LinearLe && c.Reify != model.Always:
		if p, ok := asPrecedence(m, c.Vars, c.Ints, 1, c.Const); ok {
			f.implied[literal{c.Control, 1}] = p
		}
		if p, ok := asPrecedence(m, c.Vars, c.Ints, -1, -c.Const-1); ok && c.Reify == model.Iff {
			f.implied[literal{c.Control, 0}] = p
		}
	case c.Kind == model.LinearEq && c.Reify == model.Always:
		for _, sign := range []int64{1, -1} {
			if p, ok := asPrecedence(m, c.Vars, c.Ints, sign, sign*c.Const); ok {
				for _, each := range p.readings() {
					f.distance[[2]model.Var{each.first, each.second}] = each.gap
				}
			}
		}
	}
}

// readings allows for not knowing which of two added variables is the start, and which the duration.
func (p precedence) readings() []precedence {
	if p.gap.isFixed {
		return []precedence{p}
	}
	return []precedence{p, {p.gap.variable, p.second, length{variable: p.first}}}
}

// lengthBefore returns how long the task at start is, if a precedence puts all of it before something.
func (f *pairFinder) lengthBefore(p precedence, start model.Var) (length, bool) {
	for _, each := range p.readings() {
		found, isEnd := f.distance[[2]model.Var{start, each.first}]
		if each.first == start {
			return each.gap, !each.gap.isFixed || each.gap.fixed > 0
		} else if isEnd && each.gap.isFixed && each.gap.fixed >= 0 {
			return found, !found.isFixed || found.fixed > 0
		}
	}
	return length{}, false
}

func (f *pairFinder) either(a, b literal, by model.ConstraintID) (pair, bool) {
	one, isOne := f.implied[a]
	other, isOther := f.implied[b]
	if !isOne || !isOther || one.second == other.second {
		return pair{}, false
	}
	first, isFirst := f.lengthBefore(one, other.second)
	second, isSecond := f.lengthBefore(other, one.second)
	return pair{[2]model.Var{other.second, one.second}, [2]length{first, second}, by}, isFirst && isSecond
}

func findPairs(m *model.Model) (pairs []pair) {
	f := pairFinder{m, map[literal]precedence{}, map[[2]model.Var]length{}}
	var clauses []model.ConstraintID
	for id := range model.ConstraintID(m.NumConstraints()) {
		c := m.Constraint(id)
		f.note(c)
		if holds := c.Reify == model.Always || m.Bounds(c.Control).Min == 1; c.Kind == model.Or && len(c.Vars) == 2 && holds {
			clauses = append(clauses, id)
		}
	}
	for _, id := range clauses {
		c := m.Constraint(id)
		both := [2]literal{{c.Vars[0], c.Ints[0]}, {c.Vars[1], c.Ints[1]}}
		found, ok := f.either(both[0], both[1], id)
		// A boolean of the author's may say which comes first: before -> a, and not before -> b.
		for side := 0; side < 2 && !ok; side++ {
			order := literal{both[side].variable, 1 - both[side].value}
			if p, isImplied := f.implied[both[1-side]]; isImplied && !m.IsIntroduced(order.variable) {
				f.implied[order] = p
				found, ok = f.either(order, both[side], id)
			}
		}
		if ok {
			pairs = append(pairs, found)
		}
	}
	return pairs
}

// group is tasks of which no two overlap.
type group struct {
	starts  []model.Var
	lengths []length
	// by has for each task one of the constraints that keep it from the others.
	by []model.ConstraintID
}

// groupsOf covers the pairs with groups, each as large as it can be made. It returns none where they outnumber the
// tasks: such pairs keep distances on a graph, and a chart would show nothing.
func groupsOf(pairs []pair) (groups []group) {
	type edge = [2]model.Var
	between, isCovered, neighbours := map[edge]pair{}, map[edge]bool{}, map[model.Var][]model.Var{}
	for _, p := range pairs {
		for range 2 {
			if _, isKnown := between[p.starts]; !isKnown {
				between[p.starts], neighbours[p.starts[0]] = p, append(neighbours[p.starts[0]], p.starts[1])
			}
			slices.Reverse(p.starts[:])
			slices.Reverse(p.lengths[:])
		}
	}
	for _, p := range pairs {
		if isCovered[p.starts] {
			continue
		} else if len(groups) == len(neighbours) {
			return nil
		}
		members := slices.Clone(p.starts[:])
		for _, candidate := range neighbours[members[0]] {
			isApart := func(member model.Var) bool { return between[edge{member, candidate}].starts != edge{member, candidate} }
			if !slices.Contains(members, candidate) && !slices.ContainsFunc(members, isApart) {
				members = append(members, candidate)
			}
		}
		slices.Sort(members)
		g := group{starts: members}
		for i, member := range members {
			// With times to change over, a task is as long as the least that any other has to wait.
			own := between[edge{member, members[(i+1)%len(members)]}]
			least := own.lengths[0]
			for _, other := range members {
				isCovered[edge{member, other}] = true
				if wait := between[edge{member, other}].lengths[0]; wait.isFixed && least.isFixed {
					least.fixed = min(least.fixed, wait.fixed)
				}
			}
			g.lengths, g.by = append(g.lengths, least), append(g.by, own.by)
		}
		groups = append(groups, g)
	}
	return groups
}
