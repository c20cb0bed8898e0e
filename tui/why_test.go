package tui

import (
	"strings"
	"testing"
)

const twoBounds = "var 1..9: a; var 1..9: b;\nconstraint a > 6;\nconstraint b < a - 4;\n"

func TestWhyAfterARefusalIsAboutThatDecision(t *testing.T) {
	d := drive(t, 80, 24, writeFile(t, "two.mzn", twoBounds)).press("p")
	d.command("fix b 7").shows("b = 7 leaves no value", "w says why").press("w").shows("Why is 7 gone from b?")
	d.press("esc").command("max a 4").press("w").shows("Why is 4 gone from a?")
	d.press("esc").command("fix b 12").shows("b is declared over 1..9").lacks("1..9. w says why")
	d.command("fix a 2").press("j w").lacks("Why is 2 gone")
}

func TestALongFileNameLeavesRoomForTheAnswer(t *testing.T) {
	d := drive(t, 80, 24, writeFile(t, strings.Repeat("a-long-name-", 7)+".mzn", twoBounds)).press("p")
	d.command("why b 7").shows("…:3 took b 1..9 → 1..4", "…:3 b < a - 4")
}
