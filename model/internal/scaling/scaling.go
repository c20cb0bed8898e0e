// Package scaling turns the floats of a FlatZinc model into integers, exactly.
//
// It takes only floats that the integers determine. Each such float lies on a grid: it is always a whole number of
// steps of 1/scale. A first pass orders the constraints so that each float is defined before it is used, and finds the
// grids. A second posts integer constraints. A sum that is used once is written into its user, so sums stay linear.
package scaling

import (
	"cmp"
	"math/big"

	"fdtui/model"
)

// Float is a float variable or a constant.
type Float struct {
	Value  *big.Rat   // of a constant
	Domain []Interval // ascending; nil for no bounds
	// IsDefined says that the compiler knows a definition, so that another is to blame if it turns out free.
	IsDefined bool
	Item      int // the reader's own number for its declaration

	variable  model.Var // of a float that is shown
	scale     int64     // of its variable
	isShown   bool
	users     []*Constraint
	grid      *big.Int // the least scale that is known to hold all its values; nil while it is undetermined
	cases     []*Constraint
	isWaiting bool // as a candidate for definition by cases
	form      *form
	copies    map[int64]model.Var // by scale
}

// Interval holds the numbers from Low to High. Where two of a domain share an end, that number is left out.
type Interval struct{ Low, High *big.Rat }

// Op says what a constraint demands.
type Op uint8

// The comparisons are of the sum of Factors[i]*Args[i] with zero, and can be reified. The others give Result.
const (
	Equal Op = iota
	NotEqual
	AtMost
	Less
	Convert // Int
	Abs
	Minimum
	Maximum
	Times
	Divide
	Power
	Element // Args[Int], counted from 1
)

// Constraint is a constraint on floats.
type Constraint struct {
	Op      Op
	Factors []*big.Rat
	Args    []*Float
	Result  *Float
	Int     model.Var
	Reify   model.Reification
	Control model.Var
	// DefinesControl says that Control is introduced, and has no other meaning.
	DefinesControl bool
	Item           int // the reader's own number for it

	waiting int // how many of its floats are undetermined
	isDone  bool
}

// Target is the model that takes the integer variables and constraints.
type Target interface {
	Bounds(v model.Var) model.Range
	Constant(value int64) model.Var
	// Scale returns 1 for an integer.
	Scale(v model.Var) int64
	// NewDecimal adds the variable of a float that is declared at an item, or else a helper of the constraint there.
	// It is an introduced one unless it is shown.
	NewDecimal(item int, domain model.Set, scale int64, isShown bool) model.Var
	// Post adds what comes of an item. It keeps Defines only for a variable that is introduced.
	Post(item int, c model.Constraint)
}

// Problem collects the floats of a model.
type Problem struct {
	// MayLoseRules says that constraints can be switched off later, so that no domain may rely on a conditional one.
	MayLoseRules bool

	floats      []*Float
	constraints []*Constraint
	groups      []*Group
	logic       []model.Constraint
}

// Declare adds a variable.
func (p *Problem) Declare(f *Float) { p.floats = append(p.floats, f) }

// Post adds a constraint.
func (p *Problem) Post(c *Constraint) { p.constraints = append(p.constraints, c) }

// HasVariables reports whether any float has been declared.
func (p *Problem) HasVariables() bool { return len(p.floats) > 0 }

// Group is some floats that are shown together, as variables of one scale.
type Group struct {
	Floats []*Float
	Item   int
	// Scale is chosen by Problem.Scale unless it is set. A scale that is set also stands in for the definition of any
	// float that has none, so it must come from a compilation of the same model in which each had one.
	Scale int64
	Vars  []model.Var // filled by Problem.Scale
}

// Show adds a group. It replaces each constant in it by a variable.
func (p *Problem) Show(g *Group) {
	for i, f := range g.Floats {
		if f.Value != nil {
			f = &Float{Domain: []Interval{{f.Value, f.Value}}, Item: g.Item}
			g.Floats[i] = f
			p.Declare(f)
		}
		if f.isShown = true; f.scale == 0 {
			f.scale = g.Scale
		}
	}
	p.groups = append(p.groups, g)
}

// Cause says why a model cannot be scaled.
type Cause uint8

// The causes.
const (
	IsFree      Cause = iota // nothing determines a float
	IsTooFine                // a number needs more than 64 bits
	HasDivisor               // a quotient has a divisor with too many values
	HasExponent              // a power has a variable, fractional or large exponent
)

// Refusal is the error of Scale.
type Refusal struct {
	Cause Cause
	Item  int
}

func (*Refusal) Error() string { return "the floats cannot be scaled to integers" }

// Scale posts the problem to a target. Its error is a *Refusal.
func (p *Problem) Scale(target Target) (err error) {
	defer func() {
		switch stopped := recover().(type) {
		case nil:
		case *Refusal:
			err = stopped
		default:
			panic(stopped)
		}
	}()
	steps := p.order(target)
	p.chooseScales()
	w := &writer{Target: target, mayLoseRules: p.MayLoseRules}
	for _, each := range steps {
		w.write(each)
	}
	for _, g := range p.groups {
		w.show(g)
	}
	return nil
}

// refuse stops Scale, which spares the arithmetic a test for errors at each step.
func refuse(cause Cause, item int) { panic(&Refusal{cause, item}) }

// chooseScales gives each float the scale of the first group that it is in, and else that of its grid.
func (p *Problem) chooseScales() {
	for _, g := range p.groups {
		if g.Scale != 0 {
			continue
		}
		common := big.NewInt(1)
		for _, f := range g.Floats {
			common = lcm(common, big.NewInt(cmp.Or(f.scale, f.grid.Int64())))
		}
		g.Scale = narrow(common, g.Item)
		for _, f := range g.Floats {
			f.scale = cmp.Or(f.scale, g.Scale)
		}
	}
	for _, f := range p.floats {
		f.scale = cmp.Or(f.scale, f.grid.Int64())
	}
}

func fits(number *big.Int) bool {
	return number.IsInt64() && number.Int64() < model.Infinity && number.Int64() > -model.Infinity
}

func narrow(number *big.Int, item int) int64 {
	if !fits(number) {
		refuse(IsTooFine, item)
	}
	return number.Int64()
}

func lcm(a, b *big.Int) *big.Int {
	common := new(big.Int).GCD(nil, nil, a, b)
	return common.Mul(a, common.Quo(b, common))
}

func whole(number int64) *big.Rat { return new(big.Rat).SetInt64(number) }

func times(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
