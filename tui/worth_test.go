package tui

import "testing"

func TestTheTutorialsWalkFromAnOptimumToWhatALimitIsWorth(t *testing.T) {
	atBothSizes(t, "bakery", func(d *driver) {
		d.press("N").shows("optimal 1643").press("w").awaitText("each is needed")
		d.shows("The optimum is 1643.", "available[Mixer] = 71, not 70, gains 15", "try it")
		d.press("enter").shows("optimal 1658 was 1643 1 eased", "tried available[Mixer] = 71, not 70; u undoes it", "-1 20").lacks("1 off")
		d.press("u").lacks("switched on").press("N").shows("optimal 1643")
	})
}
