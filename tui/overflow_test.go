package tui

import "testing"

func TestAnOverflowIsNoVerdict(t *testing.T) {
	square := writeFile(t, "square.mzn", "var int: x; var int: y; constraint x > 4000000000; constraint y = x * x;")
	drive(t, 160, 45, square).press("p").shows("Choose overflow", "this proves nothing").lacks("no solution")
	drive(t, 160, 45, square).press("n").shows("beyond 64 bits").lacks("no solution")
	drive(t, 160, 45, square).press("x").shows("beyond 64 bits").lacks("No solution")
	drive(t, 160, 45, square).command("profile").shows("beyond 64 bits")
	d := drive(t, 160, 45, square).press("c n")
	d.awaitText("this proves nothing")
	d.lacks("no solution").lacks("unsatisfiable")

	endless := writeFile(t, "endless.mzn", "var int: x; solve maximize x;")
	drive(t, 160, 45, endless).press("N").shows("beyond 64 bits").lacks("optim")
}
