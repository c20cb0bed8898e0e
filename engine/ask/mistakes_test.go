package ask_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model/minizinc"
)

// workshop has a solution, one declaration or conjunct on each line, and something of everything that can slip.
const workshop = `int: n = 4;
array[1..n] of int: takes = [3, 2, 4, 2];
array[1..n, 1..2] of int: window = [| 0, 4 | 2, 7 | 4, 11 | 0, 11 |];
array[1..n] of var 0..9: start;
array[1..n] of var 1..n: rank;
constraint forall(i, j in 1..n where i < j)(start[i] + takes[i] <= start[j] \/ start[j] + takes[j] <= start[i]);
constraint forall(i in 1..n)(start[i] >= window[i,1]);
constraint forall(i in 1..n)(start[i] + takes[i] <= window[i,2]);
constraint forall(i, j in 1..n where i != j)(rank[i] != rank[j]);
constraint forall(i, j in 1..n)(start[i] < start[j] -> rank[i] < rank[j]);
constraint exists(i in 1..n)(start[i] = 9);
constraint forall(i in 1..n-1)(abs(rank[i] - rank[i+1]) <= 1);
constraint sum(i in 1..n)(start[i]) = 17;
solve satisfy;
`

// slips lists what is typed for what.
var slips = [][2]string{
	{"<=", "<"}, {"<=", ">="}, {">=", ">"}, {" < ", " > "}, {" < ", " <= "}, {"!=", "="}, {`\/`, `/\`}, {" + ", " - "}, {" - ", " + "},
	{"exists", "forall"}, {"[i]", "[j]"}, {"[j]", "[i]"}, {"n-1", "n"}, {"17", "71"}, {"11", "1"}, {"0..9", "0..8"}, {"0..9", "1..9"},
	{"i,1", "1,i"}, {" where i != j", ""}, {"takes = [3", "takes = [30"}, {"sum", "max"},
}

// slipped returns the workshop with one slip.
func slipped(r *rand.Rand) string {
	slip := slips[r.IntN(len(slips))]
	places := regexp.MustCompile(regexp.QuoteMeta(slip[0])).FindAllStringIndex(workshop, -1)
	at := places[r.IntN(len(places))]
	return workshop[:at[0]] + slip[1] + workshop[at[1]:]
}

// mended writes what a mistake offers into the source. It reports false for some turns of a loop, which cannot be.
func mended(text string, mistake ask.Mistake) (string, bool) {
	lines, at := strings.Split(text, "\n"), mistake.Position
	line := &lines[at.Line-1]
	switch repair := mistake.Repair; mistake.Kind {
	case ask.Edit:
		*line = (*line)[:repair.Edit.Column-1] + strings.Replace((*line)[repair.Edit.Column-1:], repair.Edit.From, repair.Edit.To, 1)
	case ask.Rule:
		*line = (*line)[:at.Column-1] + "true" + (*line)[at.EndColumn:]
	case ask.Bound:
		low, high, _ := strings.Cut((*line)[at.Column-1:at.EndColumn], "..")
		if to := fmt.Sprint(repair.Bound.To); repair.Bound.IsUpper {
			high = to
		} else {
			low = to
		}
		*line = (*line)[:at.Column-1] + low + ".." + high + (*line)[at.EndColumn:]
	default:
		return "", false
	}
	return strings.Join(lines, "\n"), true
}

func TestEachEditRuleAndBoundGivesASolutionInTheSource(t *testing.T) {
	t.Parallel()
	if !hasSolution(t, workshop) {
		t.Fatal("the workshop has no solution before any slip")
	}
	for reader, wanted := range map[minizinc.Reader]int{minizinc.Builtin: 30, minizinc.MiniZinc: 1} {
		t.Run(string(reader), func(t *testing.T) {
			t.Parallel()
			cases, undone, kinds := 0, 0, map[ask.MistakeKind]int{}
			for seed := uint64(0); cases < wanted; seed++ {
				text := slipped(rand.New(rand.NewPCG(seed, 2)))
				if _, err := loadAt(t, filepath.Join(t.TempDir(), "m.mzn"), text); err != nil || hasSolution(t, text) {
					continue
				}
				cases++
				options := ask.RepairOptions{Most: 1, MostLikely: map[minizinc.Reader]int{minizinc.Builtin: 12, minizinc.MiniZinc: 2}[reader]}
				answer, err := ask.About(loadWith(t, reader, text)).Repairs(t.Context(), options)
				if err != nil || len(answer.Likely) == 0 {
					t.Fatalf("seed %d: nothing is offered for\n%s\n%v", seed, text, err)
				}
				for place, mistake := range answer.Likely {
					written, ok := mended(text, mistake)
					if kinds[mistake.Kind]++; ok && !hasSolution(t, written) {
						t.Fatalf("seed %d: the %s at %v leaves no solution in\n%s", seed, mistake.Kind, mistake.Position, written)
					}
					if place < 3 && strings.ReplaceAll(written, " ", "") == strings.ReplaceAll(workshop, " ", "") {
						undone++
					}
				}
			}
			if 4*undone < 3*cases || wanted > 1 && (kinds[ask.Rule] == 0 || kinds[ask.Bound] == 0) {
				t.Errorf("%d of %d slips are undone by one of the first three, and the offers are %v", undone, cases, kinds)
			}
		})
	}
}

func loadAt(t *testing.T, path, text string) (*minizinc.Problem, error) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return minizinc.Load(t.Context(), minizinc.Request{Paths: []string{path}, Reader: minizinc.Builtin})
}

func TestTheLineThatWasEditedLastIsSuspectedFirst(t *testing.T) {
	t.Parallel()
	const before = "var 1..9: a; var 1..9: b;\nconstraint a < b;\nconstraint a >= 5;\nconstraint b <= 6;\nsolve satisfy;\n"
	for line, edit := range map[int][2]string{3: {"a >= 5", "a >= 6"}, 4: {"b <= 6", "b <= 5"}} {
		path := filepath.Join(t.TempDir(), "m.mzn")
		load := func(text string) *minizinc.Problem {
			problem, err := loadAt(t, path, text)
			if err != nil {
				t.Fatal(err)
			}
			return problem
		}
		options := ask.RepairOptions{Most: 1, MostLikely: 1, Earlier: load(before).Model}
		answer, err := ask.About(load(strings.Replace(before, edit[0], edit[1], 1))).Repairs(t.Context(), options)
		if err != nil || answer.Likely[0].Position.Line != line || answer.Likely[0].Repair.Edit.To != edit[0][5:] {
			t.Errorf("after an edit of line %d, the first is %+v; %v", line, answer.Likely[0].Repair.Edit, err)
		}
	}
}

func TestTheEarlierTextIsOfferedForASlipOfAnyKind(t *testing.T) {
	t.Parallel()
	const before = "array[1..3] of int: due = [10, 127, 14];\r\narray[1..3] of var 3..200: end;\r\n" +
		"constraint forall(i in 1..3)(end[i] <= due[i]);\r\nconstraint end[2] >= end[1] * 2 - end[3] + 30;\r\nsolve satisfy;\r\n"
	for _, slip := range [][2]string{{"127", "2"}, {"* 2 - end[3]", "* 40 + 5"}, {"(end[i] <=", "(end[i] + 99 <="}, {" 14]", " -1]"}} {
		path, slipped := filepath.Join(t.TempDir(), "m.mzn"), strings.Replace(before, slip[0], slip[1], 1)
		earlier, err := loadAt(t, path, before)
		if err != nil {
			t.Fatal(err)
		}
		problem, err := loadAt(t, path, slipped)
		if err != nil {
			t.Fatal(err)
		}
		answer, err := ask.About(problem).Repairs(t.Context(), ask.RepairOptions{Most: 1, MostLikely: 1, Earlier: earlier.Model})
		if err != nil || len(answer.Likely) == 0 || answer.Likely[0].Repair.Edit == nil {
			t.Fatalf("after %q, got %+v; %v", slip, answer.Likely, err)
		}
		edit := *answer.Likely[0].Repair.Edit
		if _, after, err := problem.Rewritten(edit.File, edit); err != nil || string(after) != before {
			t.Errorf("after %q, the first edit is %+v; %v", slip, edit, err)
		}
	}
}

func TestNoEditComparesALoopVariableWithItself(t *testing.T) {
	t.Parallel()
	const text = "array[1..3] of var 1..1: x;\nconstraint forall(d, e in 1..3 where e = d + 1)(x[d] != x[e]);\nsolve satisfy;\n"
	answer, err := ask.About(loadWith(t, minizinc.Builtin, text)).Repairs(t.Context(), ask.RepairOptions{Most: 1, MostLikely: 50})
	if err != nil || len(answer.Likely) < 2 {
		t.Fatalf("got %+v; %v", answer.Likely, err)
	}
	for _, mistake := range answer.Likely {
		if edit := mistake.Repair.Edit; edit != nil && (edit.To == "d" || edit.To == "e") && edit.Column < 48 {
			t.Errorf("%+v only switches the rule off", *edit)
		}
	}
}

const depot = `int: P = 16; int: D = 28;
array[1..P,1..D] of var 0..2: job;
constraint forall(p in 1..P, d in 1..D-1)(job[p,d] = 2 -> job[p,d+1] != 1);
constraint forall(p in 1..P)(sum(d in 1..D)(job[p,d] > 0) <= 9 * D div 14);
constraint forall(p in 1..P)(sum(d in 1..D)(job[p,d] > 0) >= D div 2);
constraint forall(p in 1..P, d in 1..D-5)(exists(e in d..d+5)(job[p,e] = 0));
constraint forall(p in 1..P, d in 2..D-1)(job[p,d] > 0 -> job[p,d-1] > 0 \/ job[p,d+1] > 0);
constraint forall(p in 1..P, d in 2..D-1)(job[p,d] = 0 -> job[p,d-1] = 0 \/ job[p,d+1] = 0);
constraint forall(p in 1..P)(sum(w in 1..D div 7)(job[p,7*w-1] > 0 \/ job[p,7*w] > 0) <= D div 14);
constraint forall(p in 1..P)(job[p, 1 + (p*5) mod D] = 0);
constraint forall(p in 1..P, d in 1..D where (p*3 + d) mod D < 4)(job[p,d] = 1 + p mod 2);
constraint forall(d in 1..D, k in 1..2)(sum(p in 1..P)(job[p,d] = k) = P div 4 + (d*k) mod 3 div 2 + 1 - k mod 2 * (d mod 2));
solve satisfy;
`

func TestAHardRepairIsShownEarlyAndImproves(t *testing.T) {
	t.Parallel()
	const goodEnough = 7 // the least
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var sizes []int
	answer, err := ask.About(loadWith(t, minizinc.Builtin, depot)).Repairs(ctx, ask.RepairOptions{Most: 1, Show: func(a ask.Repairs) {
		if len(a.Repairs) > 0 && a.Repairs[0].Bound == nil {
			if sizes = append(sizes, len(a.Repairs[0].Concessions)); sizes[len(sizes)-1] <= goodEnough {
				stop()
			}
		}
	}})
	if err != nil || answer.Verdict != explore.Unsatisfiable || !slices.IsSortedFunc(sizes, func(a, b int) int { return b - a }) {
		t.Fatalf("the sizes are %v, with verdict %v; %v", sizes, answer.Verdict, err)
	}
	best := answer.Repairs[0]
	if len(best.Concessions) > goodEnough || best.AtLeast < 1 || best.AtLeast > 7 {
		t.Errorf("it gives up %d, and at least %d", len(best.Concessions), best.AtLeast)
	}
	x, err := explore.Open(best.Problem, "fifo")
	if err == nil {
		err = x.Apply(t.Context(), best)
	}
	if err != nil {
		t.Fatal(err)
	}
	solver, m := x.Solver(), best.Problem.Model
	for _, v := range m.Declarations()[0].Vars {
		solver.Decide(engine.Decision{Var: v, Value: best.Solution.Value(v)})
	}
	if found, _ := solver.Search(engine.SearchOptions{}).Next(t.Context()); !found {
		t.Error("the repair's solution breaks an instance that it keeps")
	}
}
