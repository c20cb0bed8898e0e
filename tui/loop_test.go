package tui

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"fdtui/tui/internal/workspace"
)

const fourTasks = `include "globals.mzn";
array[1..4] of var 0..9: x;
constraint disjunctive(x, [2,2,2,2]);
var 0..20: span = max(i in 1..4)(x[i] + 2);
solve :: int_search(x, input_order, indomain_min) minimize span;
`

// edit writes the model, and has it read again without the wait that a save takes to be noticed.
func (d *driver) edit(text string) *driver {
	d.t.Helper()
	d.document.StopWatching()
	if err := os.WriteFile(d.document.Request.Paths[0], []byte(text), 0o600); err != nil {
		d.t.Fatal(err)
	}
	d.send(workspace.Call(d.document.Reload))
	return d
}

func TestASaveSolvesAgainAndSaysWhatChanged(t *testing.T) {
	path := writeFile(t, "tasks.mzn", fourTasks)
	d := driveAlone(t, 80, 24, path).press("N").shows("[Solve]", "optimal 8", "0 2 4 6")
	saveAsEditorsDo(t, path, fourTasks+"constraint x[1] >= 1;\n")
	d.awaitText("reloaded")
	d.shows("optimal 8 as before", "changed: x[1] 0→", "6+ constraint x[1] >= 1", "+ new").lacks("failed").lacks("dropped")
	d.awaitText("holds the optimum back")
	d.shows("3 ▌constraint disjunctive", "6+ constraint")
	d.edit(fourTasks+"constraint forall(i in 1..4)(x[i] >= 1);\n").shows("optimal 9 was 8", "with objective 9, was 8")
	d.press("x").lacks("your decision").shows("The optimum is 9")
}

func TestAWhatIfSolvesAgainAndOneUndoTakesItBack(t *testing.T) {
	aloneAtBothSizes(t, writeFile(t, "tasks.mzn", fourTasks), func(d *driver) {
		d.press("N").command("post x[1] >= 1").shows("optimal 8 as before", "changed: x[1] 0→", "+ posted: x[1] >= 1")
		d.command("off 3").shows("optimal 3 was 8", "1 off").press("u").shows("optimal 8").lacks("1 off")
		d.press("u").shows("optimal 8", "0 2 4 6").lacks("+ posted")
		d.command("declare x >= 2").shows("optimal 10 was 8")
	})
}

func TestTheOldSolutionIsWhereTheSearchStarts(t *testing.T) {
	const free = "array[1..3] of var 1..9: x; var 1..9: y;\n"
	d := driveAlone(t, 80, 24, writeFile(t, "free.mzn", free+"constraint x[1] = 7 /\\ x[3] = 5;\n")).press("N")
	d.edit("var 1..9: added;\n" + strings.Replace(free, "1..3", "0..3", 1) + "constraint y > 3;\n")
	d.shows("solved", "1 7 1 5", "1 value changed: y 1→4")
}

func TestAnEditThatTakesTheSolutionAwayIsNamed(t *testing.T) {
	aloneAtBothSizes(t, writeFile(t, "tasks.mzn", fourTasks), func(d *driver) {
		d.edit(fourTasks).press("N").edit(fourTasks + "constraint span <= 7; % too soon\n")
		d.shows("no solution", "There was a solution until you added line 6: constraint span <= 7;", "cannot hold together")
		d.lacks("your decision").press("esc").shows("6+✗constraint span <= 7", "3 ✗constraint", "✗ in the conflict")
		d.edit("% a comment\n" + fourTasks + "constraint span <= 6;\n").shows("until you added line 7: constraint span <= 6;")
		d.edit(fourTasks).shows("optimal 8 as before", "no value has changed").lacks("Why is there")
	})
}

func TestOnlyDecisionsByHandSurviveAnEdit(t *testing.T) {
	d := driveAlone(t, 160, 45, writeFile(t, "tasks.mzn", fourTasks)).press("p").command("fix x[2] 1").press("N")
	d.shows("best under decisions 9").command("bookmark found")
	d.edit(fourTasks+"constraint x[1] >= 4;\n").shows("best under decisions 9", "dropped bookmark found")
	// The model then fails before the decision, which must not be lost for that.
	d.edit(fourTasks + "constraint x[1] >= 10;\n").shows("no solution").edit(fourTasks).shows("best under decisions 9")
	d.press("u").edit(fourTasks + "constraint x[1] >= 4;\n").shows("not solved yet").press("1").shows("depth 1")
}

func TestASavedExplorationReplaysItsSearch(t *testing.T) {
	path := writeFile(t, "tasks.mzn", fourTasks)
	saved := filepath.Join(filepath.Dir(path), "walk.fdtui")
	driveAlone(t, 80, 24, path).press("N").command("save " + saved)
	d := driveAlone(t, 80, 24, path).command("replay "+saved).shows("solved objective 8", "0 2 4 6")
	d.press("N").shows("optimal 8")
}

// pigeons has good solutions at once, and the proof that its 24 pigeons need 24 holes takes a plain search for ever.
const pigeons = `array[1..3] of var 1..3: top; array[1..24] of var 1..24: hole; var 1..27: cost;
constraint forall(i, j in 1..24 where i < j)(hole[i] != hole[j]);
constraint forall(i in 1..24)(hole[i] + top[1] <= cost);
solve :: int_search(top ++ hole ++ [cost], input_order, indomain_max) minimize cost;
`

// searchForEver returns a driver in the middle of a search that has found a solution.
func searchForEver(t testing.TB, width, height int, keys string) *driver {
	t.Helper()
	d := driveAlone(t, width, height, writeFile(t, "pigeons.mzn", pigeons)).command("search plain")
	d.patience = 0
	d.press(keys).tickUntil("searching best 27")
	d.patience = time.Hour
	return d
}

// awaitEnd returns when a job's goroutine has. The deadline only ends a hang.
func (d *driver) awaitEnd(j *job) {
	d.t.Helper()
	select {
	case <-j.ended:
	case <-time.After(time.Minute):
		d.t.Fatal("the work goes on")
	}
}

func TestEveryViewIsLiveDuringASearch(t *testing.T) {
	d := searchForEver(t, 80, 24, "N").shows("esc stops searching", "Source", "Values", "Objective")
	search := d.running[workspace.Searching]
	d.press("?").shows("Keys of Solve", "searching best 27").press("esc g").shows("Values").lacks("Source")
	d.press("esc j").shows("▸3").press("tab j").shows("▸ Values").press("[").shows("this is the first solution")
	d.press("] t").shows("Search tree", "nodes").press("esc M").shows("Structure").press("esc 1").shows("Domains")
	d.press("/ cost enter").shows("cost 27").press("3 2").shows("[Solve]", "searching best 27")
	if d.running[workspace.Searching] != search || len(d.waiting) > 0 {
		t.Fatalf("the search has not gone on, or %d keys wait", len(d.waiting))
	}
	d.press("esc").shows("best so far 27", "n goes on").lacks("searching").awaitEnd(search)
}

func TestAnEditDuringASearchReplacesIt(t *testing.T) {
	d := searchForEver(t, 80, 24, "N")
	search := d.running[workspace.Searching]
	d.edit(pigeons + "constraint cost >= 27;\n").shows("optimal 27 as before").awaitEnd(search)
}

func TestTheHeaderShowsTheGap(t *testing.T) {
	d := driveAlone(t, 80, 24, writeFile(t, "pigeons.mzn", pigeons)).press("n")
	d.matches(`best so far 27  gap \d+%`)
}

func TestAFreeSearchRunsBesideTheAnnotatedOne(t *testing.T) {
	// The annotation begins by taking a hole away, and nothing but counting the pigeons refutes that.
	const misled = `int: n = 30; var 0..1: lost; array[1..n] of var 1..n: hole;
constraint forall(i, j in 1..n where i < j)(hole[i] != hole[j]); constraint forall(i in 1..n)(hole[i] <= n - lost);
solve :: seq_search([int_search([lost], input_order, indomain_max), int_search(hole, input_order, indomain_min)]) satisfy;`
	d := driveAlone(t, 80, 24, writeFile(t, "misled.mzn", misled))
	d.patience = 0
	d.press("N").tickUntil("[Solve] 3 Choose solved")
}

func TestWhyNotBetterSharesTheSearch(t *testing.T) {
	d := driveAlone(t, 80, 24, writeFile(t, "tasks.mzn", fourTasks)).command("search indomain_max").press("n")
	d.shows("best so far 11").press("W").shows("optimal 8", "The optimum is 8").press("esc").shows("optimal 8")

	d = searchForEver(t, 80, 24, "W")
	search := d.running[workspace.Searching]
	d.press("esc").shows("best so far 27").lacks("Why not better").awaitEnd(search)
}

func TestAQuestionOpensAtOnceAndEscStopsIt(t *testing.T) {
	// No counting argument sees that two squares never add up to 3 modulo 4.
	const squares = "var 1..1000000000: a; var 1..1000000000: b; var 1..1000000000000000000: k;\nconstraint a * a + b * b = 4 * k + 3;"
	for keys, working := range map[string]string{"x": "looking for a conflict…", "P": "Searching for up to"} {
		d := driveAlone(t, 80, 24, writeFile(t, "squares.mzn", squares))
		d.patience = 0
		d.press(keys).shows(working).press("?").shows("Keys of this view").press("esc esc").shows("Domains")
		if d.foremost() != nil {
			t.Errorf("after %s a job is left", keys)
		}
		// This waits for the work of every question.
		d.StopChecking()
	}
}

func TestAConfirmedOptimumStaysSo(t *testing.T) {
	t.Parallel()
	d := driveHandedOver(t, "var 0..9: x; var 0..9: y; constraint x + y <= 7; constraint y >= 2; solve maximize x;")
	d.press("N").awaitConfirmation()
	d.press("W").shows("optimal 5", "The optimum is 5").lacks("unconfirmed").press("esc esc").tick()
	d.shows("optimal 5").lacks("unconfirmed")

	// The driver takes in no answer until it is told to wait, so this check has not ended.
	d.command("post x <= 4").press("esc").tick()
	if d.shows("optimal 4", "esc has stopped the check"); d.IsChecking() {
		t.Error("esc has left a check running")
	}
	if !d.press("N").IsChecking() {
		t.Error("N does not check again")
	}
}

func TestWhyAsksWhatThePlaceRaises(t *testing.T) {
	d := driveAlone(t, 80, 24, writeFile(t, "tasks.mzn", fourTasks)).press("N")
	d.shows("w why not better").press("w").shows("Why not better?", "The optimum is 8")
	d.press("esc tab").shows("w why this value").press("w").shows("Why not x[1] = 1?")
	d.press("esc").command("post span < 8").press("esc").shows("w why no solution").press("w").shows("Why is there no solution?")
	d.press("esc u u 1").command("fix x[1] 0").command("fix x[2] 1").press("p w").shows("Why did it fail?")
	d.press("x").shows("Why is there no solution?", "your decision")
}

func TestTheHelpOfEveryViewFitsASmallWindow(t *testing.T) {
	for _, keys := range []string{
		"", "tab", "tab tab", "p", "tab tab p", "n", "n n", "N", "N tab", "2", "3", "g", "t", "M", "c", "P", "v", "N w", "N F",
		"enter enter j enter enter p", "enter enter j enter enter p tab tab",
	} {
		d := driveAlone(t, 80, 24, "jobshop").press(keys)
		if d.press("?").shows("Keys of", "all commands"); strings.Contains(d.screen(), "page down") {
			t.Errorf("after %q the help has to be scrolled:\n%s", keys, d.screen())
		}
	}
}

func TestTheHelpSaysMoreThanTheBottomLine(t *testing.T) {
	oneWord := regexp.MustCompile(`(?m)^│ \S+ +(\S+) *│$`)
	for _, keys := range []string{"N tab", "3", "N g", "N t", "M", "c", "N w", "N F"} {
		d := driveAlone(t, 80, 24, "jobshop").press(keys).press("?")
		for _, row := range oneWord.FindAllStringSubmatch(d.screen(), -1) {
			if row[1] != "back" {
				t.Errorf("after %q the help has the row %q", keys, row[0])
			}
		}
	}
	driveAlone(t, 80, 24, "jobshop").press("N t ?").shows("z show only what lies under this decision")
}

func TestAWhatIfIsUndoneFromTheAnswerThatItOpens(t *testing.T) {
	for _, keys := range []string{"u", "F u"} {
		d := driveAlone(t, 80, 24, writeFile(t, "tasks.mzn", fourTasks)).press("N")
		d.command("post span < 8").shows("Why is there no solution?").press(keys).shows("optimal 8", "Source").lacks("posted: span")
	}
}

func TestCommandsAreFoundByNameOrByWord(t *testing.T) {
	d := drive(t, 80, 24, "sendmoney").press(":").shows("Commands", "post add a constraint", "pgdn for more")
	d.press("pgdown pgdown pgdown pgdown pgdown").shows("zoom z give the whole screen").press("esc : slow")
	d.shows("profile P why is it slow?").lacks("add a constraint").press("down down enter").shows("[work]")
	d.press("esc").command("view choose").shows("[Choose]").command("view nothing").shows("propagate, solve, choose")
	for _, c := range d.commands.All() {
		d.press(": " + c.Name()).shows(c.Help).press("esc")
	}
}

func TestTheTutorialsEdits(t *testing.T) {
	text := jobShop(t)
	d := driveAlone(t, 80, 24, writeFile(t, "jobshop.mzn", text)).press("N").shows("optimal 26")
	d.edit(text + "constraint start[Door, Saw] >= 3;\n").matches(`optimal \d+  was 26`)
	d.edit(text + "constraint start[Door, Saw] >= 4;\n").shows("There was a solution until you changed line")
	d.edit(text).shows("optimal 26").command("post finish <= 30").shows("optimal 26 as before")
}

func TestASearchStartsFromTheSolutionThatAQuestionHasFound(t *testing.T) {
	const climb = "var 1..9: x; var 1..9: y; solve :: int_search([x, y], input_order, indomain_min) maximize x + y;"
	d := driveAlone(t, 80, 24, writeFile(t, "climb.mzn", climb)).press("n").shows("best so far 2")
	d.command("why x 7").shows("It gains 14").press("enter").shows("objective 16")
	d.press("N [ [ [ [ [ [").shows("solution 1 of", "objective 16")
}

func TestADecisionOnAnIntroducedVariableIsNotGivenToAnother(t *testing.T) {
	const declared, either = "var 1..5: x; var 1..5: y;\n", "constraint x > 3 \\/ y > 3;\n"
	d := driveAlone(t, 160, 45, writeFile(t, "either.mzn", declared+either))
	introduced := d.Index().All[len(d.Index().Named)]
	d.command("fix " + d.Model().VarName(introduced) + " true").command("fix y 2").shows("depth 2")
	d.edit(declared+"constraint x < 2 \\/ y < 3;\n"+either).shows("dropped fix $", "on an introduced variable", "depth 1")
}

func TestAnOptimumIsNotComparedWithASolutionThatNobodySaw(t *testing.T) {
	d := driveAlone(t, 80, 24, "jobshop").press("N").shows("optimal 26").lacks("]*")
	d.press("[ ]").shows("marked *", "]*")
}

func TestAtASolutionNoOtherValueIsCrossedOut(t *testing.T) {
	d := driveAlone(t, 80, 24, writeFile(t, "tasks.mzn", fourTasks)).press("N")
	d.command("why x[3]").shows("Why not x[3] = 5?", "3 ✓4 [5] 6").lacks("×")
}

func TestABrokenSaveShowsWhereItsLineWasCutAndOffersTheEditor(t *testing.T) {
	d := driveAlone(t, 80, 24, writeFile(t, "tasks.mzn", fourTasks))
	d.edit(fourTasks + "constraint x[1] + x[2] + x[3] + x[4] + x[1] + x[2] + x[3] + x[4] >= spam;\n")
	d.shows("has an error", "│ ...", "x[4] >= spam;", "e edit esc back")
}
