package minizinc_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// switchedOff lists the constraints of a source, and the definitions that nothing else needs.
func switchedOff(m *model.Model, source model.SourceID) []model.ConstraintID {
	used, on := map[model.Var]bool{}, map[model.ConstraintID]bool{}
	for count := -1; count < len(on); {
		count = len(on)
		for id := range model.ConstraintID(m.NumConstraints()) {
			if c := m.Constraint(id); c.Defines && used[c.Defined] || !c.Defines && m.SourceOf(id) != source {
				on[id] = true
				for _, v := range m.Scope(id) {
					used[v] = true
				}
			}
		}
	}
	var off []model.ConstraintID
	for id := range model.ConstraintID(m.NumConstraints()) {
		if !on[id] {
			off = append(off, id)
		}
	}
	return off
}

// solutions returns the distinct solutions as they are printed, in order.
func solutions(t *testing.T, p *minizinc.Problem, off []model.ConstraintID) []string {
	t.Helper()
	solver, err := engine.New(p.Model, engine.Options{Off: off})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	printer, err := p.Print(t.Context(), &text)
	search := solver.Search(engine.SearchOptions{})
	for found := true; found && err == nil; {
		if found, err = search.Next(t.Context()); found {
			err = printer.Solution(solver.Value)
		}
	}
	if err != nil || printer.Close() != nil {
		t.Fatal(err, printer.Close())
	}
	distinct := map[string]bool{}
	for solution := range strings.SplitSeq(text.String(), "----------\n") {
		distinct[solution] = true
	}
	delete(distinct, "")
	return slices.Sorted(maps.Keys(distinct))
}

// Each model is made of items that MiniZinc would fold into domains or into one another.
func TestSwitchingASourceOffIsLikeDeletingItsItem(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	const declarations = `include "globals.mzn"; var 0..3: x; var 0..3: y; var bool: b; array[1..3] of var 1..3: a;`
	for name, items := range map[string][]string{
		"failure while compiling": {"x = y /\\ b", "x < 2 /\\ a = [1, 2, 3]", "b -> y > 2"},
		"shared subexpressions":   {"a[x] = 2 /\\ y = 0", "not (a[x] < 3) \\/ b", "if b then x else y endif > 1 /\\ 4 div x != 1"},
		"globals":                 {"circuit(a) /\\ x = 1", "b <-> alldifferent([x, y, a[1]])", "sliding_sum(0, 4, 2, a) /\\ subcircuit(a)"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			without := func(deleted int) []string {
				text := declarations
				for i, item := range items {
					if i != deleted {
						text += fmt.Sprintf("\nconstraint %s;", item)
					}
				}
				return saveModel(t, text)
			}
			kept := load(t, handedOver(without(-1), true))
			if kept.Model.NumSources() != len(items) || len(kept.Model.Warnings()) > 0 {
				t.Fatalf("there are %d sources, and the warnings %v", kept.Model.NumSources(), kept.Model.Warnings())
			}
			for deleted := -1; deleted < len(items); deleted++ {
				got := solutions(t, kept, switchedOff(kept.Model, model.SourceID(deleted)))
				want := solutions(t, load(t, handedOver(without(deleted), false)), nil)
				if !slices.Equal(got, want) || deleted >= 0 && len(want) == 0 {
					t.Errorf("without item %d there are %d solutions, want %d and some", deleted, len(got), len(want))
				}
			}
		})
	}
}

func TestInconsistentDeclarationsAreUnsatisfiable(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	p := load(t, handedOver(saveModel(t, "var 1..3: x;\nconstraint x > 1;\nvar 1..3: y = x + 5;"), true))
	if found := solutions(t, p, nil); len(found) > 0 || p.Model.Origin(0).String() != "m.mzn:3" {
		t.Errorf("got %q from %q", found, listing(p.Model))
	}
}

func TestEachTurnOfALoopStandsByItself(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	m := load(t, handedOver(saveModel(t, `array[1..3] of var 1..3: x; var bool: b;
constraint :: "first" x[1] < x[2];
constraint :: "again" forall(i in 1..2)(x[i] < x[i + 1]);
constraint :: "twice" forall([x[3] != 2 | i in 1..2]);
constraint :: "false" forall(i in 1..2)(let { int: least = 2 * i } in x[i] >= least);
constraint assert(length(x) = 3, "a fixed conjunct") /\ forall(i in 1..2)(i > 1 -> x[i] != 1);
constraint :: "if" forall(i in 1..1 where b)(x[i] = 1);`), true)).Model
	wantListed(t, m, "again, i=1: x[1] < x[2]", "twice, i=1: x[3] != 2", "twice, i=2: x[3] != 2",
		"false, i=1: x[1] >= 2", "false, i=2: false")
	if got := domainOf(t, m, "x[1]"); got != "1..3" || len(m.Warnings()) > 0 {
		t.Errorf("x[1] is in %s, and the warnings are %v", got, m.Warnings())
	}
}
