package tui

import (
	"fmt"
	"strings"
	"testing"
)

const ward = `int: nurses = 30; set of int: Days = 1..7;
array[1..nurses, Days] of var 0..2: shift;
array[1..nurses] of var 0..7: nights;
var 0..300: cost;
constraint :: "cover" forall(d in Days)(sum(n in 1..nurses)(shift[n, d] = 2) >= 3);
constraint :: "rest" forall(n in 1..nurses, d in 1..6)(shift[n, d] = 2 -> shift[n, d + 1] != 1);
constraint forall(n in 1..nurses)(nights[n] = sum(d in Days)(shift[n, d] = 2));
constraint :: "budget" cost = sum(nights);
solve minimize cost;
`

func TestALargeBCCIsSummedUp(t *testing.T) {
	atBothSizes(t, writeFile(t, "ward.mzn", ward), func(d *driver) {
		d.shows("holds 210 shift, 30 nights", "× rest shift[n, d] = 2 ->", "× L7 nights[n] = sum").press("tab tab z").lacks("#")
	})
}

func TestTheStructureViewTakesAModelApart(t *testing.T) {
	atBothSizes(t, writeFile(t, "ward.mzn", ward), func(d *driver) {
		d.press("M").shows("The model: one part", "shift nights cost", "7× ▇▇▇ · ·", "frees cost")
		d.shows("1 without cover, budget: 30 parts, one for each nurse", "7 parts, one for each day")
		d.press("end enter").shows("Ignoring budget: one part", "ignored").press("home")
		d.shows("Without it: 30 parts, one for each nurse. On shift.")
		d.press("space").shows("Ignoring cover, budget: 30 parts, one for each nurse")
		d.press("esc").shows("ignoring cover").lacks("210 shift").press("p")
		d.command("find shift[3,3]").press("*").shows("splits").command("reload").shows("ignoring cover")
		d.press("M r").shows("The model: one part").press("2").shows("Ignoring rest, L7: 7 parts, one for each day")
		d.press("r M").lacks("ignoring").shows("210 shift")
	})
}

func TestTheSplitterProposesASetWhereOneVariableIsNotEnough(t *testing.T) {
	const depots = `array[1..3] of var 1..50: depot; array[1..20] of var 1..50: shop;
constraint forall(d in 1..3, s in 1..20)(depot[d] != shop[s]);`
	d := drive(t, 80, 24, writeFile(t, "depots.mzn", depots)).press("*")
	d.shows("no one variable splits b1, but these 2 do: depot[1], [2]", "the largest keeps 1 of 83")
	d.press("enter enter *").shows("depot[2] splits best")

	const clique = "array[1..12] of var 1..50: x; constraint forall(i, j in 1..12 where i < j)(x[i] != x[j]);"
	drive(t, 80, 24, writeFile(t, "clique.mzn", clique)).press("*").shows("No small set was found")
}

func TestTheSplitterSaysThatGlobalsAreOutsideTheTree(t *testing.T) {
	drive(t, 80, 24, "sudoku").press("p *").shows("leaves out the globals; M shows")
}

func TestManyArraysThatBeginAlikeStayApartAndScroll(t *testing.T) {
	var declared, summed []string
	for i := range 20 {
		declared = append(declared, fmt.Sprintf("array[1..3] of var 0..9: assignedToStation%d;", i))
		summed = append(summed, fmt.Sprintf("sum(assignedToStation%d)", i))
	}
	text := strings.Join(declared, "\n") + "\nconstraint " + strings.Join(summed, " + ") + " = 7;"
	d := drive(t, 80, 24, writeFile(t, "many.mzn", text)).press("M").shows("ion0 ", "ion1 ", "of 20").lacks("on19")
	for range 20 {
		d.press("right").screen()
	}
	d.shows("on19", "on18", "on17", "-20 of 20").lacks("…ion0")
}
