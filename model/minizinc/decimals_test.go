package minizinc_test

import (
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/model"
)

var decimalSeeds = flag.Int("decimal-seeds", 6, "how many models TestDecimalsAgainstExactArithmetic makes")

// point is a value for x, y and z in 0..3, and for k in 1..3.
type point [4]int64

// number is an expression with its exact meaning, and condition likewise.
type (
	number struct {
		text  string
		value func(point) *big.Rat
	}
	condition struct {
		text  string
		holds func(point) bool
	}
)

type priceMaker struct {
	*rand.Rand
	named []number
}

func exactly(text string) *big.Rat {
	value, _ := new(big.Rat).SetString(text)
	return value
}

func everyPoint() (points []point) {
	for i := range int64(4 * 4 * 4 * 3) {
		points = append(points, point{i % 4, i / 4 % 4, i / 16 % 4, 1 + i/64})
	}
	return points
}

func (m *priceMaker) constant() number {
	// Floating point gets the products and sums of most of these wrong.
	literals := []string{"0.1", "0.2", "0.3", "0.7", "1.1", "1.07", "2.5", "19.99", "19.95", "0.55", "3.0"}
	text := literals[m.IntN(len(literals))]
	return number{text, func(point) *big.Rat { return exactly(text) }}
}

func (m *priceMaker) integer() number {
	i := m.IntN(3)
	return number{"xyz"[i : i+1], func(p point) *big.Rat { return big.NewRat(p[i], 1) }}
}

func combined(form string, a, b number, combine func(z, x, y *big.Rat) *big.Rat) number {
	return number{fmt.Sprintf(form, a.text, b.text), func(p point) *big.Rat { return combine(new(big.Rat), a.value(p), b.value(p)) }}
}

func greater(_, x, y *big.Rat) *big.Rat { return slices.MaxFunc([]*big.Rat{x, y}, (*big.Rat).Cmp) }

func lesser(_, x, y *big.Rat) *big.Rat { return slices.MinFunc([]*big.Rat{x, y}, (*big.Rat).Cmp) }

func floorOf(x *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom())) }

func (m *priceMaker) number(depth int) number {
	if depth == 0 && len(m.named) > 0 && m.IntN(2) == 0 {
		return m.named[m.IntN(len(m.named))]
	} else if depth == 0 {
		return combined("%s * %s", m.constant(), m.integer(), (*big.Rat).Mul)
	}
	a, b := m.number(depth-1), m.number(m.IntN(depth))
	if m.IntN(4) == 0 {
		b = m.constant()
	}
	unary := func(form string, apply func(*big.Rat) *big.Rat) number {
		return number{fmt.Sprintf(form, a.text), func(p point) *big.Rat { return apply(a.value(p)) }}
	}
	switch m.IntN(16) {
	case 0:
		return combined("(%s + %s)", a, b, (*big.Rat).Add)
	case 1:
		return combined("(%s - %s)", a, b, (*big.Rat).Sub)
	case 2:
		return combined("max(%s, %s)", a, b, greater)
	case 3:
		return combined("min([%s, %s, %[1]s])", a, b, lesser)
	case 4:
		return combined("abs(%s - %s)", a, b, func(z, x, y *big.Rat) *big.Rat { return z.Abs(z.Sub(x, y)) })
	case 5:
		return combined("(%s * (%s))", a, b, (*big.Rat).Mul)
	case 6:
		return combined("(%s / %s)", a, []number{{"3", func(point) *big.Rat { return exactly("3") }}, m.constant()}[m.IntN(2)], (*big.Rat).Quo)
	case 7:
		return m.element(m.constant(), m.constant(), m.constant())
	case 8:
		return m.element(a, b, m.constant())
	case 9:
		return choice(m.condition(depth-1), a, b)
	case 10:
		return unary("int2float(floor(%s))", floorOf)
	case 11:
		return unary("int2float(round(%s - 1.0))", func(x *big.Rat) *big.Rat {
			x = new(big.Rat).Sub(x, exactly("1"))
			size := floorOf(new(big.Rat).Add(new(big.Rat).Abs(x), exactly("0.5")))
			return size.Mul(size, big.NewRat(int64(x.Sign()), 1))
		})
	case 12:
		zero := number{"", func(point) *big.Rat { return new(big.Rat) }}
		c, cell := m.condition(0), combined("%s * %s", m.constant(), m.integer(), (*big.Rat).Mul)
		return number{"sum(i in 1..1 where " + c.text + ")(" + cell.text + ")", choice(c, cell, zero).value}
	case 13:
		return number{"(" + a.text + " / k)", func(p point) *big.Rat { return new(big.Rat).Quo(a.value(p), big.NewRat(p[3], 1)) }}
	case 14:
		return unary("int2float(ceil(%s))", func(x *big.Rat) *big.Rat { return new(big.Rat).Neg(floorOf(new(big.Rat).Neg(x))) })
	}
	return combined("sum([%s, %s])", a, b, (*big.Rat).Add)
}

func (*priceMaker) element(cells ...number) number {
	text := fmt.Sprintf("[%s, %s, %s][k]", cells[0].text, cells[1].text, cells[2].text)
	return number{text, func(p point) *big.Rat { return cells[p[3]-1].value(p) }}
}

func choice(c condition, a, b number) number {
	return number{fmt.Sprintf("if %s then %s else %s endif", c.text, a.text, b.text), func(p point) *big.Rat {
		if c.holds(p) {
			return a.value(p)
		}
		return b.value(p)
	}}
}

// condition compares a number with a value that it takes, often its least or greatest, since ties are what goes wrong.
func (m *priceMaker) condition(depth int) condition {
	a := m.number(depth)
	var taken []*big.Rat
	for _, p := range everyPoint() {
		taken = append(taken, a.value(p))
	}
	slices.SortFunc(taken, (*big.Rat).Cmp)
	limit := taken[[]int{0, len(taken) - 1, m.IntN(len(taken)), m.IntN(len(taken))}[m.IntN(4)]]
	b := number{limit.Num().String() + " / " + limit.Denom().String(), func(point) *big.Rat { return limit }}
	if places, ends := limit.FloatPrec(); ends {
		b.text = limit.FloatString(max(places, 1))
	}
	if len(b.text) > 12 || m.IntN(5) == 0 {
		b = m.number(0)
	}
	relation := m.IntN(6)
	return condition{"(" + a.text + ") " + []string{"<=", ">=", "<", ">", "!=", "="}[relation] + " " + b.text, func(p point) bool {
		sign := a.value(p).Cmp(b.value(p))
		return []bool{sign <= 0, sign >= 0, sign < 0, sign > 0, sign != 0, sign == 0}[relation]
	}}
}

// define declares a float in one of the ways that modellers do.
func (m *priceMaker) define(name string) string {
	value := m.number(m.IntN(3))
	var text string
	switch c, other := m.condition(0), m.number(0); m.IntN(4) {
	case 0:
		text = fmt.Sprintf("var float: %s = %s;", name, value.text)
	case 1:
		text = fmt.Sprintf("var -1e8..1e8: %s; constraint %[1]s = %s;", name, value.text)
	case 2:
		text = fmt.Sprintf("var -1e8..1e8: %s; constraint if %s then %[1]s = %[3]s else %[1]s = %[4]s endif;", name, c.text, value.text, other.text)
		value = choice(c, value, other)
	default:
		text = fmt.Sprintf("var -1e8..1e8: %s; constraint k < 3 -> %[1]s = %s; constraint k = 3 -> %[1]s = %[3]s;", name, value.text, other.text)
		value = choice(condition{"", func(p point) bool { return p[3] < 3 }}, value, other)
	}
	m.named = append(m.named, number{name, value.value})
	return text + "\n"
}

// pricedModel returns a model, and the objective at each of its solutions.
func pricedModel(seed uint64) (string, map[point]*big.Rat) {
	m := &priceMaker{Rand: rand.New(rand.NewPCG(seed, 0))}
	text := "var 0..3: x; var 0..3: y; var 0..3: z; var 1..3: k;\n" + m.define("a") + m.define("b")
	points := everyPoint()
	for range 4 {
		c := m.condition(m.IntN(3))
		if m.IntN(3) == 0 {
			premise, conclusion := m.condition(1), c
			c = condition{premise.text + " -> " + c.text, func(p point) bool { return !premise.holds(p) || conclusion.holds(p) }}
		}
		if left := slices.DeleteFunc(slices.Clone(points), func(p point) bool { return !c.holds(p) }); len(left) > 0 {
			text, points = text+"constraint "+c.text+";\n", left
		}
	}
	objective, solutions := m.number(2), map[point]*big.Rat{}
	for _, p := range points {
		solutions[p] = objective.value(p)
	}
	return text + "solve minimize " + objective.text + ";\n", solutions
}

func valueOf(m *model.Model, v model.Var, value int64) *big.Rat {
	return big.NewRat(value, max(m.Scale(v), 1))
}

// checkDecimals tries each point, and then asks for the optimum.
func checkDecimals(t *testing.T, m *model.Model, want map[point]*big.Rat) {
	solver, objective := solverOf(t, m), m.Plan().Objective
	restore := solver.Save()
	var best *big.Rat
	for _, p := range everyPoint() {
		isPossible := true
		for i, name := range strings.Fields("x y z k") {
			if v, found := m.FindVar(name); found {
				solver.Decide(engine.Decision{Var: v, Relation: engine.Equal, Value: p[i]})
			} else {
				// The compiler has fixed it, to a value that only the solutions can tell.
				isPossible = isPossible && slices.ContainsFunc(everyPoint(), func(q point) bool { return want[q] != nil && q[i] == p[i] })
			}
		}
		found, err := solver.Search(engine.SearchOptions{AnySolution: true}).Next(t.Context())
		if isPossible && (err != nil || found != (want[p] != nil)) {
			t.Fatalf("at %v there is a solution: %t, %v", p, found, err)
		}
		if found && isPossible && m.Plan().Goal != model.Satisfy && valueOf(m, objective, solver.Value(objective)).Cmp(want[p]) != 0 {
			t.Fatalf("at %v the objective is %s, want %v", p, m.ValueName(objective, solver.Value(objective)), want[p])
		}
		if restore(); want[p] != nil && (best == nil || want[p].Cmp(best) < 0) {
			best = want[p]
		}
	}
	var got *big.Rat
	search := solver.Search(engine.SearchOptions{Learning: engine.LearnAuto})
	for found, _ := search.Next(t.Context()); found; found, _ = search.Next(t.Context()) {
		got = valueOf(m, objective, solver.Value(objective))
	}
	if m.Plan().Goal != model.Satisfy && (got == nil || got.Cmp(best) != 0) {
		t.Errorf("the optimum is %v, want %v", got, best)
	}
}

func TestDecimalsAgainstExactArithmetic(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	for seed := range uint64(*decimalSeeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			text, want := pricedModel(seed)
			t.Log(text)
			for _, keepSource := range []bool{false, true} {
				t.Log("with the source:", keepSource)
				checkDecimals(t, load(t, handedOver(saveModel(t, text), keepSource)).Model, want)
			}
		})
	}
}
