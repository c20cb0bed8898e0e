package tui

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// randomEdit returns a version of one model, with other rules, sizes and goals than the last.
func randomEdit(random *rand.Rand) string {
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	lines := []string{
		`include "globals.mzn";`, pick("", "var 0..1: spare;"), "array[1..5] of var 0.." + pick("9", "9", "11", "7") + ": x;",
		"var 0..20: span = max(i in 1..5)(x[i] + 2);",
	}
	for _, rule := range []string{
		"disjunctive(x, [2, 1, 2, 3, 1])", "alldifferent(x)", "x[1] >= 1", "x[2] + x[3] >= 9", "x[4] < x[1] \\/ x[5] = 0",
		"sum(x) mod 3 = 1", "x[3] != 0 /\\ x[2] != 0", "span <= " + pick("5", "9", "10"), "x[5] >= x[4] + 3",
	} {
		if random.IntN(2) == 0 {
			lines = append(lines, "constraint "+rule+";")
		}
	}
	return strings.Join(append(lines, "solve "+pick("minimize span;", "minimize span;", "maximize sum(x);", "satisfy;")), "\n")
}

func TestRandomEditsAndKeysDuringSearches(t *testing.T) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(*monkeySeed, 0))
	d := driveAlone(t, 80, 24, writeFile(t, "edited.mzn", randomEdit(random)))
	// Every search is now in the background, and is over only once the driver has taken in its end.
	d.patience = 0
	keysDuringSearches, verdicts := 0, 0
	for range *monkeyEvents / 12 {
		for range random.IntN(10) {
			if d.IsSearching() {
				keysDuringSearches++
			}
			d.randomEvent(random)
			d.takeMessages(random)
		}
		d.leaveViews()
		if random.IntN(4) > 0 {
			d.press("N").takeMessages(random)
		}
		d.await(func() bool { return !d.IsBusy() })
		before := d.handDecisions()
		d.edit(randomEdit(random)).await(func() bool { return d.foremost() == nil })
		if d.checkVerdict(before) {
			verdicts++
		}
		if d.CountOff() > 0 {
			d.leaveViews()
			d.command("open " + d.document.Request.Paths[0]).takeMessages(random)
		}
		if random.IntN(3) == 0 {
			d.leaveViews()
			d.press([]string{"u u u", "u u u 1 j enter enter", "n", "N"}[random.IntN(4)]).takeMessages(random)
		}
	}
	if least := *monkeyEvents / 50; keysDuringSearches < least/4 || verdicts < least {
		t.Errorf("only %d keys came during searches, and %d verdicts were checked", keysDuringSearches, verdicts)
	}
}

// takeMessages waits for the main job, and only sometimes takes in what else has come from the background.
func (d *driver) takeMessages(random *rand.Rand) {
	d.await(func() bool { return !d.IsBusy() })
	for random.IntN(3) == 0 && len(d.messages) > 0 {
		d.send(<-d.messages)
		d.await(func() bool { return !d.IsBusy() })
	}
	d.screen()
}

func (d *driver) leaveViews() {
	for d.commands.Line.Active || d.commands.Player.Playing || !d.IsOnMainScreen() {
		d.press("esc").await(func() bool { return !d.IsBusy() && len(d.messages) == 0 })
	}
}

// handDecisions writes those on the author's variables.
func (d *driver) handDecisions() (written []string) {
	for node := d.Exploration.Node(); node != nil; node = node.Parent() {
		if node.ByHand() && node.Parent() != nil && !d.Model().IsIntroduced(node.Decisions()[0].Var) {
			written = append(written, node.Describe(d.Model()))
		}
	}
	return written
}

var verdictInHeader = regexp.MustCompile(`(optimal|best under decisions) (\d+)|no solution|failed|solved( |$)|best so far`)

// checkVerdict compares the header with what a fresh load finds under the decisions made by hand, and the posts. It
// reports whether there was a verdict to check.
func (d *driver) checkVerdict(decidedBefore []string) bool {
	d.t.Helper()
	d.send(tea.WindowSizeMsg{Width: 100, Height: 30})
	d.leaveViews()
	header := strings.Replace(d.press("2").topLine(), "not solved yet", "", 1)
	verdict := verdictInHeader.FindStringSubmatch(header)
	if verdict == nil || d.CountOff() > 0 || d.Exploration.Easings() > 0 {
		return false
	}
	best, hasSolution := d.solveAfresh(slices.Concat(decidedBefore, d.handDecisions()))
	claimsNone := verdict[0] == "no solution" || verdict[0] == "failed"
	if claimsNone == hasSolution || verdict[2] != "" && verdict[2] != strconv.FormatInt(best, 10) {
		d.t.Fatalf("after %q a fresh load gives %d, %v\n%s", decidedBefore, best, hasSolution, d.screen())
	}
	return true
}

func (d *driver) solveAfresh(decisions []string) (best int64, hasSolution bool) {
	problem, err := minizinc.Load(d.t.Context(), d.document.Request)
	if err != nil {
		d.t.Fatal(err)
	}
	m := problem.Model
	for source := model.SourceID(m.NumSources()); int(source) < d.Model().NumSources(); source++ {
		if m, err = problem.AddConstraint(d.t.Context(), m, strings.TrimPrefix(d.Model().Source(source).Name, "posted: ")); err != nil {
			d.t.Fatal(err)
		}
	}
	solver, _ := engine.New(m, engine.Options{})
	for _, written := range decisions {
		// One that no longer fits the declarations is dropped.
		decision, err := engine.ParseDecision(m, written)
		if err == nil && len(m.Domain(decision.Var).Intersect(decision.Allowed())) > 0 {
			solver.Decide(decision)
		}
	}
	for search := solver.Search(engine.SearchOptions{}); ; {
		if found, _ := search.Next(d.t.Context()); !found {
			return best, hasSolution
		}
		if m.Plan().Goal == model.Satisfy {
			return 0, true
		}
		best, hasSolution = solver.Value(m.Plan().Objective), true
	}
}
