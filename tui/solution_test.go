package tui

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"fdtui/model/minizinc"
)

// driveAlone opens a model as if there were no minizinc.
func driveAlone(t testing.TB, width, height int, path string) *driver {
	t.Helper()
	request := minizinc.Request{Paths: []string{path}, Reader: minizinc.Builtin}
	return driveWith(t, width, height, colourTheme("C.UTF-8"), request)
}

func aloneAtBothSizes(t *testing.T, path string, test func(d *driver)) {
	t.Helper()
	t.Run("80x24", func(t *testing.T) { test(driveAlone(t, 80, 24, path)) })
	t.Run("160x45", func(t *testing.T) { test(driveAlone(t, 160, 45, path)) })
}

func (d *driver) matches(pattern string) *driver {
	d.t.Helper()
	if !regexp.MustCompile(pattern).MatchString(d.screen()) {
		d.t.Fatalf("nothing on the screen matches %s:\n%s", pattern, d.screen())
	}
	return d
}

// clickOn clicks the first cell of a text, below the borders at the top.
func (d *driver) clickOn(text string) *driver {
	d.t.Helper()
	for y, row := range strings.Split(d.screen(), "\n") {
		if before, _, found := strings.Cut(row, text); found && y > 1 {
			d.send(tea.MouseMsg{X: len([]rune(before)), Y: y, Button: tea.MouseButtonLeft})
			return d
		}
	}
	return d.shows(text)
}

func TestASolutionTakesTheRoomOfTheEmptyPanes(t *testing.T) {
	aloneAtBothSizes(t, "jobshop", func(d *driver) {
		d.shows("Domains", "Heap", "BCC tree", "paused", "g picture").lacks("Schedule")
		d.press("N 1").shows("optimal 26", "Domains", "Schedule", "Saw", "Lathe", "Sander", "joiners").lacks("Empty")
		d.press("u").shows("Heap", "BCC tree", "paused").lacks("optimal")
	})
}

func TestAPictureTakesTheColumnOfAnEmptyHeap(t *testing.T) {
	d := driveAlone(t, 160, 45, "jobshop").shows("Heap").press("p").shows("Schedule", "BCC tree").lacks("Empty")
	d.press("tab j enter enter").shows("start[Stool,Saw] =", "Heap").lacks("Schedule")
}

const threeTasks = `include "globals.mzn"; enum Task = {Cut, Sew, Dye};
	array[Task] of var 0..7: start; var 0..10: end;
	constraint :: "room" cumulative(start, array1d(Task, [4, 2, 3]), array1d(Task, [2, 1, 2]), 3);
	constraint start[Cut] + 4 <= end /\ start[Sew] + 2 <= end /\ start[Dye] + 3 <= end;`

func TestAWindowShrinksAndItsCompulsoryPartAppears(t *testing.T) {
	aloneAtBothSizes(t, writeFile(t, "tasks.mzn", threeTasks), func(d *driver) {
		d.press("g").shows("Schedule", "load 0/3", "0..7 +4").matches(`Cut +━+ `).lacks("━█")
		// From 0..1, Cut must run in 1..4. The scale has 5 cells for a unit at 80 columns, and 8 at 160.
		unit := map[int]int{80: 5, 160: 8}[d.width]
		cells := func(glyph string, units int) string { return strings.Repeat(glyph, units*unit) }
		d.press("< 1 enter").shows(cells("━", 1)+cells("█", 3)+cells("━", 1)+cells("×", 6)+" 0..1 +4", "load 2/3")
		d.press("p down down").shows("start[Dye] 4..7").press("enter enter").shows("start[Dye] = 4")
		d.press("n").matches(`\[Cut *\]▸Dye *\]`).shows("load 3/3")
		d.clickOn("Sew").shows("start[Sew] 0").press("down up esc").shows("Domains")
	})
}

func TestAnOverloadIsMarked(t *testing.T) {
	d := driveAlone(t, 80, 24, writeFile(t, "tasks.mzn", threeTasks)).press("g")
	d.command("fix start[Cut] 0").command("fix start[Dye] 2").shows("!!!!!", "load 4/3")
}

func TestPlacingARectangle(t *testing.T) {
	aloneAtBothSizes(t, "packing", func(d *driver) {
		d.press("p g").shows("Packing no overlap", "7 to place", "░░░", "back ▸0..15 *0..3 7x5")
		d.press("enter 2 enter").shows("x[back] = 2", "▓▓▓").press("right enter 3 enter").shows("y[back] = 3", "6 to place")
		d.matches(`│ +▸back +│`).press("down").shows("y[door]").press("u u N").shows("optimal 17", "door", "plinth")
		d.clickOn("shelf").matches(`[xy]\[shelf\] \d+ +fixed`)
	})
}

func TestChoosingALegOfARoute(t *testing.T) {
	aloneAtBothSizes(t, "roundtrip", func(d *driver) {
		d.press("p g").shows("Route next", "Depot → {Mill..Kiln}", "0 of 9 successors known")
		d.press("enter right enter p").shows("Depot →*Quay → {Mill,Abbey..Kiln}", "1 of 9 successors known")
		d.press("right").shows("next[Quay]").press("N").shows("best under decisions").lacks("optimal")
		d.press("u u N").shows("optimal 46").matches(`→ +Depot`).lacks("known")
	})
}

func TestGridsTellNarrowedCellsAndDrawBooleansAndEnums(t *testing.T) {
	path := writeFile(t, "grids.mzn", `enum Shift = {Early, Late, Night};
		array[1..2, 1..3] of var Shift: duty; array[1..2, 1..60] of var bool: busy;
		constraint duty[1, 2] != Night /\ duty[2, 1] = Late /\ busy[1, 2] /\ not busy[1, 3];`)
	d := driveAlone(t, 80, 24, path).press("g").lacks("◦").press("p").shows("1 [·] *◦ ·", "2 *Late · ·", "◦ narrowed")
	d.press("z").shows("*Early..Late").press("a").shows("Grid busy 2/2", "?■·"+strings.Repeat("?", 57))
	d.press("right right right enter enter").shows("?■··?").command("grid duty").shows("Grid duty")
	d.command("grid nurse").shows("is not one of").command("picture route").shows("choose from grid, values")
}

func TestPagingThroughSolutions(t *testing.T) {
	path := writeFile(t, "climb.mzn", `var 1..3: x; var 1..2: y; var 0..9: gain; constraint gain = x + y;
		solve :: int_search([x, y], input_order, indomain_min) maximize gain;`)
	aloneAtBothSizes(t, path, func(d *driver) {
		d.press("[").shows("no solution has been found yet").press("n").shows("best so far 2").lacks("[ ]")
		d.press("N").shows("optimal 5", "[ ] solutions", "x = 3", "y = 2")
		d.press("[ [").shows("solution 2 of 4 objective 3", "x = 1", "y =*2", "differs from the one before in 2 variables")
		d.press("[ [").shows("solution 1 of 4", "this is the first").lacks("=*").press("] ] ]").shows("optimal 5")
		d.press("[ esc").shows("optimal 5", "x =*3", "y = 2").press("[ u").shows("solved objective 2").press("u [").shows("solution 4 of 4")
		d.command("picture objective").shows("4 solutions; the best after")
		// What was optimal is not so under other constraints.
		d.press("esc").command("off 1").press("[").shows("no solution has been found yet")
	})
}

func TestOutputWithoutMiniZincIsTheValuesByArray(t *testing.T) {
	d := driveAlone(t, 80, 24, "jobshop").press("N").command("output")
	d.shows("Values", "Saw Lathe Sander", "finish = 26", "these are the values by array").matches(`Door +\*?0 `)
}

const orchard = `include "globals.mzn"; enum Fruit = {Apple, Pear, Plum, Fig};
	var set of Fruit: basket; var opt 1..5: rush; array[1..2] of var 0..3: x; array[1..2] of var 0..1: y;
	constraint Plum in basket /\ not (Apple in basket);
	constraint diffn(x, y, [2, 2], [2, 2]);
	solve :: int_search(x ++ y, input_order, indomain_min) satisfy;
	output ["first at \(x[1]),\tsecond at \(x[2])\n"];`

func TestAHandedOverModelHasSetsAbsentValuesPicturesAndOutput(t *testing.T) {
	t.Parallel()
	needMiniZinc(t)
	d := drive(t, 160, 45, writeFile(t, "orchard.mzn", orchard))
	d.shows("basket any of {Apple..Fig}", "1..5 or <>").lacks("Pear in").press("p").shows("{Plum} + any of {Pear,Fig}")
	d.press("enter").shows("Apple out", "Pear in or out", "Plum in").press("j j enter enter j j enter enter")
	d.press("f").matches(`basket +\{Plum\} `).lacks("Pear in").press("j right j enter enter").matches(`rush +<> `)
	d.command("output").shows("needs a solution").press("n").awaitText("first at 0,     second at 2")
	d.command("picture packing").shows("Packing L4").matches(`╮╭`)
}

// oddGlobals has what no scale is made for: no bounds, huge ones, negative ones, and tasks of no length.
const oddGlobals = `include "globals.mzn"; array[0..2] of var int: free; array[0..2] of var -5..5: small;
	array[0..2] of var 4000000000000000000..4000000000000000009: far; array[0..2] of var 0..2: size;
	array[1..2, 1..2, 1..3] of var -1..9: cube; array[0..2] of var int: next; var 0..1000000000000: room;
	constraint disjunctive(small, size) /\ cumulative(free, size, size, room) /\ disjunctive(far, size);
	constraint diffn(far, small, size, size) /\ diffn(free, free, size, size) /\ circuit(next);
	solve maximize small[0];`

func TestRandomKeysInThePictures(t *testing.T) {
	keys := strings.Fields("h j k l j l tab tab a z [ ] home end pgdown enter enter enter < > s p u n n esc g g")
	for i, path := range []string{writeFile(t, "odd.mzn", oddGlobals), "jobshop", "packing", "roundtrip"} {
		random := rand.New(rand.NewPCG(*monkeySeed, uint64(i)))
		request := minizinc.Request{Paths: []string{path}, Reader: minizinc.Builtin}
		d := driveWith(t, 80, 24, colourTheme([]string{"C.UTF-8", "C"}[i%2]), request).press("g")
		d.patience = 200 * time.Millisecond
		for range *monkeyEvents / 2 {
			switch n := random.IntN(20); n {
			case 0:
				d.send(tea.WindowSizeMsg{Width: 1 + random.IntN(130), Height: 1 + random.IntN(36)})
			case 1:
				d.send(tea.MouseMsg{X: random.IntN(d.width), Y: random.IntN(d.height), Button: tea.MouseButtonLeft})
			default:
				d.press(keys[random.IntN(len(keys))])
			}
			d.stopWork()
			d.screen()
		}
	}
}

func TestArraysFold(t *testing.T) {
	path := writeFile(t, "arrays.mzn", "array[1..30] of var 1..3: a; array[1..30] of var 4..6: b; constraint b[7] = 5;")
	d := driveAlone(t, 80, 24, path).shows("▹a 0/30 fixed", "▹b 0/30 fixed").lacks("1..3 │")
	d.press("p").shows("▹b 1/30 fixed, 1 changed").press("enter").shows("▾a", "a[2] ■■■ 1..3").press("j j f").shows("▸▹a")
	d.command("find b[7]").shows("▾b", "▸*b[7]").press("left left n").shows("▹a = [1, 1, 1, 1", "▹b = [4, 4, 4, 4")
}

func TestValuesComeBeforeBars(t *testing.T) {
	path := writeFile(t, "wide.mzn", `var 0..999999999: far; var 0..9: near; var int: free; var int: open;
		constraint far >= 123456789 /\ near > 6 /\ free >= 10 /\ free <= 15 /\ free != 12;`)
	d := driveAlone(t, 80, 24, path).press("p").shows("far 123456789..999999999", "open any integer")
	driveAlone(t, 160, 45, path).press("p").shows("near ×××××××■■■ 7..9").matches(`free +■■×■■■ `)
	d.lacks("…│╭")
}
