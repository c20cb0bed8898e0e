package scaling

import (
	"math/big"
	"slices"

	"fdtui/model"
	"fdtui/model/internal/decimal"
)

// step posts a constraint, which may define a float, or else introduces a float that no one constraint defines.
type step struct {
	constraint *Constraint
	defines    *Float
}

// sorter finds the order of the steps, and the grid of each float.
type sorter struct {
	*Problem
	target Target
	steps  []step
	ready  []*Constraint // with at most one undetermined float
	// candidates may be defined by cases. They are tried in the order of rank.
	candidates [3][]*Float
	prover     *prover
}

func (p *Problem) order(target Target) []step {
	s := &sorter{Problem: p, target: target}
	for _, c := range p.constraints {
		for _, f := range c.floats() {
			if last := len(f.users) - 1; f.Value == nil && (last < 0 || f.users[last] != c) {
				f.users = append(f.users, c)
				c.waiting++
			}
		}
		if c.waiting <= 1 {
			s.ready = append(s.ready, c)
		}
	}
	for _, f := range p.floats {
		if grid := gridOfPoints(f.Domain); grid != nil {
			s.determine(f, grid, nil)
		}
	}
	for {
		s.takeReady()
		if !s.defineByCases() && !s.assume() {
			s.refuseFree()
			return s.steps
		}
	}
}

func (c *Constraint) floats() []*Float {
	if c.Result == nil {
		return c.Args
	}
	return append(slices.Clip(c.Args), c.Result)
}

func (f *Float) isDetermined() bool { return f.Value != nil || f.grid != nil }

func (f *Float) denominator() *big.Int {
	if f.Value != nil {
		return f.Value.Denom()
	}
	return f.grid
}

// gridOfPoints returns nil unless a domain is a set of single numbers.
func gridOfPoints(domain []Interval) *big.Int {
	if domain == nil {
		return nil
	}
	grid := big.NewInt(1)
	for _, part := range domain {
		if part.Low.Cmp(part.High) < 0 {
			return nil
		}
		grid = lcm(grid, part.Low.Denom())
	}
	return grid
}

func (s *sorter) determine(f *Float, grid *big.Int, by *Constraint) {
	item := f.Item
	if by != nil {
		by.isDone, item = true, by.Item
	}
	// Refusing now keeps a chain of products from growing without end.
	narrow(grid, item)
	f.grid, s.steps = grid, append(s.steps, step{by, f})
	for _, c := range f.users {
		if c.waiting--; c.waiting <= 1 {
			s.ready = append(s.ready, c)
		}
	}
}

func (s *sorter) takeReady() {
	for ; len(s.ready) > 0; s.ready = s.ready[1:] {
		c := s.ready[0]
		if c.isDone {
			continue
		}
		if c.waiting == 0 {
			c.isDone, s.steps = true, append(s.steps, step{constraint: c})
			continue
		}
		floats := c.floats()
		f := floats[slices.IndexFunc(floats, func(f *Float) bool { return !f.isDetermined() })]
		switch {
		case c.Op == Equal && c.factorOf(f).Sign() != 0 && c.isConditional():
			s.addCase(f, c)
		case c.Op == Equal && c.factorOf(f).Sign() != 0:
			s.determine(f, c.gridOfSolution(f), c)
		case f == c.Result && !slices.Contains(c.Args, f):
			s.determine(f, c.gridOfResult(), c)
		}
	}
}

func (c *Constraint) isConditional() bool { return c.Reify != model.Always }

func (c *Constraint) factorOf(f *Float) *big.Rat {
	factor := new(big.Rat)
	for i, arg := range c.Args {
		if arg == f {
			factor.Add(factor, c.Factors[i])
		}
	}
	return factor
}

// gridOfSolution returns the grid that an equation puts one of its floats on.
func (c *Constraint) gridOfSolution(f *Float) *big.Int {
	inverse := new(big.Rat).Inv(c.factorOf(f))
	grid, constant := big.NewInt(1), new(big.Rat)
	for i, arg := range c.Args {
		switch factor := times(c.Factors[i], inverse); {
		case arg.Value != nil:
			constant.Add(constant, times(factor, arg.Value))
		case arg != f:
			grid = lcm(grid, times(factor, arg.unit()).Denom())
		}
	}
	return lcm(grid, constant.Denom())
}

// unit returns a number of which each value is a whole multiple.
func (f *Float) unit() *big.Rat {
	if f.Value != nil {
		return f.Value
	}
	return new(big.Rat).SetFrac(big.NewInt(1), f.grid)
}

func (c *Constraint) gridOfResult() *big.Int {
	switch c.Op {
	case Times:
		return times(c.Args[0].unit(), c.Args[1].unit()).Denom()
	case Divide:
		return times(c.Args[0].unit(), c.unitOfInverse()).Denom()
	case Power:
		return new(big.Int).Exp(c.Args[0].denominator(), big.NewInt(c.exponent()), nil)
	}
	grid := big.NewInt(1)
	for _, arg := range c.Args {
		grid = lcm(grid, arg.denominator())
	}
	return grid
}

// A quotient's scale is a multiple of each value of its divisor. These bits hold that for 1..26, and leave room for
// the quotient. No wider range of divisors can fit.
const divisorBits, widestDivisor = 36, 52

// unitOfInverse is unit for one over the divisor.
func (c *Constraint) unitOfInverse() *big.Rat {
	divisor := c.Args[1]
	if divisor.Value != nil && divisor.Value.Sign() == 0 {
		return whole(1)
	}
	inverse := new(big.Rat).Inv(divisor.unit())
	if divisor.Value != nil {
		return inverse
	}
	if divisor.Domain == nil {
		refuse(HasDivisor, c.Item)
	}
	multiple := big.NewInt(1)
	for _, part := range divisor.Domain {
		low, high := decimal.Ceiling(times(part.Low, inverse)), decimal.Floor(times(part.High, inverse))
		if !fits(low) || !fits(high) || new(big.Int).Sub(high, low).Cmp(big.NewInt(widestDivisor)) > 0 {
			refuse(HasDivisor, c.Item)
		}
		for steps := low.Int64(); steps <= high.Int64(); steps++ {
			multiple = lcm(multiple, big.NewInt(max(steps, -steps, 1)))
		}
	}
	if multiple.BitLen() > divisorBits {
		refuse(HasDivisor, c.Item)
	}
	return times(inverse, new(big.Rat).SetFrac(big.NewInt(1), multiple))
}

func (c *Constraint) exponent() int64 {
	const largest = 62
	exponent := c.Args[1].Value
	if exponent == nil || !exponent.IsInt() || exponent.Sign() < 0 || exponent.Cmp(whole(largest)) > 0 {
		refuse(HasExponent, c.Item)
	}
	return exponent.Num().Int64()
}

// addCase notes an equation that gives a float its value under some condition.
func (s *sorter) addCase(f *Float, c *Constraint) {
	if !slices.Contains(f.cases, c) {
		f.cases = append(f.cases, c)
		rank := f.rank()
		f.isWaiting, s.candidates[rank] = true, append(s.candidates[rank], f)
	}
}

// rank puts first a float whose equations are all at hand, and last one that has so far only been equated with
// constants. Any order is right, but this one gives grids that stay right when some equation is switched off.
func (f *Float) rank() int {
	isMissing := func(c *Constraint) bool { return c.Op == Equal && c.waiting > 1 }
	isFormula := func(c *Constraint) bool {
		return slices.ContainsFunc(c.Args, func(arg *Float) bool { return arg != f && arg.Value == nil })
	}
	switch {
	case !slices.ContainsFunc(f.users, isMissing):
		return 0
	case slices.ContainsFunc(f.cases, isFormula):
		return 1
	}
	return 2
}

// defineByCases determines a float of whose equations one always holds, if there is such a float.
func (s *sorter) defineByCases() bool {
	for rank := range s.candidates {
		for len(s.candidates[rank]) > 0 {
			f := s.candidates[rank][0]
			s.candidates[rank] = s.candidates[rank][1:]
			if f.isDetermined() || !f.isWaiting {
				continue
			}
			if s.prover == nil {
				s.prover = newProver(s.Problem, s.target)
			}
			if f.isWaiting = false; s.prover.oneHolds(f.cases) {
				s.determine(f, f.gridOfCases(), nil)
				return true
			}
		}
	}
	return false
}

func (f *Float) gridOfCases() *big.Int {
	grid := big.NewInt(1)
	for _, c := range f.cases {
		grid = lcm(grid, c.gridOfSolution(f))
	}
	return grid
}

// assume determines a float by the scale that it was given. It takes first one that the compiler knows no definition
// for, since the others may follow from it.
func (s *sorter) assume() bool {
	for _, isDefined := range []bool{false, true} {
		for _, f := range s.floats {
			if !f.isDetermined() && f.scale != 0 && f.IsDefined == isDefined {
				f.cases = nil
				s.determine(f, big.NewInt(f.scale), nil)
				return true
			}
		}
	}
	return false
}

// refuseFree blames an undetermined float, if there is one: of the author's if possible, and one without a definition.
func (s *sorter) refuseFree() {
	for _, isCulprit := range []func(*Float) bool{
		func(f *Float) bool { return f.isShown && !f.IsDefined && len(f.cases) == 0 },
		func(f *Float) bool { return !f.IsDefined },
		func(*Float) bool { return true },
	} {
		for _, f := range s.floats {
			if !f.isDetermined() && isCulprit(f) {
				refuse(IsFree, f.Item)
			}
		}
	}
}
