package icicle

import (
	"fmt"
	"testing"

	"fdtui/engine/explore"
	"fdtui/model"
)

// thrashing makes many free choices before it comes to pigeons that do not fit while the last choice is 0.
func thrashing(t *testing.T, choices int, pigeons int64, strategy string) *explore.Exploration {
	b := model.NewBuilder("thrashing")
	var vars, birds []model.Var
	for i := range choices {
		vars = append(vars, b.Int(fmt.Sprint("c", i), 0, 1))
	}
	for i := range pigeons {
		birds = append(birds, b.Int(fmt.Sprint("p", i), 1, pigeons))
		b.Linear([]int64{1, -1}, []model.Var{birds[i], vars[choices-1]}, model.LinearLe, pigeons-1)
	}
	b.Post(model.Constraint{Kind: model.AllDifferent, Vars: birds})
	b.Solve(model.Plan{Phases: []model.Phase{{Vars: append(vars, birds...)}}})
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	e, _ := explore.New(m, "fifo")
	if err := e.SetStrategy(t.Context(), strategy); err != nil {
		t.Fatal(err)
	}
	if found, err := e.NextSolution(t.Context()); !found.Solution {
		t.Fatal("no solution: ", err)
	}
	return e
}

// checkShape requires that blocks lie within the width, side by side in each row, and under their parents.
func checkShape(t *testing.T, c *Icicle, blocks []Block) {
	t.Helper()
	owners := make([][]*Block, Rows(blocks))
	for row := range owners {
		owners[row] = make([]*Block, c.width)
	}
	for i, b := range blocks {
		for x := b.Left; x < b.Right; x++ {
			if owners[b.Row][x] != nil {
				t.Fatalf("%+v and %+v overlap", b, owners[b.Row][x])
			}
			owners[b.Row][x] = &blocks[i]
		}
	}
	for _, b := range blocks {
		for x := b.Left; x < b.Right && b.Row > 0; x++ {
			if above := owners[b.Row-1][x]; above == nil || !PathTo(b.First).Has(above.First) {
				t.Fatalf("%+v hangs from %+v", b, above)
			}
		}
	}
}

func TestADeepAndLargeTreeFitsAndPointsToItsWork(t *testing.T) {
	e := thrashing(t, 300, 9, "plain")
	tallies, here := e.Root().Tallies(), PathTo(e.Node())
	c := New(e.Model(), e.Root(), tallies, 78, 16, here)
	checkShape(t, c, c.Blocks())
	blocks := c.Blocks(here)
	if rows := Rows(blocks); rows > 16 || rows < 6 || tallies[e.Root()].Nodes < 80000 {
		t.Errorf("%d rows for %+v", rows, tallies[e.Root()])
	}
	if c.Heavy.Describe(e.Model()) != "c299 = 0" {
		t.Errorf("it points to %s", c.Heavy.Describe(e.Model()))
	}
	shown := 0
	for _, b := range blocks {
		if here.EndsIn(b) {
			shown++
		}
		share := 78 * float64(tallies[b.First].Nodes) / float64(tallies[e.Root()].Nodes)
		if off := float64(b.Right-b.Left) - share; !b.IsDropped && (off < -1.1 || off > 1.4) {
			t.Errorf("%+v is wide for %.1f cells", b, share)
		}
	}
	if shown != 1 {
		t.Errorf("the solution, one node among them all, is in %d blocks", shown)
	}
}

func TestASmallTreeHasABlockForEachNode(t *testing.T) {
	e := thrashing(t, 1, 4, "model")
	tallies := e.Root().Tallies()
	c := New(e.Model(), e.Root(), tallies, 78, 16)
	checkShape(t, c, c.Blocks())
	if len(c.Blocks()) != len(tallies) {
		t.Errorf("%d blocks for %d nodes", len(c.Blocks()), len(tallies))
	}
}

func TestRestartsAndZoomsKeepTheShape(t *testing.T) {
	e := thrashing(t, 1, 7, "plain free")
	e.Jump(t.Context(), e.Root())
	if err := e.Post(t.Context(), "c0 = 0"); err != nil {
		t.Fatal(err)
	}
	if found, err := e.NextSolution(t.Context()); err != nil || found.Restarts == 0 {
		t.Fatalf("%+v, %v", found, err)
	}
	tallies := e.Root().Tallies()
	for top := e.Root(); top != nil; {
		c := New(e.Model(), top, tallies, 158, 12)
		checkShape(t, c, c.Blocks())
		top = c.Heaviest(top)
	}
}
