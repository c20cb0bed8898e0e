package tui

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode"

	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/model/minizinc"
)

func TestLabellingSendMoney(t *testing.T) {
	atBothSizes(t, "sendmoney", func(d *driver) {
		d.shows("0 runs", "b3 e1 e2 e3 E N C1 C2 +48 1 26 34 42", "+18 8 25", "[1] b3", "Step with s")
		d.press("s s s s s").shows("*M ■×××××××× 1 e5", "e5 @16 C4 = M C4 0..1 → 1, M 1..9 → 1", "b7 lost e5 M C4 and is gone")
		d.press("p j j enter right right").shows("E = 4")
		d.press("enter p").shows("failed", "distinct failed", "u takes it back")
		d.press("u").shows("fixpoint", "depth 0", "E ··■■■■■■■· 2..8")
		d.press("r").shows("failed").press("u enter 5 enter p").shows("solved", "✓ solution", "*R ··××××××■· 8")
	})
}

func TestTheSplitAtEShowsBeforeAnyPropagation(t *testing.T) {
	atBothSizes(t, "sendmoney", func(d *driver) {
		d.press("j j").shows("fixing it splits b3 into 3; the largest keeps 4 of 7")
		d.command("fix E 5").shows("0 runs", "b3 lost E and split into b3 {e2 e3 N C2}, b8 {e1}, b9 {C1}",
			"b3 +48 → +42; 3 subtrees untouched", "b8 e1", "new +48", "b9 C1 new +44", "+48→+42", "+18 10 27")
	})
}

const flatZinc = `var 1..3: x :: output_var;
var 1..3: y :: output_var;
var bool: b :: var_is_introduced :: is_defined_var;
constraint int_lt_reif(x, y, b) :: defines_var(b);
constraint bool_clause([b], []);
solve satisfy;
`

func TestLabellingFlatZinc(t *testing.T) {
	atBothSizes(t, writeFile(t, "pair.fzn", flatZinc), func(d *driver) {
		d.shows("i: 1 introduced").press("i").shows("$2").press("i p enter enter p j enter end enter p").shows("solved")
		if x, y := d.Solver().Value(0), d.Solver().Value(1); x != 1 || y != 3 {
			d.t.Errorf("x=%d and y=%d", x, y)
		}
	})
}

func TestOtherDecisions(t *testing.T) {
	d := drive(t, 80, 24, "sendmoney")
	d.press("enter 3 !").shows("D != 3", "{0..2,4..9}")
	d.press("enter 7 <").shows("D <= 7").press("> 2 enter").shows("{2,4..7}")
	d.command("fix D 3").shows("leaves no value", "depth 3").command("fix D <= 8").shows("holds already")
	d.command("fix Q 3").shows(`no variable "Q"`).command("exclude D 2").shows("4..7")
	d.press("b b b b").shows("depth 0").press("b").shows("this is the start").press("s s s s").shows("depth 4")
}

func TestALongPathStaysOnScreen(t *testing.T) {
	for _, width := range []int{80, 160} {
		d := driveWith(t, width, 24*width/80-3*(width/160), colourTheme("C.UTF-8"), minizinc.Request{Paths: []string{"nplus1"}, Defines: []string{"l=300"}})
		d.command("step 250").command("strip").shows("x[251]", "L6[i=251]", "tour", "▶b502")
		d.press("c p").awaitText("all reached the same domains")
		d.shows("44,850", "597", "75.1x")
	}
}

func TestWheelFallsApart(t *testing.T) {
	atBothSizes(t, "wheel", func(d *driver) {
		d.shows("one big BCC").press("*").shows("x[1,3] splits best")
		d.command("fix w[1] 0").command("fix w[2] 0").shows("b1 lost w[2] and split into").lacks("one big BCC")
		d.press("shift+tab home f").shows("folded").press("f").lacks("folded")
	})
}

func TestPlay(t *testing.T) {
	d := drive(t, 80, 24, "sendmoney").press("space +").shows("1 run ", "playing 4/s")
	d.tick()
	d.shows("2 runs").press("space").tick()
	d.shows("2 runs").lacks("playing").command("play 1000").tick()
	d.shows("fixpoint").lacks("playing")
}

func TestCompare(t *testing.T) {
	atBothSizes(t, "wheel", func(d *driver) {
		d.press("c").shows("fifo under way", "bcc-dynamic under way", "paused").lacks("1.00x").press("s s")
		d.await(func() bool {
			return strings.Contains(strings.Join(strings.Fields(d.screen()), " "), "runs 2 runs 2 runs 2")
		})
		d.press("n").awaitText("at the first solution, all reached the same domains")
		path := d.t.TempDir() + "/wheel.csv"
		d.command("export " + path).shows("wrote").command("export " + path).shows("exists").closeError()
		// The whole search is endless, so it has to be stopped.
		d.press("N").shows("esc stops").press("esc").awaitText("paused: s steps")
		d.press("1").lacks("[1 fifo]").press("esc").shows("Domains", "0 runs")
	})
}

func TestWhy(t *testing.T) {
	atBothSizes(t, "sendmoney", func(d *driver) {
		d.press("p j w").shows("Why not S = 1?").press("enter").shows("No decision is involved", "e5", "this cannot hold")
		d.lacks("fails").press("end enter").shows("fails").press("esc")
		d.command("fix E 4").press("p w").shows("It goes back to: E = 4.", "suppose E = 4").press("end").shows("this cannot hold")
	})
}

func TestTheRosterLeadsToItsConflict(t *testing.T) {
	atBothSizes(t, "roster", func(d *driver) {
		d.shows("press x", "duty[Mon]", "Ada..Cho").press("x")
		d.shows("These 3 cannot hold together", "never two days running (roster.mzn:9) for d=Wed, e=Thu", "Ben is away midweek")
		d.press("j j v").shows(`▸13 ✗constraint :: "Ada teaches midweek"`).press("d").shows("off 13", "1 off")
		d.press("esc").shows("Domains").press("n").shows("solved").press("u u x").shows("These 3")
		d.press("d x").shows("satisfiable")
	})
}

func TestComparingAFailure(t *testing.T) {
	drive(t, 80, 24, "star").command("fix a 0").press("c 2 5 n").awaitText("all agree that there is no solution")
}

func TestTheTreeSaysThatGlobalsAreOutsideIt(t *testing.T) {
	drive(t, 80, 24, "sudoku").press("p").shows("without the globals", "(globals do not count)", "×■××××××■ {2,9}")
}

func TestProfile(t *testing.T) {
	atBothSizes(t, "star", func(d *driver) {
		d.press("P").shows("(loop) L11 b < c + a", "kept waking each other").press("right").shows("(loop) b1 L11 L12 a b c").lacks("L11 and L11")
	})
}

func TestSearchTree(t *testing.T) {
	atBothSizes(t, "schedule", func(d *driver) {
		d.command("search plain").press("n").command("bookmark").press("N 1 t").shows("✓ solution, objective 19", "★ 1").press("right").shows("✗ failed").press("left")
		d.press("D").shows("Two nodes", "finish").press("esc home enter").shows("depth 0", "fixpoint")
		d.command("goto 1").shows("solved").command("diff 1 nowhere").shows("no bookmark")
	})
}

func TestUntilAndWhatIf(t *testing.T) {
	atBothSizes(t, "sendmoney", func(d *driver) {
		d.command("until O").shows("6 runs").command("until fail").shows("failed").press("u u").shows("0 runs")
		d.command("post D + Y <= 3").shows("posted D + Y <= 3").press("n").shows("no solution (")
		d.press("x").shows("posted: D + Y <= 3").press("esc u").command("off e3").shows("1 off").lacks("◆ e3")
		d.command("post D +").shows("Error", "^").press("esc").shows("1 off")
		d.command("scheduler fifo").shows("Queue fifo", "not being followed").command("scheduler").shows("lifo")
	})
}

func TestGrid(t *testing.T) {
	atBothSizes(t, "sudoku", func(d *driver) {
		d.press("p g").shows("Grid cell", "┼").press("z").shows("[29]").press("enter").shows("cell[1,1] = 2")
		d.press("esc n").shows("solved").lacks("·")
	})
}

func TestFindHelpAndCompletion(t *testing.T) {
	atBothSizes(t, "sendmoney", func(d *driver) {
		d.press("/ c3 enter").shows("found C3").press("/ b7 enter").shows("b7 4 members").press("/ dist enter").shows("found distinct")
		d.press(": sche tab").shows("fifo lifo bcc").press("l tab enter").shows("now under lifo")
		d.press(": up").shows(":scheduler lifo").press("esc ?").shows("Keys of Propagate", "run to the fixpoint", "a cut node")
		d.press("esc").command("log").shows("Log", "found C3").press("esc q").await(func() bool { return d.quitted })
	})
}

func TestSelectionIsSharedAndTheMouseSelects(t *testing.T) {
	d := drive(t, 160, 45, "sendmoney")
	d.press("tab j j j").shows("▸e4", "• S", "• C4").press("tab home j").shows("b3 7 members", "• E", "•e2")
	d.send(tea.MouseMsg{X: 5, Y: 5, Button: tea.MouseButtonLeft})
	d.shows("▸ N").send(tea.MouseMsg{X: 5, Y: 5, Button: tea.MouseButtonWheelDown})
	d.shows("▸ Y")
}

func TestPickerAndTheTutorial(t *testing.T) {
	for _, width := range []int{80, 160} {
		d := drive(t, width, 24).shows("tutorial", "sendmoney").press("s x esc esc").shows("Open a model")
		d.press("enter").shows("Lesson 1/11").press("s s s s s j j enter 4 enter").shows("Lesson 5/11")
		d.press("p w enter enter esc u").shows("Lesson 8/11").press("N").shows("Lesson 9/11", "[Solve]")
		d.command("post E != 5").shows("Lesson 10/11", "until you posted E != 5").press("esc u").shows("Lesson 11/11")
		d.press("u 3").shows("That is the tutorial").press("o down down enter").shows("nplus1 [Propagate]")
		d.command("open -D l=3").shows("x[3]").lacks("x[4]").command("open nowhere").shows("nowhere").press("esc").shows("x[3]")
	}
}

func TestTypingInThePickerFilters(t *testing.T) {
	t.Chdir(filepath.Dir(writeFile(t, "quota.mzn", "int: n; var 1..n: quantity;")))
	if err := os.WriteFile("quota.dzn", []byte("n = 7;"), 0o644); err != nil {
		t.Fatal(err)
	}
	d := drive(t, 80, 30).press("qu").shows("queens", "quota.mzn", "quota.dzn").lacks("sendmoney")
	d.press("zz").shows("Nothing here has").press("enter backspace backspace esc").shows("sendmoney")
	d.press("quota.d enter").shows("with quota.dzn", "sendmoney").press("quota.m enter").shows("quantity", "1..7")
	d.press("o roster esc").shows("Open a model").press("esc").shows("Domains")
}

func TestTheTutorialAnswersToItsReleasedName(t *testing.T) {
	drive(t, 80, 24, "queens").command("tour").shows("Lesson 1/11").press("esc").shows("You have left the tutorial")
}

func TestLongWorkShowsProgressAndStops(t *testing.T) {
	d := drive(t, 80, 24, writeFile(t, "endless.mzn", "var 0..1000000000000000: x; var 0..1000000000000000: y; constraint x < y; constraint y < x;"))
	d.patience = time.Millisecond
	d.press("p j").shows("esc stops propagating").send(tea.WindowSizeMsg{Width: 70, Height: 20})
	d.press("esc").await(func() bool { return !d.IsBusy() })
	if d.shows("stopped", "▸"); d.Solver().State() != engine.Propagating || d.Model().VarName(d.Var) != "x" {
		t.Errorf("state %v with %s selected", d.Solver().State(), d.Model().VarName(d.Var))
	}
}

// oddNames returns a model with wide, combining and control characters. Only MiniZinc reads quoted names, so
// without it they are in the constraint's name and in a comment alone.
func oddNames() string {
	wide, combining := "'变量'", "'e\u0301\u0301te\u0301'"
	if _, err := exec.LookPath("minizinc"); err != nil {
		wide, combining = "wide", "combining"
	}
	return "array[1..2, 1..2] of var 1..3: " + wide + ";\nvar 1..3: " + combining + ";\n" +
		"constraint :: \"\x1b[2J\a名前e\u0301\u202e\" " + wide + "[1,1] < " + combining + "; % \x1b]0;title\a 👩\u200d🔬\n"
}

func TestTextFromAModelIsOnlyText(t *testing.T) {
	path := writeFile(t, "odd.mzn", oddNames())
	for _, locale := range []string{"C.UTF-8", "C"} {
		d := driveWith(t, 80, 24, colourTheme(locale), minizinc.Request{Paths: []string{path}})
		for _, keys := range []string{"", "s", "v", "esc g", "esc P", "esc c", "esc n t", "esc : off space"} {
			d.press(keys)
			raw := strings.NewReplacer("\x1b[0m", "", "\x1b[1", "", "\x1b[3", "", "\x1b[7", "").Replace(d.View())
			if strings.ContainsAny(raw, "\x1b\a\u202e") || locale == "C" && strings.ContainsFunc(d.screen(), func(r rune) bool { return r > unicode.MaxASCII }) {
				t.Errorf("%s after %q: %q", locale, keys, raw)
			}
			d.screen()
		}
	}
}

func TestIntroducedVariablesAreFoldedAwayUntilAskedFor(t *testing.T) {
	d := drive(t, 160, 45, "roster").command("find turn, p=Ada #6")
	d.shows(`duty[Mon] = Ada \/ duty[Tue] =`, "duty[Tue] = Ben? in everyon").lacks("$5").lacks("#")
	d.press("i").shows(`#6 $5 \/ $6`, "• $5").command("find $5").shows("duty[Mon] = Ada from everyone takes a turn")
}

func TestLongNamesKeepTheirIndexes(t *testing.T) {
	drive(t, 80, 24, writeFile(t, "long.mzn", "array[1..12] of var 1..9: TransitStartTimeSlot;")).
		shows("TransitStartTimeSlot 0/12", "[2] ■■■■■■■■■ 1..9", "[12] ■■■■■■■■■ 1..9")
}

func TestUndoSaysWhatItSwitches(t *testing.T) {
	d := drive(t, 160, 45, "roster").command("off Ada teaches midweek")
	d.press("u").shows("with 1 switched on again").press("r").shows("with 1 switched off again")
}
