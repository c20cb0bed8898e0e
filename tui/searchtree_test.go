package tui

import (
	"testing"

	tea "github.com/charmbracelet/bubbletea"
)

// thrashing makes a wrong choice early, and finds out only after trying every way to place the pigeons.
const thrashing = `include "alldifferent.mzn"; int: n = 9;
array[1..40] of var 0..1: idle; var 0..1: spare; array[1..n] of var 1..n: hole;
constraint :: "apart" alldifferent(hole);
constraint forall(i in 1..n)(hole[i] < n + spare);
solve :: seq_search([int_search(idle, input_order, indomain_min), int_search([spare], input_order, indomain_min),
  int_search(hole, input_order, indomain_min)]) satisfy;
`

func TestTheIciclePointsToTheWorkAndZooms(t *testing.T) {
	atBothSizes(t, writeFile(t, "thrashing.mzn", thrashing), func(d *driver) {
		d.command("search plain idle; spare; hole").press("n t").shows("40,320 failures, 1 solution", "decisions)", "░", "▶")
		d.shows("*>99% of the work is under spare = 0, at depth 41", "apart")
		d.press("*").shows("▸spare = 0 depth 41", "40,320 failures").press("down down left").shows("▸hole[1] = 2", "5,040 failures")
		d.press("z").shows("zoomed to 12%", "No one decision", "esc zoom out").press("up").lacks("zoomed")
		d.press("z esc").lacks("zoomed").shows("Search tree")
		d.press("tab").shows("40,320 in the latest search", "By array: hole 100%", "hole[7] 40,320 100%", "40,320 100%")
		d.press("right enter").shows("alldifferent(hole)").press("esc esc home pgdown pgdown").shows("depth 4")
		d.press("* enter").shows("jumped to 9 runs after spare = 0")
	})
}

func TestASmallSearchShowsEveryNode(t *testing.T) {
	d := drive(t, 80, 24, "sendmoney").press("t").shows("No decisions yet").press("n")
	d.shows("10 nodes, 4 failures, 1 solution", "C1=0", "✗C2!=0", "▶✓E=5")
	d.send(tea.MouseMsg{X: 4, Y: 3, Button: tea.MouseButtonLeft})
	d.shows("▸C1 = 0 depth 1", "3 nodes, 2 failures, 0 solutions 30% of all")
	d.press("down right right").shows("▸C2 = 0 depth 2 ✗ failed").press("end").shows("▸E = 5")
	d.press("home j h j enter").shows("failed", "depth 2")
}
