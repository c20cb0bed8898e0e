package rebuild

import (
	"slices"

	"fdtui/model"
)

// total is a variable that is declared as a sum. The compiler writes that sum wherever the author wrote its name.
type total struct {
	variable model.Var
	name     string
	// The variable is the sum of the terms, plus the constant.
	vars     []model.Var
	ints     []int64
	constant int64
	place    Place
}

const (
	// mostComparedTerms bounds the work where many long sums share their variables, as running totals do.
	mostComparedTerms = 20_000_000
	// largestFactor keeps the products of a substitution within 64 bits.
	largestFactor = 1 << 30
)

// totals is those that have been declared so far.
type totals struct {
	withVar  map[model.Var][]*total
	names    map[model.Var]string // of the declaration that holds each variable
	compared int
}

// restoreTotals puts the names back. That adds to a constraint a multiple of an equation that always holds and that
// came before it, so the solutions stay the same.
func (r *rebuilder) restoreTotals(nodes []*node) {
	known := &totals{withVar: map[model.Var][]*total{}, names: map[model.Var]string{}}
	for _, d := range slices.Backward(r.Declarations) {
		for _, v := range d.Vars {
			if !r.Base.IsConstant(v) {
				known.names[v] = d.Name
			}
		}
	}
	isLinear := func(n *node) bool { return n.Kind <= model.LinearNe && hasSmallNumbers(n.Constraint) }
	for _, n := range nodes {
		if isLinear(n) && !r.Items[n.place.Item].IsConstraint {
			t, isTotal := r.asTotal(n, known)
			r.nameTotals(n, known)
			if isTotal {
				known.add(t)
			}
		}
	}
	for _, n := range nodes {
		if len(known.withVar) > 0 && isLinear(n) && r.Items[n.place.Item].IsConstraint {
			r.nameTotals(n, known)
		}
	}
}

func hasSmallNumbers(c model.Constraint) bool {
	isLarge := func(number int64) bool { return number > largestFactor || number < -largestFactor }
	return !isLarge(c.Const) && !slices.ContainsFunc(c.Ints, isLarge)
}

func (known *totals) add(t *total) {
	for _, v := range t.vars {
		known.withVar[v] = append(known.withVar[v], t)
	}
}

// asTotal recognises the equation by which an item defines a variable that it declares.
func (r *rebuilder) asTotal(n *node, known *totals) (*total, bool) {
	name := r.Items[n.place.Item].Declares
	own := slices.IndexFunc(n.Vars, func(v model.Var) bool { return name != "" && known.names[v] == name })
	if n.Kind != model.LinearEq || n.Reify != model.Always || n.Defines || own < 0 || n.Ints[own]*n.Ints[own] != 1 {
		return nil, false
	}
	sign := n.Ints[own]
	t := &total{variable: n.Vars[own], name: name, constant: sign * n.Const, place: n.place}
	for i, v := range n.Vars {
		if i != own && n.Ints[i] != 0 {
			t.vars, t.ints = append(t.vars, v), append(t.ints, -sign*n.Ints[i])
		}
	}
	return t, !slices.Contains(t.vars, t.variable)
}

// nameTotals rewrites a constraint with the totals that its author named there, the one that shortens it most first.
func (r *rebuilder) nameTotals(n *node, known *totals) {
	for hasSmallNumbers(n.Constraint) && known.compared < mostComparedTerms {
		coefficients, tried := map[model.Var]int64{}, map[*total]bool{}
		for i, v := range n.Vars {
			coefficients[v] += n.Ints[i]
		}
		var best *total
		bestFactor, bestGain := int64(0), -1
		for _, v := range n.Vars {
			known.compared += len(known.withVar[v])
			for _, t := range known.withVar[v] {
				if tried[t] {
					continue
				}
				tried[t] = true
				if t.place.Item == n.place.Item || n.Defines && slices.Contains(t.vars, n.Defined) || !r.Mentions(n.place, t.name) {
					continue
				}
				known.compared += len(t.vars)
				factor, gain := t.fit(coefficients)
				if factor != 0 && gain > bestGain && (gain > 0 || r.isShift(n, t, factor, known)) {
					best, bestFactor, bestGain = t, factor, gain
				}
			}
		}
		if best == nil {
			return
		}
		best.substitute(n, coefficients, bestFactor)
	}
}

// fit returns the multiple of the total that cancels most terms of a sum, and by how many that makes it shorter.
func (t *total) fit(coefficients map[model.Var]int64) (factor int64, gain int) {
	cancelled, added := map[int64]int{}, 0
	for i, v := range t.vars {
		switch c := coefficients[v]; {
		case c == 0:
			added++
		case c%t.ints[i] == 0:
			if cancelled[c/t.ints[i]]++; cancelled[c/t.ints[i]] > cancelled[factor] {
				factor = c / t.ints[i]
			}
		}
	}
	return factor, cancelled[factor] - added - 1
}

// isShift decides on a total of one term, such as end = start + 3, which shortens nothing. It is meant if the author did
// not name its term there, or if the constraint's constant is all its own.
func (r *rebuilder) isShift(n *node, t *total, factor int64, known *totals) bool {
	if len(t.vars) != 1 {
		return false
	}
	term := known.names[t.vars[0]]
	return term == "" || !r.Mentions(n.place, term) || n.Const != 0 && n.Const+factor*t.constant == 0
}

func (t *total) substitute(n *node, coefficients map[model.Var]int64, factor int64) {
	for i, v := range t.vars {
		coefficients[v] -= factor * t.ints[i]
	}
	coefficients[t.variable] += factor
	first := slices.IndexFunc(n.Vars, func(v model.Var) bool { return coefficients[v] == 0 })
	order := slices.Concat(slices.Insert(slices.Clone(n.Vars), max(first, 0), t.variable), t.vars)
	n.Vars, n.Ints, n.Const = nil, nil, n.Const+factor*t.constant
	for _, v := range order {
		if coefficients[v] != 0 {
			n.Vars, n.Ints, coefficients[v] = append(n.Vars, v), append(n.Ints, coefficients[v]), 0
		}
	}
}
