package tui

import (
	"testing"

	"fdtui/engine"
	"fdtui/engine/explore"
)

// twoSlots has room for two of its three tasks once late is set, and idle has nothing to do with that.
const twoSlots = `var bool: late; array[1..2] of var 0..1: idle; array[1..3] of var 0..6: start;
constraint :: "opening" forall(i in 1..3)(late -> start[i] >= 2);
constraint :: "apart" forall(i, j in 1..3 where i < j)(start[i] + 3 <= start[j] \/ start[j] + 3 <= start[i]);
solve :: seq_search([bool_search([late], input_order, indomain_max), int_search(idle ++ start, input_order, indomain_min)])
  satisfy;
`

const shortRuler = `array[1..6] of var 0..16: mark; constraint forall(i in 1..5)(mark[i] < mark[i + 1]);
constraint :: "distinct" forall(i, j, k, l in 1..6 where i < j /\ k < l /\ i < k /\ j != l)(
  mark[j] - mark[i] != mark[l] - mark[k]);
solve satisfy;`

func TestAFailureShowsItsNogoodAndJumpsBack(t *testing.T) {
	atBothSizes(t, writeFile(t, "slots.mzn", twoSlots), func(d *driver) {
		d.command("jump").shows("only from a failure")
		d.command("until fail").press("w").shows("Why did it fail?", "K nogood")
		d.press("K").shows("What this failure teaches", "jumps back to depth 1 (late = true), past 2 decisions that played no part",
			"cannot hold together", "depth 4 start[1] <= 2", "apart[i=1,j=2] start[2] >= 4 from start[1] in 1..2", "✗ fails", "in 3 steps").lacks("$").lacks("#")
		d.press("enter").shows(`constraint :: "apart"`).press("esc J").shows("jumped back to depth 1 and asserted start[1] >= 3")
		if node := d.Exploration.Node(); node.Depth() != 2 || !node.IsAsserted() {
			d.t.Errorf("the jump ends at depth %d", node.Depth())
		}
		d.press("u").shows("failed")
	})
}

func TestAFailureBeforeAnyDecisionHasNoNogood(t *testing.T) {
	drive(t, 80, 24, writeFile(t, "none.mzn", "var 1..3: x; constraint x > 5;")).press("p").command("nogood").shows("fails whatever is decided")
}

func TestANodeThatANogoodFailedSaysSo(t *testing.T) {
	d := drive(t, 80, 24, writeFile(t, "ruler.mzn", shortRuler))
	d.command("search learn free").press("n").shows("no solution", "nogoods")
	var byNogood *explore.Node
	for pending := []*explore.Node{d.Exploration.Root()}; len(pending) > 0 && byNogood == nil; {
		if pending[0].Nogood() != nil {
			byNogood = pending[0]
		}
		pending = append(pending[1:], pending[0].Children()...)
	}
	if byNogood == nil {
		t.Fatal("no node failed by a nogood")
	}
	d.Exploration.SetBookmark(byNogood, "there")
	d.command("goto there").shows("a nogood failed: mark[")
	if d.Solver().State() != engine.Failed {
		t.Errorf("the node is at %v", d.Solver().State())
	}
	d.press("t").shows("a nogood failed").press("tab").shows("nogoods that it had")
	d.press("esc K").await(func() bool { return d.topIs("Derivation") })
	d.shows("cannot hold", "✗ fails")
}

func TestTheBusiestNogoodsAndTheRace(t *testing.T) {
	atBothSizes(t, writeFile(t, "slots.mzn", twoSlots), func(d *driver) {
		d.press("P").shows("[work]").press("tab").shows("[failures]").press("tab").shows("[nogoods]", "any constraint", "apart", "100%", "from ").lacks("$")
		d.press("down enter").shows(`constraint :: "apart"`)
		d.press("esc c").shows("Compare learning", "plain", "auto", "learn").press("N")
		d.awaitText("all have 24 solutions")
		d.shows("nogoods")
	})
	drive(t, 80, 24, "queens").command("fix q[1] 1").command("nogood x").shows("not a number of seconds").
		command("nogood 5").shows("under your decisions")
}
