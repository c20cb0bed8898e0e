package tui

import (
	"strings"
	"testing"
)

const twoBounds = "var 1..9: a; var 1..9: b;\nconstraint a > 6;\nconstraint b < a - 4;\n"

func TestWhyAfterARefusalIsAboutThatDecision(t *testing.T) {
	d := drive(t, 80, 24, writeFile(t, "two.mzn", twoBounds)).press("p")
	d.command("fix b 7").shows("b = 7 leaves no value", "w says why").press("w").shows("Why not b = 7?")
	d.press("esc").command("max a 4").press("w").shows("Why not a = 4?")
	d.press("esc").command("fix b 12").shows("b is declared over 1..9").lacks("1..9. w says why")
	d.command("fix a 2").press("j w").lacks("Why not b = 2")
}

func TestALongFileNameLeavesRoomForTheAnswer(t *testing.T) {
	d := drive(t, 80, 24, writeFile(t, strings.Repeat("a-long-name-", 7)+".mzn", twoBounds)).press("p")
	d.command("why b 7").shows("L3 b + 5 <= a", "with b = 7 (1), this cannot hold")
}

const shop = `enum Job = {Table, Desk};
array[Job] of int: due = [9, 10];
array[Job, 1..3] of int: takes = [| 3, 2, 4 | 3, 3, 5 |];
array[Job, 1..3] of var 0..40: start;
var 0..40: finish;
constraint :: "in order" forall(j in Job, k in 1..2)(start[j, k] + takes[j, k] <= start[j, k + 1]);
constraint :: "due dates" forall(j in Job)(start[j, 3] + takes[j, 3] <= due[j]);
constraint :: "the end" finish = max(j in Job)(start[j, 3] + takes[j, 3]);
solve minimize finish;
`

func TestAConflictSwitchesOffJustWhatItsRowNames(t *testing.T) {
	d := drive(t, 80, 24, writeFile(t, "shop.mzn", shop)).press("x")
	d.shows("due dates (shop.mzn:7) for j=Desk", "with start[Desk,3] >= 6 (2), this cannot hold", "start >= 0")
	d.press("a").shows("There is no other conflict.")
	d.press("j d").shows("switched off due dates (shop.mzn:7) for j=Desk", "1 off").press("N").shows("optimal")
	d.command("why start[Table,3] 6").shows("due dates, j=Table start[Table,3] <= 5").press("esc")
	d.command("on due dates, j=Desk").lacks("1 off").command("off in order j=Desk").shows("2 off")
}

func TestARepairIsTriedWithOneKey(t *testing.T) {
	d := drive(t, 80, 40, writeFile(t, "shop.mzn", shop)).press("x F j j j j j")
	d.shows("The smallest repair gives up 1 instance", "due[Desk] needs 11, not 10", "gives finish = 11")
	d.press("enter N").shows("optimal 11").press("u u F j j j j j !").shows("Not negotiable: due dates").lacks("due[Desk] needs")
}

func TestAMovedBoundIsAWhatIf(t *testing.T) {
	path := writeFile(t, "staff.mzn", "array[1..3] of var 0..9: staff;\nconstraint sum(staff) >= 31;\n")
	d := drive(t, 80, 40, path).press("x").shows("staff <= 9 (staff.mzn:1)").press("F")
	d.shows("its constant needs 27, not 31", "staff needs to reach 11, not 9").press("end enter").shows("tried staff up to 11, not 9").press("n").shows("solved")
	d.press("u u x").shows("No solution").press("esc").command("declare staff <= 11").press("x").shows("satisfiable")
}

func TestWhyNotAnotherValueAndWhyNotBetter(t *testing.T) {
	d := drive(t, 80, 24, writeFile(t, "shop.mzn", strings.Replace(shop, "[9, 10]", "[20, 20]", 1))).press("N")
	d.command("why start[Desk,1] 2").shows("It costs 2: finish is 13, and 11 in the present", "start[Desk,3] 6 → 8")
	d.press("enter").shows("solved", "at the solution with start[Desk,1] = 2")
	d.press("W").shows("The optimum is 11.", "These 2 together rule out finish < 11").lacks("your decision").lacks("$")
	d.press("end enter").shows("fails")
}
