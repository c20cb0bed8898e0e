package tui

import (
	"strings"
	"testing"
)

// lookedAhead waits until the lookahead has nothing more to do.
func (d *driver) lookedAhead() *driver {
	d.t.Helper()
	d.await(func() bool { return !d.Ahead.IsWorking() })
	return d
}

func TestTheTutorialsWalkThroughTheConfigurator(t *testing.T) {
	atBothSizes(t, "bicycle", func(d *driver) {
		d.command("lookahead").press("p").lookedAhead().shows("558 solutions, all in one part")
		d.shows("paint □□■■", "saddle ■■××", "□ dead end")
		d.press("enter").lookedAhead().shows("[City] Tour Race Cargo", "96 264 30 168")
		d.press("end enter").lookedAhead().shows("168 solutions", "168 = 6 × 7 × 4, 3 parts", "6 gears link motor")
		d.command("fix paint=Black").lookedAhead().shows("no solution")
		d.press("u").lookedAhead().shows("168 solutions")
		d.command("lookahead").lacks("168 solutions").lacks("3 parts").lacks("□")
	})
}

func TestPropagateShowsPropagationAloneUnlessAsked(t *testing.T) {
	atBothSizes(t, "sendmoney", func(d *driver) {
		for _, keys := range []string{"j j enter", "esc s s", "p", "enter", "5 enter"} {
			d.press(keys).lookedAhead().shows("[Propagate]", "Heap", "BCC tree").lacks("□").lacks("1 solution")
		}
		d.press("u 3").lookedAhead().shows("[Choose]", "1 solution").press("1").lookedAhead().lacks("□")
		d.command("lookahead").lookedAhead().shows("□")
	})
}

func TestWhatIsNotKnownYetLooksUnknown(t *testing.T) {
	// The driver takes in no answer from the background until it is told to wait.
	d := drive(t, 160, 45, "bicycle").command("lookahead").press("p").shows("counting…", "Black..Green ?").lacks("□")
	d.press("enter").shows("? ? ? ?")
	d.lookedAhead().lacks("counting").lacks("Green ?").shows("96 264 30 168")
}

func TestAnAnswerAboutAnEarlierStateIsNotShown(t *testing.T) {
	d := drive(t, 160, 45, "bicycle").command("lookahead").press("p").command("fix frame=Race").command("off contrast")
	d.lookedAhead().shows("60 solutions")
}

func TestTheLookaheadLeavesSteppingAlone(t *testing.T) {
	var logs [2]string
	for i := range logs {
		d := drive(t, 160, 45, "bicycle")
		if i == 1 {
			d.command("lookahead")
		}
		d.press("p").lookedAhead().command("fix frame=Cargo").lookedAhead()
		for range 10 {
			d.press("s")
			logs[i] += strings.Fields(d.screen())[3] + d.Model().ConstraintName(d.Exploration.Last().Run.Constraint)
		}
	}
	if logs[0] != logs[1] {
		t.Errorf("with it:\n%s\nwithout:\n%s", logs[0], logs[1])
	}
}

func TestAHugeCountIsWrittenShort(t *testing.T) {
	const pairs = "array[1..40, 1..2] of var 1..3: x; constraint forall(i in 1..40)(x[i,1] != x[i,2]);"
	path := writeFile(t, "pairs.mzn", pairs)
	drive(t, 160, 45, path).command("lookahead").press("p").lookedAhead().shows("1.33e31 solutions", "1.33e31 = 6^40, 40 parts")
}

func TestTheHeaderNeverShowsPartOfACount(t *testing.T) {
	shown := 0
	for width := 50; width <= 70; width++ {
		text := "array[1..40] of var 1..3: x; var 20..36: cost; solve minimize cost;"
		d := drive(t, width, 24, writeFile(t, "parts.mzn", text)).press("3 p").lookedAhead()
		header, _, _ := strings.Cut(d.screen(), "\n")
		if strings.Contains(header, "2.06e20") {
			shown++
		} else if strings.Contains(header, "2.") || strings.Contains(header, "…") {
			t.Errorf("at %d columns the header is %q", width, header)
		}
	}
	if shown == 0 || shown == 21 {
		t.Errorf("the count shows at %d of the widths", shown)
	}
}
