package ask_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model/minizinc"
)

// comparison is a constraint item whose limit can be written anew.
type comparison struct {
	format    string // with a %s for the limit
	limit     int64
	isNamed   bool // the limit is a parameter
	isGivenUp bool
}

// overConstrained is a model with a line for each comparison, after one for the declarations.
type overConstrained struct {
	low, high   int64
	comparisons []comparison
}

func (o overConstrained) String() string {
	text := fmt.Sprintf("array[1..12] of var %d..%d: x;\n", o.low, o.high)
	for i, c := range o.comparisons {
		switch name := fmt.Sprint("limit", i); {
		case c.isGivenUp:
		case c.isNamed:
			text += fmt.Sprintf("int: %s = %d; constraint "+c.format+";", name, c.limit, name)
		default:
			text += fmt.Sprintf("constraint "+c.format+";", fmt.Sprint(c.limit))
		}
		text += "\n"
	}
	return text + "solve satisfy;\n"
}

// randomComparison often has a number among its variables that makes the flattened total the limit or its negation.
func randomComparison(r *rand.Rand) comparison {
	c := comparison{limit: r.Int64N(16) - 4, isNamed: r.IntN(2) == 0}
	var terms []string
	for _, i := range r.Perm(12)[:1+r.IntN(3)] {
		terms = append(terms, fmt.Sprintf("%sx[%d]", []string{"", "", "-", "2*", "-3*"}[r.IntN(5)], i+1))
	}
	terms = append(terms, fmt.Sprintf("(%d)", []int64{0, 2 * c.limit, r.Int64N(9) - 4}[r.IntN(3)]))
	side := fmt.Sprintf([]string{"%s", "%s", "%s", "2*(%s)", "abs(%s)"}[r.IntN(5)], strings.Join(terms, " + "))
	relation := []string{"=", "=", "<=", "<", ">=", ">"}[r.IntN(6)]
	if c.format = side + " " + relation + " %s"; r.IntN(2) == 0 {
		c.format = "%s " + relation + " " + side
	}
	return c
}

// repaired writes a repair into the source, and counts the values that it offers.
func (o overConstrained) repaired(t *testing.T, repair explore.Repair) (_ overConstrained, offered int) {
	t.Helper()
	if bound := repair.Bound; bound != nil && bound.IsUpper {
		o.high = bound.To
	} else if bound != nil {
		o.low = bound.To
	}
	o.comparisons = slices.Clone(o.comparisons)
	for _, concession := range repair.Concessions {
		c := &o.comparisons[repair.Problem.Model.Instance(concession.Instance).Position.Line-2]
		switch easing := concession.Easing; {
		case easing == nil || easing.Term == "":
			c.isGivenUp = true
		case easing.From != c.limit:
			t.Errorf("%s is said to be %d, and is %d", easing.Term, easing.From, c.limit)
		default:
			c.limit = easing.To
			offered++
		}
	}
	return o, offered
}

func hasSolution(t *testing.T, text string) bool {
	t.Helper()
	search, err := ask.About(loadWith(t, minizinc.Builtin, text)).Solve(ask.SolveOptions{})
	if err != nil {
		t.Fatal(err)
	}
	found, err := search.Next(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestEachValueThatARepairOffersWorksInTheSource(t *testing.T) {
	t.Parallel()
	for reader, seeds := range map[minizinc.Reader]uint64{minizinc.Builtin: 60, minizinc.MiniZinc: 1} {
		t.Run(string(reader), func(t *testing.T) {
			t.Parallel()
			total := 0
			for seed := range seeds {
				r, written := rand.New(rand.NewPCG(seed, 1)), overConstrained{low: 0, high: 5}
				for range 14 {
					written.comparisons = append(written.comparisons, randomComparison(r))
				}
				answer, err := ask.About(loadWith(t, reader, written.String())).Repairs(t.Context(), ask.RepairOptions{Most: 2})
				if err != nil || !answer.IsConfirmed {
					t.Fatalf("seed %d: %v, %+v", seed, err, answer.Confirmation)
				}
				for _, repair := range answer.Repairs {
					repaired, offered := written.repaired(t, repair)
					if total += offered; !hasSolution(t, repaired.String()) {
						t.Fatalf("seed %d: the repair of\n%s\nhas no solution:\n%s", seed, written, repaired)
					}
				}
			}
			if total < int(seeds) {
				t.Errorf("only %d values were offered", total)
			}
		})
	}
}

func TestAConstantAmongTheVariablesDoesNotTurnTheLimitRound(t *testing.T) {
	t.Parallel()
	problem := loadWith(t, minizinc.Builtin, "var 0..5: x; var 0..5: y; constraint x + y + 6 = 3; solve satisfy;")
	answer, err := ask.About(problem).Repairs(t.Context(), ask.RepairOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if easing := answer.Repairs[0].Concessions[0].Easing; easing.From != 3 || easing.To != 6 || !easing.IsNearest {
		t.Errorf("the easing is %+v", easing)
	}
}
