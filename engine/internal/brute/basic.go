package brute

import (
	"math/big"
	"slices"

	"fdtui/model"
)

var gentleRule = Rule{Name: "gentle", Holds: linearHolds, Make: func(g *Gen) model.Constraint {
	n := 2 + g.IntN(2)
	c := model.Constraint{Kind: model.LinearLe, Vars: g.Ints(n, -2, 4), Ints: []int64{1, -1, 1}[:n], Const: g.Between(0, 4)}
	if g.IntN(2) == 0 {
		c.Kind = model.LinearNe
	}
	return c
}}

var basicRules = []Rule{
	{Name: "sum", Holds: linearHolds, Make: func(g *Gen) model.Constraint {
		n := g.IntN(5)
		return linear(g, Several(n, g.Number), g.Numbers(n, -3, 3))
	}},
	{Name: "unit sum", Holds: linearHolds, Make: func(g *Gen) model.Constraint {
		n := 1 + g.IntN(3)
		return linear(g, Several(n, g.Number), signs(g, n))
	}},
	{Name: "long sum", Holds: linearHolds, Make: func(g *Gen) model.Constraint {
		return linear(g, append(Several(7, g.Bool), g.Int(-3, 3)), g.Numbers(8, -5, 5))
	}},
	{Name: "long sum with a divisor", Holds: linearHolds, Make: func(g *Gen) model.Constraint {
		c := linear(g, append(Several(7, g.Bool), g.Int(-3, 3)), g.Numbers(8, -3, 3))
		for i := range c.Ints[2:] {
			c.Ints[2+i] *= 2
		}
		return c
	}},
	{Name: "sum with huge coefficients", Holds: linearHolds, Make: func(g *Gen) model.Constraint {
		c := linear(g, g.Ints(3, -3, 3), g.Numbers(3, -2, 2))
		c.Const = c.Const % 3 << 61
		for i := range c.Ints {
			c.Ints[i] = c.Ints[i]<<61 + g.Int64N(2)
		}
		return c
	}},
	{Name: "index sum", Holds: linearHolds, KeepsOnlySupported: true, Make: func(g *Gen) model.Constraint {
		vars := []model.Var{g.Int(0, 4), g.Int(0, 30), g.Int(0, 150)}
		coefficients := []int64{g.Between(1, 40), g.Between(1, 2), -1}
		return model.Constraint{Kind: model.LinearEq, Strength: model.DomainStrength, Vars: vars, Ints: coefficients}
	}},
	{Name: "member", KeepsOnlySupported: true,
		Holds: func(c model.Constraint, v []int64) bool { return c.Set().Contains(v[0]) },
		Make: func(g *Gen) model.Constraint {
			return model.In(g.Number(), model.SetOf(g.Numbers(g.IntN(7), -4, 4)...))
		}},
	{Name: "or", Make: literals(model.Or), KeepsOnlySupported: true, Holds: func(c model.Constraint, v []int64) bool {
		for i := range v {
			if v[i] == c.Ints[i] {
				return true
			}
		}
		return false
	}},
	{Name: "and", Make: literals(model.And), KeepsOnlySupported: true,
		Holds: func(c model.Constraint, v []int64) bool { return slices.Equal(v, c.Ints) }},
	{Name: "xor", KeepsOnlySupported: true,
		Make: func(g *Gen) model.Constraint {
			return model.Constraint{Kind: model.Xor, Vars: Several(g.IntN(5), g.Bool)}
		},
		Holds: func(_ model.Constraint, v []int64) bool {
			return len(slices.DeleteFunc(v, func(value int64) bool { return value == 0 }))%2 == 1
		}},
	{Name: "times", Make: operation(model.Times), Holds: func(_ model.Constraint, v []int64) bool {
		return new(big.Int).Mul(big.NewInt(v[0]), big.NewInt(v[1])).Cmp(big.NewInt(v[2])) == 0
	}},
	{Name: "div", Make: operation(model.Div),
		Holds: func(_ model.Constraint, v []int64) bool { return v[1] != 0 && v[0]/v[1] == v[2] }},
	{Name: "mod", Make: operation(model.Mod),
		Holds: func(_ model.Constraint, v []int64) bool { return v[1] != 0 && v[0]%v[1] == v[2] }},
	{Name: "pow", Holds: powHolds, Make: func(g *Gen) model.Constraint {
		return model.Constraint{Kind: model.Pow, Vars: []model.Var{g.Number(), g.Int(-2, 3), g.Int(-9, 9)}}
	}},
	{Name: "abs", Make: over(model.Abs, 2, 2),
		Holds: func(_ model.Constraint, v []int64) bool { return max(v[0], -v[0]) == v[1] }},
	{Name: "minimum", Make: over(model.Minimum, 1, 5),
		Holds: func(_ model.Constraint, v []int64) bool { return len(v) > 1 && v[0] == slices.Min(v[1:]) }},
	{Name: "maximum", Make: over(model.Maximum, 1, 5),
		Holds: func(_ model.Constraint, v []int64) bool { return len(v) > 1 && v[0] == slices.Max(v[1:]) }},
	{Name: "lookup", KeepsOnlySupported: true,
		Holds: func(c model.Constraint, v []int64) bool { return holdsAt(c.Ints, v[0]-c.Const, v[1]) },
		Make: func(g *Gen) model.Constraint {
			length := []int{0, 3, 6, 150}[g.IntN(4)]
			c := model.Constraint{Kind: model.Lookup, Const: g.Between(-2, 2), Ints: g.Numbers(length, -3, 3)}
			if length > 0 && g.IntN(2) == 0 {
				c.Ints[g.IntN(length)] = 1 << 40
			}
			c.Vars = []model.Var{g.Int(-2, int64(length)+2), g.Int(-4, 4)}
			return c
		}},
	{Name: "element", KeepsOnlySupported: true,
		Holds: func(c model.Constraint, v []int64) bool { return holdsAt(v[2:], v[0]-c.Const, v[1]) },
		Make: func(g *Gen) model.Constraint {
			return model.Constraint{Kind: model.Element, Const: g.Between(-1, 1), Vars: g.Ints(2+g.IntN(4), -1, 3)}
		}},
	{Name: "element of wide values",
		Holds: func(c model.Constraint, v []int64) bool { return holdsAt(v[2:], v[0]-c.Const, v[1]) },
		Make: func(g *Gen) model.Constraint {
			reach := []int64{100, 1000}[g.IntN(2)]
			wide := func() model.Var {
				values := model.SetOf(-reach*g.Int64N(2), g.Between(0, 2), g.Between(0, 2), reach*g.Int64N(2))
				return g.declare(g.Builder.NewVar(values), values)
			}
			return model.Constraint{Kind: model.Element, Vars: append(g.Ints(1, 0, 2), Several(4, wide)...)}
		}},
}

func linear(g *Gen, vars []model.Var, coefficients []int64) model.Constraint {
	return model.Constraint{
		Kind: model.Kind(g.IntN(3)), Strength: model.Strength(g.IntN(4)), Vars: vars, Ints: coefficients, Const: g.Between(-4, 4),
	}
}

func signs(g *Gen, n int) []int64 {
	coefficients := g.Numbers(n, 0, 1)
	for i := range coefficients {
		coefficients[i] = 2*coefficients[i] - 1
	}
	return coefficients
}

func linearHolds(c model.Constraint, values []int64) bool {
	var sum, term, value big.Int
	for i := range values {
		sum.Add(&sum, term.Mul(term.SetInt64(c.Ints[i]), value.SetInt64(values[i])))
	}
	order := sum.Cmp(value.SetInt64(c.Const))
	return c.Kind == model.LinearEq && order == 0 || c.Kind == model.LinearLe && order <= 0 || c.Kind == model.LinearNe && order != 0
}

func literals(kind model.Kind) func(*Gen) model.Constraint {
	return func(g *Gen) model.Constraint {
		n := g.IntN(5)
		return model.Constraint{Kind: kind, Vars: Several(n, g.Bool), Ints: g.Numbers(n, 0, 1)}
	}
}

func over(kind model.Kind, fewest, most int64) func(*Gen) model.Constraint {
	return func(g *Gen) model.Constraint {
		return model.Constraint{Kind: kind, Vars: Several(int(g.Between(fewest, most)), g.Number)}
	}
}

func operation(kind model.Kind) func(*Gen) model.Constraint {
	return func(g *Gen) model.Constraint {
		if g.IntN(2) == 0 {
			return over(kind, 3, 3)(g)
		}
		low := -12 * g.Int64N(2)
		return model.Constraint{Kind: kind, Vars: []model.Var{g.Int(low, 12), g.Int(low/3, 4), g.Int(low, 12)}}
	}
}

func powHolds(_ model.Constraint, v []int64) bool {
	base, exponent := v[0], v[1]
	// Beyond 64 only the parity of the exponent can matter.
	if size := max(exponent, -exponent); size > 65 {
		exponent = exponent / size * (64 + size%2)
	}
	result := new(big.Int).Exp(big.NewInt(base), big.NewInt(max(exponent, -exponent)), nil)
	if exponent < 0 {
		if base == 0 {
			return false
		}
		result.Quo(big.NewInt(1), result)
	}
	return result.Cmp(big.NewInt(v[2])) == 0
}

func holdsAt(values []int64, place, value int64) bool {
	return place >= 0 && place < int64(len(values)) && values[place] == value
}
