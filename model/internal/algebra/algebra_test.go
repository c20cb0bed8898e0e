package algebra_test

import (
	"math/big"
	"slices"
	"testing"

	"fdtui/model"
	"fdtui/model/internal/algebra"
)

func TestFoldIsExactOrDeclines(t *testing.T) {
	const most = model.Infinity - 1
	edges := []int64{0, 1, -1, 2, -3, 1 << 31, -1 << 32, most / 2, most, -most}
	isValue := func(n *big.Int) bool { return n.CmpAbs(big.NewInt(most)) <= 0 }
	for _, total := range edges {
		for _, coefficient := range edges {
			for _, value := range edges {
				product := new(big.Int).Mul(big.NewInt(coefficient), big.NewInt(value))
				want := new(big.Int).Sub(big.NewInt(total), product)
				fits := isValue(product) && isValue(want)
				if !fits {
					want.SetInt64(total)
				}
				c := model.Constraint{Const: total}
				if folded := algebra.Fold(&c, coefficient, value); folded != fits || c.Const != want.Int64() {
					t.Errorf("%d - %d*%d gives %d, %t", total, coefficient, value, c.Const, folded)
				}
			}
		}
	}
}

func holds(c model.Constraint, values []int64) bool {
	var sum, matches int64
	for i, v := range c.Vars {
		sum += c.Ints[i] * values[v]
		if c.Ints[i] == values[v] {
			matches++
		}
	}
	return map[model.Kind]bool{
		model.LinearEq: sum == c.Const, model.LinearNe: sum != c.Const, model.LinearLe: sum <= c.Const,
		model.Or: matches > 0, model.And: matches == int64(len(c.Vars)),
		model.Member: c.Kind == model.Member && c.Set().Contains(values[c.Vars[0]]),
	}[c.Kind]
}

func TestANegationHoldsExactlyWhereTheConstraintDoesNot(t *testing.T) {
	pair := []model.Var{0, 1}
	for _, c := range []model.Constraint{
		{Kind: model.LinearEq, Vars: pair, Ints: []int64{2, -1}, Const: 1},
		{Kind: model.LinearNe, Vars: pair, Ints: []int64{2, -1}, Const: 1},
		{Kind: model.LinearLe, Vars: pair, Ints: []int64{2, -1}, Const: 1},
		{Kind: model.Or, Vars: pair, Ints: []int64{1, 0}},
		{Kind: model.And, Vars: pair, Ints: []int64{1, 0}},
		model.In(0, model.SetOf(-4, 1, 7)),
	} {
		opposite := c
		opposite.Ints = slices.Clone(c.Ints)
		algebra.Negate(&opposite, model.Range{Max: 1})
		for _, values := range [][]int64{{0, 0}, {0, 1}, {1, 0}, {1, 1}} {
			if holds(c, values) == holds(opposite, values) {
				t.Errorf("%v and %v agree on %v", c, opposite, values)
			}
		}
	}
}
