package learn

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"fdtui/engine/internal/brute"
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

var seeds = flag.Uint64("seeds", 150, "random models to try")

func planted(t *testing.T, seed uint64, goal model.Goal) brute.Problem {
	t.Helper()
	p, err := brute.Planted(seed, 10+int(seed%31), goal)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func start(t *testing.T, m *model.Model, options Options) *Solver {
	t.Helper()
	options.Scheduler = "auto"
	s, err := New(m, options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// plainly searches without learning under some atoms, and returns up to most solutions. It reports whether those are
// all that there are, or as many as were wanted.
func plainly(t *testing.T, m *model.Model, off []model.ConstraintID, most int, atoms ...domain.Atom) (found [][]int64, ok bool) {
	t.Helper()
	c, err := core.New(m, "fifo", off)
	if err != nil {
		t.Fatal(err)
	}
	for _, a := range atoms {
		c.Decide(a)
	}
	s := search.New(c, search.Options{AnySolution: true, Free: true})
	for len(found) < most {
		if result := s.Advance(50_000); result != search.Solution {
			return found, result == search.Exhausted
		}
		found = append(found, c.Store.AppendValues(nil))
	}
	return found, true
}

func randomAtoms(m *model.Model, count int, random *rand.Rand) []domain.Atom {
	atoms := make([]domain.Atom, count)
	for i := range atoms {
		x := model.Var(random.IntN(m.NumVars()))
		bounds := m.Bounds(x)
		value := bounds.Min + random.Int64N(bounds.Max-bounds.Min+1)
		atoms[i] = domain.Atom{Var: x, Relation: domain.Relation(random.IntN(4)), Value: value}
	}
	return atoms
}

func allHold(atoms []domain.Atom, solution []int64) bool {
	return !slices.ContainsFunc(atoms, func(a domain.Atom) bool { return !a.Allows(solution[a.Var]) })
}

// The objective is asked for by assumptions, so every nogood has to hold for all solutions.
func TestNoNogoodCutsOffASolution(t *testing.T) {
	var nogoods, refuted int
	for seed := range *seeds {
		p := planted(t, seed, model.Minimize)
		known, _ := plainly(t, p.Model, nil, 20)
		options := Options{Together: seed%2 == 0, OnNogood: func(d *Analysis) {
			nogoods++
			for _, solution := range known {
				if allHold(d.Nogood, solution) {
					t.Fatalf("seed %d: %v cuts off %v", seed, d.Nogood, solution)
				}
			}
			if nogoods%16 != 0 {
				return
			}
			if found, ok := plainly(t, p.Model, nil, 1, d.Nogood...); len(found) > 0 {
				t.Fatalf("seed %d: %v cuts off %v", seed, d.Nogood, found)
			} else if ok {
				refuted++
			}
		}}
		options.Free = seed%3 == 0
		s := start(t, p.Model, options)
		s.nogoodLimit, s.literalLimit = 8, 30
		for s.Failures < 300 && s.Advance(1<<20) == search.Solution {
			known = append(known, s.store.AppendValues(nil))
			s.Resume(search.Assuming(search.Better(p.Plan(), s.store.Min(p.Plan().Objective))))
		}
	}
	if nogoods < 10*int(*seeds) || refuted < int(*seeds)/2 {
		t.Errorf("only %d nogoods were learned, and %d of them proved", nogoods, refuted)
	}
}

func TestBlamedAssumptionsHaveNoSolution(t *testing.T) {
	var solved, refuted, shortened int
	for seed := range *seeds {
		p, random := planted(t, seed, model.Satisfy), rand.New(rand.NewPCG(seed, 7))
		s := start(t, p.Model, Options{Together: seed%2 == 0})
		for range 8 {
			atoms := randomAtoms(p.Model, 1+random.IntN(8), random)
			s.Resume(search.Assuming(atoms...))
			if s.Advance(1<<40) == search.Solution {
				solved++
				if solution := s.store.AppendValues(nil); !allHold(atoms, solution) || !p.IsSolution(solution) {
					t.Fatalf("seed %d: %v is no solution under %v", seed, solution, atoms)
				}
				continue
			}
			var blamed []domain.Atom
			for _, place := range s.Blamed() {
				blamed = append(blamed, atoms[place])
			}
			if found, _ := plainly(t, p.Model, nil, 1, blamed...); len(found) > 0 {
				t.Fatalf("seed %d: %v of %v allow %v", seed, blamed, atoms, found)
			}
			refuted++
			shortened += min(1, len(atoms)-len(blamed))
		}
	}
	if min(solved, refuted, shortened) < int(*seeds) {
		t.Errorf("%d solved, %d refuted and %d shortened test too little", solved, refuted, shortened)
	}
}

// guardEach gives each constraint a boolean of its own.
func guardEach(t *testing.T, m *model.Model) (*model.Model, []model.Var) {
	t.Helper()
	b := m.Extend()
	guards := brute.Several(m.NumConstraints(), b.NewBool)
	guarded, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return guarded, guards
}

func TestBlamedGuardsNameConstraintsThatClash(t *testing.T) {
	refuted := 0
	for seed := range *seeds {
		p, err := brute.RandomProblem(seed, 6+int(seed%10), 0.8)
		if err != nil {
			t.Fatal(err)
		}
		m, guards := guardEach(t, p.Model)
		s, random := start(t, m, Options{Guards: guards, Together: true}), rand.New(rand.NewPCG(seed, 8))
		for range 6 {
			var atoms []domain.Atom
			p.Off = map[model.ConstraintID]bool{}
			for id, guard := range guards {
				on := min(random.Int64N(5), 1)
				p.Off[model.ConstraintID(id)] = on == 0
				atoms = append(atoms, domain.Atom{Var: guard, Value: on})
			}
			s.Resume(search.Assuming(atoms...))
			if s.Advance(1<<40) == search.Solution {
				if solution := s.store.AppendValues(nil); !p.IsSolution(solution) {
					t.Fatalf("seed %d: %v is no solution", seed, solution)
				}
				continue
			}
			refuted++
			var off []model.ConstraintID
			blamed := s.Blamed()
			for id := range guards {
				if !slices.Contains(blamed, id) || atoms[id].Value == 0 {
					off = append(off, model.ConstraintID(id))
				}
			}
			if found, _ := plainly(t, p.Model, off, 1); len(found) > 0 {
				t.Fatalf("seed %d: constraints %v allow %v", seed, blamed, found)
			}
		}
	}
	if refuted < int(*seeds) {
		t.Errorf("only %d sets of constraints clashed", refuted)
	}
}

func build(t *testing.T, fill func(b *model.Builder)) *model.Model {
	t.Helper()
	b := model.NewBuilder("test")
	fill(b)
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// No atom can say that a wide stretch of values is gone, so a nogood has to reach behind it.
func TestNogoodsReachBehindWideGaps(t *testing.T) {
	for seed := range *seeds / 3 {
		random := rand.New(rand.NewPCG(seed, 9))
		m := build(t, func(b *model.Builder) {
			vars := brute.Several(3, func() model.Var { return b.NewVar(model.Interval(0, 100_000)) })
			var controls []model.Var
			for i := range 9 {
				low := 10_000 * random.Int64N(8)
				c := model.In(vars[i%3], model.Interval(low, low+10_000*random.Int64N(5)))
				c.Reify, c.Control = model.Iff, b.Bool("in")
				b.Post(c)
				controls = append(controls, c.Control)
			}
			b.Linear([]int64{1, 1, 1}, vars, model.LinearLe, 10_000*random.Int64N(20))
			for i := range vars {
				b.Linear([]int64{-1, -40_000}, []model.Var{vars[i], controls[random.IntN(9)]}, model.LinearLe, -45_000)
			}
		})
		want, complete := plainly(t, m, nil, 1000)
		s, got := start(t, m, Options{}), 0
		for s.Advance(1<<40) == search.Solution {
			got++
		}
		if complete && got != len(want) {
			t.Errorf("seed %d: %d solutions, want %d", seed, got, len(want))
		}
	}
}

func TestAnOverflowTeachesNothing(t *testing.T) {
	var big model.Var
	m := build(t, func(b *model.Builder) {
		big = b.Bool("big")
		x, y := b.Int("x", 0, model.Infinity), b.Int("y", 0, model.Infinity)
		b.Linear([]int64{1 << 40, -1}, []model.Var{big, x}, model.LinearLe, 0)
		b.Post(model.Constraint{Kind: model.Times, Vars: []model.Var{x, x, y}})
	})
	s := start(t, m, Options{})
	s.Resume(search.Assuming(domain.Atom{Var: big, Value: 1}))
	if result := s.Advance(1 << 20); result != search.Paused || !s.GaveUp() || s.Nogoods > 0 {
		t.Fatalf("result %d after %d nogoods", result, s.Nogoods)
	}
	s.Resume(search.Assuming(domain.Atom{Var: big, Value: 0}))
	if s.Advance(1<<20) != search.Solution {
		t.Error("the solver is of no use after giving up")
	}
}

func TestACreepingCycleBlamesItsConstraints(t *testing.T) {
	cycle := build(t, func(b *model.Builder) {
		x, y, z := b.Int("x", 0, model.Infinity), b.Int("y", -model.Infinity, model.Infinity), b.Int("z", 0, model.Infinity)
		b.Linear([]int64{1, -1}, []model.Var{x, y}, model.LinearLe, -3)
		b.Linear([]int64{1, -1}, []model.Var{y, z}, model.LinearLe, 0)
		b.Linear([]int64{2, -2}, []model.Var{y, x}, model.LinearLe, -4)
	})
	m, guards := guardEach(t, cycle)
	s := start(t, m, Options{Guards: guards, Together: true})
	s.Resume(search.Assuming(domain.Atom{Var: guards[0], Value: 1}, domain.Atom{Var: guards[1], Value: 1}, domain.Atom{Var: guards[2], Value: 1}))
	if result := s.Advance(100_000); result != search.Exhausted || !slices.Equal(s.Blamed(), []int{0, 2}) {
		t.Errorf("result %d blames %v", result, s.Blamed())
	}
}

// The analysis of this failure goes back through a hundred thousand moves of the same two bounds.
func TestAFailureAfterLongCreepingIsAnalysed(t *testing.T) {
	var on model.Var
	m := build(t, func(b *model.Builder) {
		on = b.Bool("on")
		x, y, product := b.Int("x", 0, 100_000), b.Int("y", 0, 100_000), b.Int("product", 0, 200_000)
		b.Post(model.Constraint{Kind: model.Times, Vars: []model.Var{y, b.Int("factor", 1, 2), product}})
		b.Linear([]int64{1, -1}, []model.Var{product, x}, model.LinearLe, 0)
		b.Post(model.Constraint{
			Kind: model.LinearLe, Vars: []model.Var{x, y}, Ints: []int64{1, -1}, Const: -1, Reify: model.Implied, Control: on,
		})
	})
	s := start(t, m, Options{})
	s.Resume(search.Assuming(domain.Atom{Var: on, Value: 1}))
	if result := s.Advance(1 << 40); result != search.Exhausted || !slices.Equal(s.Blamed(), []int{0}) {
		t.Errorf("result %d blames %v", result, s.Blamed())
	}
}
