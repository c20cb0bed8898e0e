package relax

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fdtui/engine/internal/brute"
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

var seeds = flag.Uint64("seeds", 300, "random models of each sort")

// harness dives at random, and holds every row, cut, narrowing and conflict against all solutions.
type harness struct {
	*testing.T
	*Relaxation
	seed      uint64
	core      *core.Core
	random    *rand.Rand
	solutions [][]int64 // that the root still has
	checked   map[*row]bool
	seen      *tally
}

type tally struct{ rows, cuts, narrowings, conflicts int }

func allows(solution []int64, atoms ...domain.Atom) bool {
	return !slices.ContainsFunc(atoms, func(a domain.Atom) bool { return !a.Allows(solution[a.Var]) })
}

func (h *harness) forbid(what string, atoms ...domain.Atom) {
	for _, solution := range h.solutions {
		if allows(solution, atoms...) {
			h.Fatalf("seed %d: %s %v rules out %v", h.seed, what, atoms, solution)
		}
	}
}

func (h *harness) checkRows() {
	for _, w := range slices.Concat(h.rows, h.pool) {
		if h.checked[w] || slices.ContainsFunc(w.columns, func(j int32) bool { return h.columns[j].isAuxiliary() }) {
			continue
		}
		h.checked[w] = true
		h.seen.rows++
		h.seen.cuts += int(truth(w.isDisposable))
		for _, solution := range h.solutions {
			var sum int64
			for k, j := range w.columns {
				c, value := h.columns[j], solution[h.columns[j].x]
				if c.isIndicator {
					value = truth(value == c.value)
				}
				sum += w.coefficients[k] * value
			}
			if sum < w.lower || sum > w.upper {
				h.Fatalf("seed %d: %v breaks %+v over %+v", h.seed, solution, *w, h.columns)
			}
		}
	}
}

func (h *harness) checkReasons(from int) {
	for id := domain.ChangeID(from); int(id) < len(h.store.Logged); id++ {
		change := h.store.Logged[id]
		if change.Cause != domain.ByRelaxation {
			continue
		}
		var past domain.Past
		past.Before(h.store, id, change.Fact())
		h.Explain(&past)
		atoms := []domain.Atom{change.Fact().Opposite()}
		for _, p := range past.Premises {
			if p.Change >= id {
				h.Fatalf("seed %d: the reason for %v cites the later %v", h.seed, change.Fact(), p.Atom)
			}
			atoms = append(atoms, p.Atom)
		}
		h.seen.narrowings++
		h.forbid("the reason", atoms...)
	}
}

// settle reports whether the node has not failed. For some seeds the relaxation is alone below the root, since the other
// propagators would find most conflicts first.
func (h *harness) settle() bool {
	for h.store.Level > 0 && h.seed%5 < 2 && !h.core.HasFailed() || h.core.Run(math.MaxInt64) == core.Fixpoint {
		if h.store.Level == 0 {
			h.core.Clauses.Commit()
			h.Undo()
		}
		from := len(h.store.Logged)
		outcome := h.Propagate(50)
		h.checkRows()
		h.checkReasons(from)
		if outcome == Failed {
			h.seen.conflicts++
			h.forbid("the conflict", h.Conflict...)
		}
		if outcome == Failed || outcome == Fixpoint {
			return outcome == Fixpoint
		}
	}
	return false
}

// leaveRoot returns the way back.
func (h *harness) leaveRoot() func() {
	mark := h.store.Mark()
	h.store.Level = 1
	h.core.Clauses.OpenLevel()
	return func() {
		h.core.Clauses.CloseLevel(1)
		h.core.Undo(mark)
		h.store.Level = 0
		h.Undo()
	}
}

func (h *harness) suppose(a domain.Atom, read func()) bool {
	defer h.leaveRoot()()
	h.core.Decide(a)
	if h.core.Run(math.MaxInt64) == core.Failed {
		return true
	}
	read()
	return false
}

func (h *harness) dive() {
	defer h.leaveRoot()()
	// Half of the dives end in a solution, which the rows of auxiliary columns must let through.
	target := h.solutions[h.random.IntN(len(h.solutions))]
	isLed := h.random.IntN(2) == 0
	for _, x := range h.random.Perm(len(target)) {
		bounds := h.store.Bounds(model.Var(x))
		decision := domain.Atom{Var: model.Var(x), Relation: domain.Relation(h.random.IntN(4)), Value: bounds.Min + (bounds.Max-bounds.Min)/2}
		if branch, ok := h.Branch(Aim(h.random.IntN(3)), nil); ok && !isLed && h.random.IntN(2) == 0 {
			decision = branch
		} else if isLed {
			decision = domain.Atom{Var: model.Var(x), Value: target[x]}
		}
		h.core.Decide(decision)
		// Several decisions at once get past the narrowings, to a conflict.
		if h.random.IntN(3) > 0 && !h.settle() || h.core.HasFailed() {
			break
		}
	}
}

// noise spoils multipliers in every way that floating point might.
func noise(random *rand.Rand) func([]float64) {
	return func(multipliers []float64) {
		spread := math.Pow(10, -float64(random.IntN(8)))
		for i := range multipliers {
			multipliers[i] += spread * random.NormFloat64() * (0.1 + math.Abs(multipliers[i]))
			if random.IntN(200) == 0 {
				multipliers[i] = []float64{math.NaN(), math.Inf(1), -1e300, 1e-300, 1e17}[random.IntN(5)]
			}
		}
	}
}

func check(t *testing.T, seed uint64, p brute.Problem, solutions [][]int64, seen *tally) {
	c, err := core.NewLogging(p.Model, "fifo", nil)
	if err != nil {
		t.Fatal(err)
	}
	if c.Run(math.MaxInt64) != core.Fixpoint {
		return
	}
	c.Clauses.Commit()
	h := &harness{t, New(p.Model, p.Plan(), c.Store), seed, c, rand.New(rand.NewPCG(seed, 9)), solutions, map[*row]bool{}, seen}
	h.Suppose = h.suppose
	if seed%3 == 0 {
		h.Distort = noise(h.random)
	}
	for h.settle() && len(h.solutions) > 0 {
		for range 4 {
			h.dive()
		}
		plan := p.Plan()
		if plan.Goal == model.Satisfy {
			return
		}
		better := domain.Atom{Var: plan.Objective, Relation: domain.AtMost, Value: h.solutions[h.random.IntN(len(h.solutions))][plan.Objective] - 1}
		if plan.Goal == model.Maximize {
			better.Relation, better.Value = domain.AtLeast, better.Value+2
		}
		h.solutions = slices.DeleteFunc(h.solutions, func(solution []int64) bool { return !allows(solution, better) })
		c.Decide(better)
	}
	h.forbid("the root")
}

func TestEveryRowHoldsForEverySortOfConstraint(t *testing.T) {
	var seen tally
	for seed := range 10 * *seeds {
		p, err := brute.RandomProblem(seed, 1+int(seed%3), 0.4)
		if err != nil || p.Assignments() > 5000 || p.NumVars() == 0 {
			continue
		}
		b := p.Extend()
		b.Solve(model.Plan{Goal: model.Goal(seed / 3 % 3), Objective: model.Var(seed % uint64(p.NumVars()))})
		if p.Model, err = b.Build(); err != nil {
			t.Fatal(err)
		}
		check(t, seed, p, p.Solutions(p.Domain), &seen)
	}
	if seen.rows < 10*int(*seeds) {
		t.Errorf("%+v tests too little", seen)
	}
}

// solutionsOf tries all assignments but the objective's, which is the last variable and follows from the last constraint.
func solutionsOf(p brute.Problem) [][]int64 {
	last := model.ConstraintID(p.NumConstraints() - 1)
	p.Off = map[model.ConstraintID]bool{last: true}
	objective, cost := p.Plan().Objective, p.Constraint(last)
	solutions := p.Solutions(func(x model.Var) model.Set {
		if x == objective {
			return model.SetOf(0)
		}
		return p.Domain(x)
	})
	for _, solution := range solutions {
		total := -cost.Const
		for i, x := range cost.Vars {
			total += cost.Ints[i] * solution[x]
		}
		solution[objective] = total
	}
	return solutions
}

func TestCutsAndReasonsHoldOnPlanningModels(t *testing.T) {
	var seen tally
	for seed := range *seeds {
		p, err := brute.Planning(seed, 5+int(seed%4), model.Minimize+model.Goal(seed/8%2))
		if err != nil {
			t.Fatal(err)
		}
		check(t, seed, p, solutionsOf(p), &seen)
	}
	t.Logf("%+v", seen)
	if least := int(*seeds) / 4; seen.cuts < least || seen.narrowings < least || seen.conflicts < least {
		t.Errorf("%+v tests too little", seen)
	}
}

func TestACertificateNamesTheSumThatRefutes(t *testing.T) {
	b := model.NewBuilder("towns")
	ship := brute.Several(9, func() model.Var { return b.NewVar(model.Interval(0, 100)) })
	for i := range 3 {
		b.Linear([]int64{1, 1, 1}, ship[3*i:][:3], model.LinearLe, 95)
		b.Linear([]int64{-2, -2, -2}, []model.Var{ship[i], ship[i+3], ship[i+6]}, model.LinearLe, -192)
	}
	b.Linear([]int64{1, 1}, []model.Var{ship[0], ship[4]}, model.LinearLe, 199)
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	c, _ := core.New(m, "fifo", nil)
	got, ok := Certify(c, m.Plan(), 1e6)
	want := []Share{{0, 2}, {1, 1}, {2, 2}, {3, 1}, {4, 2}, {5, 1}}
	if !ok || !got.Refutes || !slices.Equal(got.Shares, want) {
		t.Errorf("got %+v, %v", got, ok)
	}
}
