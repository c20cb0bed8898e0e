package simplex

import (
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	oracle "gonum.org/v1/gonum/optimize/convex/lp"
)

var seeds = flag.Uint64("seeds", 300, "random problems of each sort")

// randomProblem has small whole numbers. A degenerate one has many rows that are tight at one point, and few costs.
func randomProblem(r *rand.Rand, isDegenerate bool) Problem {
	var p Problem
	var point []float64
	for range 2 + r.IntN(10) {
		lower, width := r.IntN(5)-2, r.IntN(6)
		cost := float64(r.IntN(21) - 10)
		if isDegenerate {
			cost = float64(r.IntN(2))
		}
		p.Cost, p.Lower, p.Upper = append(p.Cost, cost), append(p.Lower, float64(lower)), append(p.Upper, float64(lower+width))
		point = append(point, float64(lower+r.IntN(width+1)))
	}
	for range 1 + r.IntN(10) {
		var row Row
		at := 0.0
		for j := range p.Cost {
			if v := float64(r.IntN(9) - 4); v != 0 && r.IntN(3) > 0 {
				row.Columns, row.Values, at = append(row.Columns, int32(j)), append(row.Values, v), at+v*point[j]
			}
		}
		if !isDegenerate {
			at += float64(r.IntN(7) - 4)
		}
		row.Lower, row.Upper = at, at+[]float64{0, 3, 500}[r.IntN(3)]
		p.Rows = append(p.Rows, row)
	}
	return p
}

// badlyScaled returns the same problem in other units.
func badlyScaled(r *rand.Rand, p Problem) Problem {
	var scaled Problem
	var units []float64
	for j, cost := range p.Cost {
		unit := math.Pow(10, float64(r.IntN(4)))
		units, scaled.Cost = append(units, unit), append(scaled.Cost, cost/unit)
		scaled.Lower, scaled.Upper = append(scaled.Lower, p.Lower[j]*unit), append(scaled.Upper, p.Upper[j]*unit)
	}
	for _, row := range p.Rows {
		unit := math.Pow(10, float64(r.IntN(12)-3))
		made := Row{Columns: row.Columns, Lower: row.Lower * unit, Upper: row.Upper * unit}
		for k, j := range row.Columns {
			made.Values = append(made.Values, row.Values[k]*unit/units[j])
		}
		scaled.Rows = append(scaled.Rows, made)
	}
	return scaled
}

// solveByOracle gives gonum the dual, whose slack basis is feasible. Its optimum is infinite if the primal has no
// solution. The costs are nudged apart, since gonum can cycle.
func solveByOracle(t *testing.T, r *rand.Rand, p Problem) float64 {
	t.Helper()
	n := len(p.Cost)
	a, b := mat.NewDense(n, 2*n+2*len(p.Rows), nil), make([]float64, n)
	var costs []float64
	var basic []int
	for j, cost := range p.Cost {
		b[j] = cost + 1e-8*(1+r.Float64())
		a.Set(j, 2*j, 1)
		a.Set(j, 2*j+1, -1)
		costs, basic = append(costs, -p.Lower[j], p.Upper[j]), append(basic, 2*j)
		if b[j] < 0 {
			basic[j]++
		}
	}
	for _, row := range p.Rows {
		if len(row.Columns) == 0 && (row.Lower > 0 || row.Upper < 0) {
			return math.Inf(1)
		} else if len(row.Columns) == 0 {
			continue
		}
		for k, j := range row.Columns {
			a.Set(int(j), len(costs), row.Values[k])
			a.Set(int(j), len(costs)+1, -row.Values[k])
		}
		costs = append(costs, -row.Lower, row.Upper)
	}
	optimum, _, err := oracle.Simplex(costs, a.Slice(0, n, 0, len(costs)), b, 1e-9, basic)
	if errors.Is(err, oracle.ErrUnbounded) {
		return math.Inf(1)
	} else if err != nil {
		t.Fatal(err)
	}
	return -optimum
}

// boundFrom returns the least value of a multiple of the cost that a sum of rows allows.
func boundFrom(p Problem, costs float64, multipliers []float64) (bound float64) {
	reduced := make([]float64, len(p.Cost))
	for i, row := range p.Rows {
		bound -= max(multipliers[i]*row.Lower, multipliers[i]*row.Upper)
		for k, j := range row.Columns {
			reduced[j] += multipliers[i] * row.Values[k]
		}
	}
	for j, d := range reduced {
		d += costs * p.Cost[j]
		bound += min(d*p.Lower[j], d*p.Upper[j])
	}
	return bound
}

func check(t *testing.T, seed uint64, lp *LP, p Problem, want float64) {
	t.Helper()
	status, multipliers := lp.Solve(math.Inf(1), 1e6), make([]float64, len(p.Rows))
	if math.IsInf(want, 1) {
		lp.Ray(multipliers)
		if status != Infeasible || boundFrom(p, 0, multipliers) <= 0 {
			t.Fatalf("seed %d: status %d and the ray %v for a problem without a solution", seed, status, multipliers)
		}
		return
	}
	lp.Duals(multipliers)
	cost := 0.0
	for j := range p.Cost {
		cost += p.Cost[j] * lp.Value(j)
	}
	for _, got := range []float64{lp.Objective(), cost, boundFrom(p, 1, multipliers)} {
		if status != Optimal || math.Abs(got-want) > 1e-4 {
			t.Fatalf("seed %d: status %d with %g, want %g", seed, status, got, want)
		}
	}
}

func TestItAgreesWithAnIndependentSimplex(t *testing.T) {
	infeasible := uint64(0)
	for seed := range 2 * *seeds {
		r := rand.New(rand.NewPCG(seed, 0))
		p := randomProblem(r, seed%2 == 0)
		want := solveByOracle(t, r, p)
		check(t, seed, New(p, nil), p, want)
		scaled := badlyScaled(r, p)
		check(t, seed, New(scaled, nil), scaled, want)

		anyBasis := make([]State, len(p.Cost)+len(p.Rows))
		for j := range anyBasis {
			anyBasis[j] = State{IsBasic: r.IntN(2) == 0, IsAtUpper: r.IntN(2) == 0}
		}
		check(t, seed, New(p, anyBasis), p, want)
		if math.IsInf(want, 1) {
			infeasible++
		}
	}
	if infeasible < *seeds/10 || infeasible > *seeds {
		t.Errorf("%d problems had no solution", infeasible)
	}
}

func TestItGoesOnFromItsBasisAfterProbesAndNewBounds(t *testing.T) {
	for seed := range *seeds / 3 {
		r := rand.New(rand.NewPCG(seed, 1))
		p := randomProblem(r, true)
		lp := New(p, nil)
		for range 12 {
			j := r.IntN(len(p.Cost))
			p.Lower[j] = float64(r.IntN(5) - 3)
			p.Upper[j] = p.Lower[j] + float64(r.IntN(7))
			want := solveByOracle(t, r, p)
			if probed := lp.Probe(j, p.Lower[j], p.Upper[j], math.Inf(1), 1+r.IntN(5)); probed > want+1e-4 {
				t.Fatalf("seed %d: a probe gives %g, above the optimum %g", seed, probed, want)
			}
			lp.SetBounds(j, p.Lower[j], p.Upper[j])
			check(t, seed, lp, p, want)
		}
	}
}
