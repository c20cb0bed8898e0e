package search

import (
	"maps"
	"math/big"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// eliminator bounds an unbounded variable by Gaussian elimination. Propagation takes one equation at a time,
// so on x + y = 35 and 2x + 4y = 94 it learns nothing, and under a wrong guess it runs off to infinity.
type eliminator struct {
	model *model.Model
	store *domain.Store
	work  int
}

// mostEliminationWork bounds the machine words that one search spends on elimination, which is cubic.
const mostEliminationWork = 1 << 21

// equation says that the sum of its coefficients times their columns is zero. A column is a variable, one,
// or below that the slack of an inequality.
type equation map[model.Var]*big.Rat

const one model.Var = -1

// bounds returns the bounds of x in the linear constraints that are in force. They may be empty.
func (e *eliminator) bounds(x model.Var) model.Range {
	found := e.store.Bounds(x)
	rows := e.equations()
	for i, row := range rows {
		pivot, ok := e.pivot(row, x)
		for j := 0; ok && j < len(rows) && e.work < mostEliminationWork; j++ {
			if e.work++; j != i && rows[j][pivot] != nil {
				e.cancel(rows[j], row, pivot)
			}
		}
	}
	for _, row := range rows {
		for _, side := range [...]int64{1, -1} {
			if least, finite := e.least(row, x, side); finite {
				found = narrowed(found, row[x], side, least)
			}
		}
	}
	return found
}

// equations returns a row for each linear constraint on an unbounded variable.
func (e *eliminator) equations() (rows []equation) {
	for id := model.ConstraintID(0); int(id) < e.model.NumConstraints() && e.work < mostEliminationWork; id++ {
		c := e.model.Constraint(id)
		e.work += 1 + len(c.Vars)
		inForce := !e.store.IsRetired(id) && (c.Reify == model.Always || e.store.Min(c.Control) == 1)
		if !inForce || c.Kind != model.LinearEq && c.Kind != model.LinearLe || !slices.ContainsFunc(c.Vars, e.isUnbounded) {
			continue
		}
		row := equation{}
		row.add(one, big.NewRat(-c.Const, 1))
		for i, x := range c.Vars {
			row.add(x, big.NewRat(c.Ints[i], 1))
		}
		if c.Kind == model.LinearLe {
			row.add(one-1-model.Var(len(rows)), big.NewRat(1, 1))
		}
		rows = append(rows, row)
	}
	return rows
}

func (row equation) add(column model.Var, amount *big.Rat) {
	if old := row[column]; old != nil {
		amount.Add(amount, old)
	}
	if row[column] = amount; amount.Sign() == 0 {
		delete(row, column)
	}
}

func (e *eliminator) isUnbounded(x model.Var) bool { return isUnbounded(e.store.Bounds(x)) }

// pivot picks an unbounded variable of a row, and the kept one only for want of another.
func (e *eliminator) pivot(row equation, kept model.Var) (model.Var, bool) {
	for _, column := range slices.Sorted(maps.Keys(row)) {
		if column > one && column != kept && e.isUnbounded(column) {
			return column, true
		}
	}
	return kept, row[kept] != nil && row.hasNoSlack()
}

// hasNoSlack tells an equation from an inequality, which would spoil the rows that it was added to.
func (row equation) hasNoSlack() bool {
	return !slices.ContainsFunc(slices.Collect(maps.Keys(row)), func(column model.Var) bool { return column < one })
}

// cancel takes a column out of target by adding a multiple of source.
func (e *eliminator) cancel(target, source equation, column model.Var) {
	factor := new(big.Rat).Quo(target[column], source[column])
	factor.Neg(factor)
	for other, coefficient := range source {
		amount := new(big.Rat).Mul(factor, coefficient)
		e.work += 8 * (len(amount.Num().Bits()) + len(amount.Denom().Bits()))
		target.add(other, amount)
	}
}

// least returns the least value of side times a row without the term of x.
func (e *eliminator) least(row equation, x model.Var, side int64) (sum *big.Rat, finite bool) {
	sum = new(big.Rat)
	for column, coefficient := range row {
		bounds := model.Range{Max: domain.Infinity}
		switch {
		case column == x:
			continue
		case column == one:
			bounds = model.Range{Min: 1, Max: 1}
		case column > one:
			bounds = e.store.Bounds(column)
		}
		value := bounds.Min
		if int64(coefficient.Sign()) != side {
			value = bounds.Max
		}
		if value == domain.Infinity || value == -domain.Infinity {
			return nil, false
		}
		sum.Add(sum, new(big.Rat).Mul(coefficient, big.NewRat(side*value, 1)))
	}
	return sum, true
}

// narrowed applies side*coefficient*x + rest <= 0 to the bounds of x, where a nil coefficient is zero. A bound
// beyond 64 bits is left for propagation to report.
func narrowed(bounds model.Range, coefficient *big.Rat, side int64, rest *big.Rat) model.Range {
	if coefficient == nil {
		if rest.Sign() > 0 {
			return model.Range{Min: 1}
		}
		return bounds
	}
	ratio := new(big.Rat).Quo(rest, new(big.Rat).Abs(coefficient))
	floor := new(big.Int).Div(new(big.Int).Neg(ratio.Num()), ratio.Denom())
	switch {
	case floor.CmpAbs(big.NewInt(domain.Infinity)) >= 0:
	case int64(coefficient.Sign()) == side:
		bounds.Max = min(bounds.Max, floor.Int64())
	default:
		bounds.Min = max(bounds.Min, -floor.Int64())
	}
	return bounds
}
