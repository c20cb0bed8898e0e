package scaling

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"fdtui/model"
)

// A float that is given by cases, as in `if b then fee = 4.9 else fee = 0.0 endif`, lies on the grid of its cases only
// if one of them always holds. Otherwise it is a true decision, and a grid could hide its optimum. The prover shows
// that by unit propagation: it supposes that no case holds, and looks for a clause that is then false.

// Know tells the problem of a constraint on integers, which may help to show that some case holds. It copies it.
func (p *Problem) Know(c model.Constraint) {
	if c.Kind <= model.And {
		c.Vars, c.Ints = slices.Clone(c.Vars), slices.Clone(c.Ints)
		p.logic = append(p.logic, c)
	}
}

// subject is what a literal speaks of: a variable, or if negative, a sum that has been given that number.
type subject int

// literal says that a subject has one of some values.
type literal struct {
	subject subject
	values  model.Set
}

var everything = model.Interval(-model.Infinity, model.Infinity)

func (l literal) negated() literal { return literal{l.subject, everything.Without(l.values)} }

func is(v model.Var, value int64) literal { return literal{subject(v), model.SetOf(value)} }

type prover struct {
	target  Target
	sums    map[string]subject
	clauses map[subject][][]literal // by each subject in them
	known   map[subject]model.Set   // what holds in every solution
	isVoid  bool                    // there is none
	units   []literal
}

func newProver(p *Problem, target Target) *prover {
	r := &prover{target: target, sums: map[string]subject{}, clauses: map[subject][][]literal{}}
	for _, c := range p.logic {
		r.addLogic(c)
	}
	r.addComparisons(p)
	var isPossible bool
	r.known, isPossible = r.suppose(r.units)
	r.isVoid = r.isVoid || !isPossible
	return r
}

// oneHolds reports whether the control of some constraint is true in every solution.
func (r *prover) oneHolds(cases []*Constraint) bool {
	var none []literal
	for _, c := range cases {
		none = append(none, is(c.Control, 0))
	}
	_, isPossible := r.suppose(none)
	return r.isVoid || !isPossible
}

// suppose returns what follows from some literals, beyond what is known.
func (r *prover) suppose(pending []literal) (narrowed map[subject]model.Set, isPossible bool) {
	narrowed = map[subject]model.Set{}
	values := func(s subject) model.Set {
		if set, ok := narrowed[s]; ok {
			return set
		}
		return r.valuesOf(s)
	}
	for ; len(pending) > 0; pending = pending[1:] {
		s := pending[0].subject
		before := values(s)
		after := before.Intersect(pending[0].values)
		if len(after) == 0 {
			return narrowed, false
		}
		if _, isSeen := narrowed[s]; isSeen && slices.Equal(before, after) {
			continue
		}
		narrowed[s] = after
		for _, clause := range r.clauses[s] {
			isFalse := func(l literal) bool { return len(values(l.subject).Intersect(l.values)) == 0 }
			switch open := slices.DeleteFunc(slices.Clone(clause), isFalse); {
			case len(open) == 0:
				return narrowed, false
			case len(open) == 1 && len(values(open[0].subject).Without(open[0].values)) > 0:
				pending = append(pending, open[0])
			}
		}
	}
	return narrowed, true
}

func (r *prover) valuesOf(s subject) model.Set {
	if set, ok := r.known[s]; ok {
		return set
	}
	if s < 0 {
		return everything
	}
	bounds := r.target.Bounds(model.Var(s))
	return model.Interval(bounds.Min, bounds.Max)
}

func (r *prover) addClause(literals ...literal) {
	literals = slices.DeleteFunc(slices.Clone(literals), func(l literal) bool {
		return len(r.valuesOf(l.subject).Intersect(l.values)) == 0
	})
	switch len(literals) {
	case 0:
		r.isVoid = true
	case 1:
		r.units = append(r.units, literals[0])
	default:
		for _, l := range literals {
			r.clauses[l.subject] = append(r.clauses[l.subject], literals)
		}
	}
}

// addReified ties a control to a conjunction of clauses, given the clauses of its negation too.
func (r *prover) addReified(reify model.Reification, control model.Var, ifTrue, ifFalse [][]literal) {
	for _, clause := range ifTrue {
		if reify != model.Always {
			clause = append(clause, is(control, 0))
		}
		r.addClause(clause...)
	}
	for _, clause := range ifFalse {
		if reify == model.Iff {
			r.addClause(append(clause, is(control, 1))...)
		}
	}
}

func (r *prover) addLiteral(reify model.Reification, control model.Var, l literal) {
	r.addReified(reify, control, [][]literal{{l}}, [][]literal{{l.negated()}})
}

func (r *prover) addLogic(c model.Constraint) {
	isBoolean := func(v model.Var) bool { return r.target.Bounds(v).Min >= 0 && r.target.Bounds(v).Max <= 1 }
	switch {
	case c.Kind == model.Member:
		r.addLiteral(c.Reify, c.Control, literal{subject(c.Vars[0]), c.Set()})
	case c.Kind == model.Or || c.Kind == model.And:
		r.addJunction(c)
	case len(c.Vars) == 2 && isBoolean(c.Vars[0]) && isBoolean(c.Vars[1]):
		r.addTruthTable(c)
	case len(c.Vars) > 0:
		r.addLiteral(c.Reify, c.Control, r.integerLiteral(c))
	}
}

func (r *prover) addJunction(c model.Constraint) {
	var some []literal
	var none [][]literal
	for i, v := range c.Vars {
		l := is(v, c.Ints[i])
		if c.Kind == model.And {
			l = l.negated()
		}
		some, none = append(some, l), append(none, []literal{l.negated()})
	}
	if c.Kind == model.Or {
		r.addReified(c.Reify, c.Control, [][]literal{some}, none)
	} else {
		r.addReified(c.Reify, c.Control, none, [][]literal{some})
	}
}

func (r *prover) addTruthTable(c model.Constraint) {
	excluded := map[bool][][]literal{}
	for _, values := range [][2]int64{{0, 0}, {0, 1}, {1, 0}, {1, 1}} {
		total := new(big.Int).Add(big.NewInt(c.Ints[0]*values[0]), big.NewInt(c.Ints[1]*values[1]))
		sign := total.Cmp(big.NewInt(c.Const))
		holds := [...]bool{sign == 0, sign <= 0, sign != 0}[c.Kind]
		excluded[holds] = append(excluded[holds], []literal{is(c.Vars[0], 1-values[0]), is(c.Vars[1], 1-values[1])})
	}
	r.addReified(c.Reify, c.Control, excluded[false], excluded[true])
}

// integerLiteral makes one subject of a sum and its negation, however their terms are ordered.
func (r *prover) integerLiteral(c model.Constraint) literal {
	order := make([]int, len(c.Vars))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(c.Vars[a], c.Vars[b]) })
	sign, values := int64(1), model.Interval(-model.Infinity, c.Const)
	if c.Ints[order[0]] < 0 {
		sign, values = -1, model.Interval(-c.Const, model.Infinity)
	}
	if c.Kind != model.LinearLe {
		values = model.SetOf(sign * c.Const)
	}
	l := literal{subject(c.Vars[0]), values}
	if len(c.Vars) > 1 || c.Ints[0] != sign {
		var key strings.Builder
		for _, i := range order {
			fmt.Fprintf(&key, "%d*%d ", sign*c.Ints[i], c.Vars[i])
		}
		l.subject = r.sum(key.String())
	}
	if c.Kind == model.LinearNe {
		return l.negated()
	}
	return l
}

func (r *prover) sum(key string) subject {
	if r.sums[key] == 0 {
		r.sums[key] = subject(-1 - len(r.sums))
	}
	return r.sums[key]
}

// threshold is a comparison of a sum of floats with a number.
type threshold struct {
	*Constraint
	limit      *big.Rat
	isReversed bool // the sum was negated
}

// addComparisons numbers the limits that a sum of floats is compared with 0, 2, 4, ..., and what lies between them by the
// odd numbers. That keeps all that the comparisons say of each other.
func (r *prover) addComparisons(p *Problem) {
	numbers := map[*Float]int{}
	for i, f := range p.floats {
		numbers[f] = i
	}
	bySum := map[subject][]threshold{}
	for _, c := range p.constraints {
		if c.Op <= Less && c.isConditional() {
			if key, found := thresholdOf(c, numbers); key != "" {
				bySum[r.sum(key)] = append(bySum[r.sum(key)], found)
			}
		}
	}
	for sum, thresholds := range bySum {
		slices.SortFunc(thresholds, func(a, b threshold) int { return a.limit.Cmp(b.limit) })
		rank := int64(0)
		for i, each := range thresholds {
			if i > 0 && each.limit.Cmp(thresholds[i-1].limit) != 0 {
				rank += 2
			}
			r.addLiteral(each.Reify, each.Control, each.literal(sum, rank))
		}
	}
}

func thresholdOf(c *Constraint, numbers map[*Float]int) (key string, found threshold) {
	var terms []int
	limit := new(big.Rat)
	for i, arg := range c.Args {
		if arg.Value != nil {
			limit.Sub(limit, times(c.Factors[i], arg.Value))
		} else if c.Factors[i].Sign() != 0 {
			terms = append(terms, i)
		}
	}
	if len(terms) == 0 {
		return "", found
	}
	slices.SortFunc(terms, func(a, b int) int { return cmp.Compare(numbers[c.Args[a]], numbers[c.Args[b]]) })
	inverse := new(big.Rat).Inv(c.Factors[terms[0]])
	var text strings.Builder
	for _, i := range terms {
		fmt.Fprintf(&text, "%v*f%d ", times(c.Factors[i], inverse), numbers[c.Args[i]])
	}
	return text.String(), threshold{c, times(limit, inverse), inverse.Sign() < 0}
}

func (t threshold) literal(sum subject, rank int64) literal {
	gap := int64(0)
	if t.Op == Less {
		gap = 1
	}
	switch {
	case t.Op == Equal:
		return literal{sum, model.SetOf(rank)}
	case t.Op == NotEqual:
		return literal{sum, model.SetOf(rank)}.negated()
	case t.isReversed:
		return literal{sum, model.Interval(rank+gap, model.Infinity)}
	}
	return literal{sum, model.Interval(-model.Infinity, rank-gap)}
}
