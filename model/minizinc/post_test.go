package minizinc_test

import (
	"slices"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// solutionsOf lists the solutions by the values of the variables that they show.
func solutionsOf(t *testing.T, m *model.Model) (solutions []string) {
	t.Helper()
	solver, err := engine.New(m, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for search := solver.Search(engine.SearchOptions{}); ; {
		if found, _ := search.Next(t.Context()); !found {
			slices.Sort(solutions)
			return slices.Compact(solutions)
		}
		var values []string
		for _, d := range m.Declarations() {
			for _, v := range d.Vars {
				if d.Output {
					values = append(values, m.ValueName(v, solver.Value(v)))
				}
			}
		}
		solutions = append(solutions, strings.Join(values, " "))
	}
}

// postsMeanWhatItemsMean posts each constraint, and compares with the model that has it written in.
func postsMeanWhatItemsMean(t *testing.T, text string, posts ...string) {
	t.Helper()
	p := load(t, minizinc.Request{Paths: saveModel(t, text), KeepSource: true})
	all := len(solutionsOf(t, p.Model))
	for _, post := range posts {
		t.Run(post, func(t *testing.T) {
			posted, err := p.AddConstraint(t.Context(), p.Model, post)
			if err != nil {
				t.Fatal(err)
			}
			whole := text + "include \"globals.mzn\"; constraint " + post + ";"
			want := solutionsOf(t, load(t, minizinc.Request{Paths: saveModel(t, whole), KeepSource: true}).Model)
			if got := solutionsOf(t, posted); !slices.Equal(got, want) || len(got) == all {
				t.Errorf("%d solutions of %d, want %d", len(got), all, len(want))
			}
			last := model.SourceID(posted.NumSources() - 1)
			if int(last) != p.Model.NumSources() || posted.SourceName(last) != "posted: "+post {
				t.Errorf("it became source %d, %q", last, posted.SourceName(last))
			}
			for id := p.Model.NumConstraints(); id < posted.NumConstraints(); id++ {
				if posted.SourceOf(model.ConstraintID(id)) != last {
					t.Errorf("constraint %d belongs to another source", id)
				}
			}
		})
	}
}

const plainJobs = `enum Job = {Cut, Glue, Sand}; int: limit = 4; array[Job] of int: takes = [1, 2, 1];
array[Job] of var 0..limit: start; var int: total = sum(start); var 0..9: unused = start[Cut] * 2;
constraint start[Cut] <= start[Glue];
`

func TestAPostKnowsTheParametersWithoutMiniZinc(t *testing.T) {
	t.Setenv("PATH", "")
	postsMeanWhatItemsMean(t, plainJobs,
		"forall(j in Job)(start[j] + takes[j] <= limit)", "total >= 2 * limit", "alldifferent(start)",
		"exists(j in index_set(start) where takes[j] = 1)(start[j] = 0)")
}

func TestAPostBeyondTheBuiltInReaderGoesToMiniZinc(t *testing.T) {
	needMiniZinc(t)
	postsMeanWhatItemsMean(t, plainJobs, "let { var 0..2: gap } in total = 3 * gap")

	only := load(t, minizinc.Request{Paths: saveModel(t, plainJobs), Reader: minizinc.Builtin})
	if _, err := only.AddConstraint(t.Context(), only.Model, "let { int: k = 1 } in total = k"); err == nil {
		t.Error("a problem for the built-in reader alone had a post handed over")
	}
}

const richJobs = plainJobs + `var set of Job: outsourced; var opt 1..2: rush;
predicate before(Job: a, Job: b) = start[a] + takes[a] <= start[b];
constraint card(outsourced) <= 2;
output ["\(unused)"];
`

func TestAPostOnAHandedOverModel(t *testing.T) {
	needMiniZinc(t)
	postsMeanWhatItemsMean(t, richJobs,
		`Glue in outsourced /\ card(outsourced) = 2 /\ (rush = 2 \/ before(Sand, Cut))`,
		`cumulative(start, takes, takes, 2) /\ start[Cut] = start[Sand] /\ absent(rush)`, "limit > 9")
}

func TestAFaultyPostSaysWhere(t *testing.T) {
	needMiniZinc(t)
	p := load(t, minizinc.Request{Paths: saveModel(t, richJobs), KeepSource: true})
	for post, want := range map[string]string{
		"begin[Cut] = 1": "constraint:1:12", "true; solve maximize total": "one constraint at a time",
	} {
		if _, err := p.AddConstraint(t.Context(), p.Model, post); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q in it", post, err, want)
		}
	}
	// Version 1 of saved explorations knew a set only by its members.
	if _, err := p.AddConstraint(t.Context(), p.Model, "outsourced[Glue]"); err != nil {
		t.Error(err)
	}
}
