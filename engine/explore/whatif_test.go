package explore

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fdtui/model/minizinc"
)

const staffing = `array[1..3] of var 0..9: staff;
array[1..3] of int: need = [4, 8, 6];
constraint :: "cover" forall(d in 1..3)(staff[d] >= need[d] /\ staff[d] != 7);
constraint sum(staff) <= 16;
`

func opened(t *testing.T, text string) (*minizinc.Problem, *Exploration) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "staffing.mzn")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	problem, err := minizinc.Load(t.Context(), minizinc.Request{Paths: []string{path}, Reader: minizinc.Builtin})
	if err != nil {
		t.Fatal(err)
	}
	e, err := Open(problem, "fifo")
	if err != nil {
		t.Fatal(err)
	}
	return problem, e
}

func TestAScriptKeepsInstancesEasingsAndBounds(t *testing.T) {
	_, e := opened(t, staffing)
	ctx := t.Context()
	q, _ := e.Inquire(Question{})
	_, repairs, err := q.Repairs(ctx, FindInstances(e.Model(), "cover"), 1, nil)
	if err != nil || len(repairs) != 1 || *repairs[0].Concessions[0].Easing != (Easing{Term: "16", From: 16, To: 18, IsNearest: true, constant: 18}) {
		t.Fatalf("%+v, %v", repairs, err)
	}
	if err := e.Apply(ctx, repairs[0]); err != nil {
		t.Fatal(err)
	}
	if err := e.SwitchInstances(ctx, FindInstances(e.Model(), "cover, d=2")[:1], false); err != nil {
		t.Fatal(err)
	}
	decide(t, e, "staff[1]=4")
	if err := e.Redeclare(ctx, "staff", true, 20); err != nil {
		t.Fatal(err)
	}
	text := e.Script(Subject{})
	if !strings.HasPrefix(text, "fdtui exploration 2\n") {
		t.Fatal(text)
	}
	// The lines of the model have moved since.
	problem, _ := opened(t, "\n\n"+staffing)
	script, err := ParseScript("saved", text)
	if err != nil {
		t.Fatal(err)
	}
	replayed, misfits, err := script.ReplayOn(ctx, problem, "fifo")
	if err != nil || len(misfits) > 0 {
		t.Fatalf("%v, %v in\n%s", err, misfits, text)
	}
	for _, each := range []*Exploration{e, replayed} {
		second, _ := each.Model().FindVar("staff[2]")
		if got := each.Solver().Domain(second).String(); got != "{0..6,8}" || !slices.Equal(each.OffInstances(), e.OffInstances()) {
			t.Errorf("staff[2] is %s with %v off, after\n%s", got, each.OffInstances(), text)
		}
	}
	if _, err := e.Undo(ctx); err != nil || e.Model().Bounds(0).Max != 9 || len(e.Decisions()) != 1 {
		t.Errorf("undo leaves %v and %v: %v", e.Model().Bounds(0), e.Decisions(), err)
	}
}
