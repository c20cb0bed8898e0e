package portfolio

import (
	"maps"
	"slices"
	"strconv"
	"testing"

	"fdtui/engine/internal/search"
	"fdtui/model"
)

func TestSearchByPartsAgreesWithPlainSearch(t *testing.T) {
	var branches int64
	for seed := range *seeds / 2 {
		p, want := planted(t, seed)
		if want == nil {
			continue
		}
		options := Options{Learning: Use(seed / 6 % 3), Threads: 1 + int(seed%5/4), Scheduler: "fifo"}
		options.Free = seed/3%2 == 1
		c := newCore(t, p.Model, options.Scheduler)
		s := New(c, options)
		s.pace = hurried
		s.pace.insistsOnParts = true
		if got := solve(t, p, c, s, 1000*mostNodes); !maps.Equal(got, want) {
			t.Fatalf("seed %d: %d answers, want %d", seed, len(got), len(want))
		}
		for _, slot := range s.slicer.slots {
			if search, ok := slot.subsolver.(*andOrSearch); ok {
				branches += search.done.Nodes
			}
		}
	}
	if branches < 2*int64(*seeds) {
		t.Errorf("%d branches test too little", branches)
	}
}

// wards has parts that share only a hub. The last has a solution only if the hub is at least leastHub, which neither
// propagation nor a few nogoods can see: below that, its parities contradict each other.
func wards(t *testing.T, leastHub int64, isAnnotated bool) (m *model.Model, order []model.Var) {
	t.Helper()
	b := model.NewBuilder("wards")
	fresh := func(low, high int64) model.Var {
		order = append(order, b.Int("x"+strconv.Itoa(len(order)), low, high))
		return order[len(order)-1]
	}
	hub := fresh(1, 5)
	for range 12 {
		days := []model.Var{fresh(1, 5), fresh(1, 5), fresh(1, 5), fresh(1, 5), fresh(1, 5)}
		b.Post(model.Constraint{Kind: model.AllDifferent, Vars: days})
		b.Linear([]int64{1, -1}, []model.Var{days[0], hub}, model.LinearNe, 0)
	}
	var bits []model.Var
	for range 40 {
		bits = append(bits, fresh(0, 1))
	}
	isLow := b.NewBool()
	b.Post(model.Constraint{
		Kind: model.LinearLe, Vars: []model.Var{hub}, Ints: []int64{1}, Const: leastHub - 1, Reify: model.Iff, Control: isLow,
	})
	b.Post(model.Constraint{Kind: model.Xor, Vars: bits})
	b.Post(model.Constraint{Kind: model.Xor, Vars: append(slices.Clone(bits), isLow)})
	if isAnnotated {
		b.Solve(model.Plan{Phases: []model.Phase{{Vars: order}}})
	}
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return m, order
}

// next fails the test where a search without parts would go on for ever.
func next(t *testing.T, s *Portfolio) search.Result {
	t.Helper()
	result := s.Advance(50_000_000)
	if result == search.Paused {
		t.Fatalf("no answer after %+v", s.Tally())
	}
	return result
}

func TestAPartWithoutSolutionsEndsTheSearch(t *testing.T) {
	m, _ := wards(t, 6, true)
	if result := next(t, New(newCore(t, m, "auto"), Options{Learning: Never, Scheduler: "auto"})); result != search.Exhausted {
		t.Errorf("the result is %d", result)
	}
}

func TestAFreeSearchIsLedToASolution(t *testing.T) {
	m, order := wards(t, 5, false)
	c := newCore(t, m, "auto")
	if next(t, New(c, Options{Learning: Never, Scheduler: "auto"})) != search.Solution || c.Store.Min(order[0]) != 5 {
		t.Errorf("the hub is %v", c.Store.Set(order[0]))
	}
}
