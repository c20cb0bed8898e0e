package clause

import (
	"math/bits"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// mostTabulated is the most open booleans of a constraint that is adopted by its truth table.
const mostTabulated = 3

// cube is a partial assignment to the tabulated booleans: a bit for each that it sets, and for each that is true.
type cube struct{ set, values uint8 }

// adoptTruthTable takes any small relation between booleans, as the clauses that propagate it fully.
func (a *adopter) adoptTruthTable(c model.Constraint) bool {
	open := make([]domain.Var, 0, mostTabulated)
	for x := range c.Operands() {
		switch {
		case a.store.IsFixed(x) && max(a.store.Min(x), -a.store.Min(x)) < 1<<20 || slices.Contains(open, x):
		case !a.store.IsBoolean(x) || len(open) == mostTabulated:
			return false
		default:
			open = append(open, x)
		}
	}
	var forbidden uint8
	for assignment := range uint8(1 << mostTabulated) {
		allowed, known := allows(c, func(x domain.Var) int64 {
			if i := slices.Index(open, x); i >= 0 {
				return int64(assignment >> i & 1)
			}
			return a.store.Min(x)
		})
		if !known {
			return false
		}
		if !allowed {
			forbidden |= 1 << assignment
		}
	}
	if !a.adoptEquivalence(open, forbidden) {
		a.forbid(open, forbidden)
	}
	return true
}

// The assignments that are forbidden when the first two booleans are to be equal.
const unequalAssignments = 0b0110_0110

func (a *adopter) adoptEquivalence(open []domain.Var, forbidden uint8) bool {
	if a.guard != True || forbidden != unequalAssignments && ^forbidden != unequalAssignments {
		return false
	}
	x, y, mirrored := open[0], open[1], int64(1)
	if forbidden != unequalAssignments {
		mirrored = 0
	}
	if a.vars[x].literal != True {
		x, y = y, x
	}
	return a.makeTwin(x, a.boolean(y, mirrored))
}

func (a *adopter) forbid(open []domain.Var, forbidden uint8) {
	if a.primes[forbidden] == nil {
		a.primes[forbidden] = primeCubes(forbidden)
	}
	for _, prime := range a.primes[forbidden] {
		a.parts = a.parts[:0]
		for i, x := range open {
			if prime.set>>i&1 != 0 {
				a.parts = append(a.parts, a.boolean(x, int64(1-prime.values>>i&1)))
			}
		}
		a.add(False, a.parts...)
	}
}

// primeCubes lists the shortest cubes all of whose assignments are forbidden.
func primeCubes(forbidden uint8) []cube {
	primes := []cube{}
	for size := range mostTabulated + 1 {
		for code := range uint8(1 << (2 * mostTabulated)) {
			c := cube{code >> mostTabulated, code & (1<<mostTabulated - 1)}
			extends := func(prime cube) bool { return prime.set&^c.set == 0 && c.values&prime.set == prime.values }
			if bits.OnesCount8(c.set) == size && c.values&^c.set == 0 && c.assignments()&^forbidden == 0 &&
				!slices.ContainsFunc(primes, extends) {
				primes = append(primes, c)
			}
		}
	}
	return primes
}

func (c cube) assignments() (all uint8) {
	for assignment := range uint8(1 << mostTabulated) {
		if assignment&c.set == c.values {
			all |= 1 << assignment
		}
	}
	return all
}

// allows evaluates a constraint on small values, if it is of a kind that flattening writes over booleans.
func allows(c model.Constraint, value func(domain.Var) int64) (allowed, known bool) {
	var sum int64
	switch c.Kind {
	case model.LinearEq, model.LinearLe, model.LinearNe:
		for i, x := range c.Vars {
			if max(c.Ints[i], -c.Ints[i]) > 1<<32 {
				return false, false
			}
			sum += c.Ints[i] * value(x)
		}
		allowed = c.Kind == model.LinearLe && sum <= c.Const ||
			c.Kind == model.LinearEq && sum == c.Const || c.Kind == model.LinearNe && sum != c.Const
	case model.Xor:
		for _, x := range c.Vars {
			sum += value(x)
		}
		allowed = sum%2 == 1
	case model.Times:
		allowed = value(c.Vars[0])*value(c.Vars[1]) == value(c.Vars[2])
	default:
		return false, false
	}
	switch c.Reify {
	case model.Iff:
		return allowed == (value(c.Control) == 1), true
	case model.Implied:
		return allowed || value(c.Control) == 0, true
	}
	return allowed, true
}
