package structure

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

const ward = `int: n_nurses = 30; set of int: DAYS = 1..7;
array[1..n_nurses, DAYS] of var 0..2: shift; % array[Wrong, Wrong] of var int: shift
array[1..n_nurses] of var 0..7: nights;
var 0..300: cost;
constraint :: "budget" cost = sum(nights);
constraint :: "cover" forall(d in DAYS)(sum(n in 1..n_nurses)(shift[n, d] = 2) >= 3);
constraint :: "rest" forall(n in 1..n_nurses, d in 1..6)(shift[n, d] = 2 -> shift[n, d + 1] != 1);
constraint :: "nights" forall(n in 1..n_nurses)(nights[n] = sum(d in DAYS)(shift[n, d] = 2));
`

func load(t *testing.T, text string) (*Families, *engine.Solver) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "m.mzn")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	problem, err := minizinc.Load(t.Context(), minizinc.Request{Paths: []string{path}, Reader: minizinc.Builtin})
	if err != nil {
		t.Fatal(err)
	}
	solver, err := engine.New(problem.Model, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return NewFamilies(problem.Model), solver
}

func look(t *testing.T, all *Families, solver *engine.Solver, ignored ...model.SourceID) (*Survey, Outlook) {
	t.Helper()
	survey, err := NewSurvey(t.Context(), all, solver, nil)
	if err != nil {
		t.Fatal(err)
	}
	outlook, err := survey.Outlook(t.Context(), ignored)
	if err != nil {
		t.Fatal(err)
	}
	return survey, outlook
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestARosterFallsIntoNursesOrDays(t *testing.T) {
	all, solver := load(t, ward)
	survey, outlook := look(t, all, solver)
	var rows []string
	for _, row := range survey.Rows {
		rows = append(rows, fmt.Sprint(row.Count, row.Touched))
	}
	expect(t, fmt.Sprint(survey.Arrays, rows),
		"[{shift 210 0} {nights 30 1} {cost 1 2}] [1 [0 30 1] 7 [210 0 0] 180 [210 0 0] 30 [210 30 0]]")
	expect(t, fmt.Sprintf("%q %q", outlook.Parts, outlook.Without),
		`"one part" ["frees cost" "" "" "2 parts: shift | nights, cost"]`)
	expect(t, fmt.Sprint(outlook.Cuts),
		"[{[0 1] 30 parts, one for each nurse nurse true} {[2 3] 7 parts, one for each day, and 1 more day true}]")

	_, outlook = look(t, all, solver, 0)
	expect(t, outlook.Without[1], "30 parts, one for each nurse")
	_, outlook = look(t, all, solver, 0, 1)
	expect(t, fmt.Sprint(outlook.Parts, outlook.Loose), "30 parts, one for each nurse1")
}

func TestPartsThatNoArrayHasAreNamedByTheirLoop(t *testing.T) {
	all, solver := load(t, `include "alldifferent.mzn";
set of int: Machines = 0..2; array[1..12] of var 1..40: start;
constraint forall(m in Machines)(alldifferent([start[t] | t in 1..12 where t mod 3 = m]));
constraint forall(t in 1..11)(start[t] < start[t + 1]);`)
	survey, outlook := look(t, all, solver)
	expect(t, fmt.Sprintf("%v %v %q", survey.Rows[0].IsGlobal, survey.Rows[1].IsGlobal, outlook.Without),
		`true false ["" "3 parts, one for each machine"]`)
}

func TestFixedVariablesJoinNothingUntilAllAre(t *testing.T) {
	all, solver := load(t, `array[1..3, 1..3] of var 1..9: x; var 1..9: hub;
constraint forall(i in 1..3)(x[i, 1] + x[i, 2] + x[i, 3] + hub = 20);`)
	hub, _ := solver.Model().FindVar("hub")
	solver.Decide(engine.Decision{Var: hub, Value: 5})
	survey, outlook := look(t, all, solver)
	expect(t, fmt.Sprint(survey.Fixed, " ", outlook.Parts, outlook.Without), "1 3 parts, one for each row of x[every variable on its own]")
	if found, _ := solver.Search(engine.SearchOptions{}).Next(t.Context()); !found {
		t.Fatal("no solution")
	}
	survey, outlook = look(t, all, solver)
	expect(t, fmt.Sprint(survey.IsAsDeclared, " ", outlook.Parts), "true one part")
}

func TestADefinitionStaysWhileAnotherFamilyNeedsIt(t *testing.T) {
	b := model.NewBuilder("shared")
	x, y, z := b.Int("x", 0, 9), b.Int("y", 0, 9), b.Int("z", 0, 9)
	b.Within(b.AddSource(model.Source{}), 0, 0, "")
	product := b.NewVar(model.Interval(0, 81))
	b.Post(model.Constraint{Kind: model.Times, Vars: []model.Var{x, y, product}, Defines: true, Defined: product})
	b.Linear([]int64{1}, []model.Var{product}, model.LinearLe, 50)
	b.Within(b.AddSource(model.Source{}), 0, 0, "")
	b.Linear([]int64{1, -1}, []model.Var{product, z}, model.LinearLe, 0)
	m, _ := b.Build()
	all := NewFamilies(m)
	solver, _ := engine.New(m, engine.Options{})
	survey, outlook := look(t, all, solver)
	expect(t, fmt.Sprintf("%v %v %q", all.Only([]model.SourceID{0}), survey.Rows[1].Touched, outlook.Without), `[1] [1 1 1] ["" "frees z"]`)
}

func TestVeryManySourcesThatAreAlikeMakeOneFamily(t *testing.T) {
	var text strings.Builder
	text.WriteString("array[1..200] of var 0..999: x; array[1..200] of var 0..999: y;\n")
	for i := 1; i < 200; i++ {
		fmt.Fprintf(&text, "constraint x[%d] < x[%d]; constraint x[%[1]d] != y[%[1]d];\n", i, i+1)
	}
	all, solver := load(t, text.String())
	_, outlook := look(t, all, solver)
	expect(t, fmt.Sprintf("%d %q", all.List[0].Count, outlook.Without), `199 ["199 parts, each within one index of x; frees x[200]" "frees 199 of y"]`)
}

func TestCensus(t *testing.T) {
	all, solver := load(t, ward)
	tree := solver.Tree(engine.TreeOptions{})
	_, _, largest := tree.Shape()
	node := tree.Node(largest, 1<<20)
	census, total := CensusOf(all.model, HomesOf(all.model), node.Members), 0
	for _, group := range slices.Concat(census.Arrays, census.Sources) {
		total += group.Count
	}
	if total+census.Introduced != node.Size || census.Arrays[0].Count != 210 || census.Arrays[1].Count != 30 || len(census.Sources) != 4 {
		t.Errorf("%+v of %d", census, node.Size)
	}
}

func TestNouns(t *testing.T) {
	for set, want := range map[string]string{
		"Nurse": "nurse", "NURSES": "nurse", "1..n_nurses": "nurse", "0..numJobs - 1": "job", "Cities": "city",
		"Res": "res", "Boxes": "box", "Class": "class", "nodes": "node", "1..n": "", "int": "", "1..2 * days": "", "1..7": "",
	} {
		expect(t, nounFor(set), want)
	}
}
