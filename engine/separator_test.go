package engine_test

import (
	"fmt"
	"slices"
	"testing"

	"fdtui/engine"
	"fdtui/engine/internal/brute"
	"fdtui/model"
)

// graphModel has a variable for each node and a disequality for each edge. If indirect, an edge is on two
// introduced booleans instead, each of which its variable alone defines.
func graphModel(t *testing.T, nodes int, indirect bool, edges func(join func(a, b int))) *model.Model {
	b := model.NewBuilder("graph")
	vars, ends := make([]model.Var, nodes), make([]model.Var, nodes)
	for i := range vars {
		vars[i] = b.Int(fmt.Sprint("x", i), 1, 50)
		ends[i] = vars[i]
		if indirect {
			ends[i] = b.NewBool()
			c := model.In(vars[i], model.SetOf(1))
			c.Reify, c.Control, c.Defines, c.Defined = model.Iff, ends[i], true, ends[i]
			b.Post(c)
		}
	}
	edges(func(i, j int) {
		b.Linear([]int64{1, -1}, []model.Var{vars[i], vars[j]}, model.LinearNe, 0)
		if indirect {
			b.Linear([]int64{1, 1}, []model.Var{ends[i], ends[j]}, model.LinearLe, 1)
		}
	})
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func clique(first, end int, join func(a, b int)) {
	for i := first; i < end; i++ {
		for j := i + 1; j < end; j++ {
			join(i, j)
		}
	}
}

func TestSeparatorFindsTheLeastSetThatSplitsABlock(t *testing.T) {
	for name, c := range map[string]struct {
		nodes, want int
		edges       func(join func(a, b int))
	}{
		"three hubs": {40, 2, func(join func(a, b int)) {
			for leaf := 3; leaf < 40; leaf++ {
				join(0, leaf)
				join(1, leaf)
				join(2, leaf)
			}
		}},
		"a band four wide, declared in no order": {101, 3, func(join func(a, b int)) {
			for i := range 101 {
				for j := i + 1; j <= min(i+4, 100); j++ {
					join(i*37%101, j*37%101)
				}
			}
		}},
		"two cliques with four ties": {30, 3, func(join func(a, b int)) {
			clique(0, 15, join)
			clique(15, 30, join)
			for i := 5; i < 9; i++ {
				join(i, i+15)
			}
		}},
		"a clique": {20, 0, func(join func(a, b int)) { clique(0, 20, join) }},
	} {
		for _, indirect := range []bool{false, true} {
			s, err := engine.New(graphModel(t, c.nodes, indirect, c.edges), engine.Options{Scheduler: "bcc-dynamic"})
			if err != nil {
				t.Fatal(err)
			}
			vars, forecast := s.Tree(engine.TreeOptions{}).Separator(t.Context())
			// With the booleans, each hub or tie is two nodes of the graph, so the last cannot stay as a cut node.
			want := c.want
			if indirect && want > 0 {
				want++
			}
			if len(vars) != want {
				t.Errorf("%s, indirect %v: %v, want %d variables", name, indirect, vars, want)
			}
			if want == 0 || indirect {
				continue
			}
			for i, v := range vars {
				s.Decide(engine.Decision{Var: v, Value: int64(i + 1)})
			}
			tree := s.Tree(engine.TreeOptions{})
			if _, _, largest := tree.Shape(); tree.Node(largest, 0).Size != forecast.Largest {
				t.Errorf("%s: forecast %+v, but the largest has %d", name, forecast, tree.Node(largest, 0).Size)
			}
		}
	}
}

func cyclicBlocks(tree *engine.Tree) (blocks []string) {
	for row := range tree.Len() {
		if node := tree.Node(row, 1000); node.Size > 1 {
			blocks = append(blocks, fmt.Sprint(node.Members))
		}
	}
	slices.Sort(blocks)
	return blocks
}

func TestIgnoringAConstraintGivesTheTreeWithoutIt(t *testing.T) {
	cycles := 0
	for seed := range uint64(200) {
		p, err := brute.RandomProblem(seed, 16, 0.7)
		if err != nil {
			t.Fatal(err)
		}
		m, scheduler := p.Model, []string{"bcc", "bcc-dynamic"}[seed%2]
		ignored := []model.ConstraintID{model.ConstraintID(seed % uint64(m.NumConstraints()))}
		whole, _ := engine.New(m, engine.Options{Scheduler: scheduler})
		without, _ := engine.New(m, engine.Options{Scheduler: scheduler, Off: ignored})
		for v := model.Var(0); v < 4 && whole.State() != engine.Failed; v++ {
			got := cyclicBlocks(whole.Tree(engine.TreeOptions{Ignored: ignored}))
			if want := cyclicBlocks(without.Tree(engine.TreeOptions{})); !slices.Equal(got, want) {
				t.Fatalf("seed %d, after %d decisions: %v, want %v", seed, v, got, want)
			}
			cycles += len(got)
			whole.Decide(engine.Decision{Var: v, Value: whole.Value(v)})
			without.Decide(engine.Decision{Var: v, Value: without.Value(v)})
		}
	}
	if cycles < 100 {
		t.Errorf("only %d cycles were compared", cycles)
	}
}
