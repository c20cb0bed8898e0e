package tui

import "testing"

func TestEveryViewShowsDecimals(t *testing.T) {
	t.Parallel()
	d := driveHandedOver(t, `array[1..2] of var 0..9: buy;
var 0.0..30.0: total;
constraint :: "bill" total = 1.25 * buy[1] + 0.8 * buy[2];
constraint :: "budget" total <= 8.5;
constraint :: "mix" buy[1] >= 0.4 * buy[2] + 2;
solve maximize 2.5 * buy[1] + 3.3 * buy[2];`)
	d.shows("0.0..30.0", "max 0.0..52.2", "total = 1.25*buy[1] + 0.8*buy[2]", "buy[1] >= 0.4*buy[2] + 2")
	d.command("fix total = 2.51").shows("the nearest values are 2.5 and 2.55")
	d.command("post total >= 3.01").press("p").shows("3.05..8.5")
	d.press("2 N").shows("optimal 23.2", "8.2").press("w").awaitText("gains 3.3")
	d.shows("The optimum is 23.2.", "9.0 in place of 8.5")
}
