package slip

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fdtui/engine/internal/slip/source"
)

func parse(text string) *source.Program {
	return source.Parse(maps.All(map[string]string{"m.mzn": text}))
}

const declarations = `int: n = 4; array[1..n] of var 0..9: x; array[1..n] of var 0..9: y; array[1..n, 1..n] of var 0..9: m;
var bool: p; var bool: q; var bool: r; array[1..n] of int: d = [1, 2, 3, 4];
`

// proposed returns the texts of a constraint with each edit made.
func proposed(constraint string) (texts []string) {
	const keyword = "constraint "
	text := declarations + keyword + constraint + ";"
	for _, c := range propose(parse(text), func(n *source.Node) bool { return n.Start >= len(declarations) }) {
		texts = append(texts, c.within(len(declarations+keyword), len(text)-1))
	}
	return texts
}

func TestWhatPeopleMistypeIsProposed(t *testing.T) {
	for typed, meant := range map[string]string{
		`x[1] < x[2]`:                             `x[1] <= x[2]`,
		`x[1] = x[2]`:                             `x[1] != x[2]`,
		`x[1] + x[2] = 51`:                        `x[1] + x[2] = 15`,
		`x[1] - x[2] >= 2`:                        `abs(x[1] - x[2]) >= 2`,
		`x[1] + x[2] * 2 = 8`:                     `(x[1] + x[2]) * 2 = 8`,
		`x[1] - x[2] + 1 = 3`:                     `x[1] - (x[2] + 1) = 3`,
		`x[1] div 2 = 1`:                          `x[1] mod 2 = 1`,
		`p /\ q -> r`:                             `p /\ (q -> r)`,
		`p -> q /\ q -> r`:                        `(p -> q) /\ (q -> r)`,
		`p <-> q`:                                 `p -> q`,
		`p \/ q`:                                  `p \/ not q`,
		`1.5 * x[1] <= 0.25`:                      `1.5 * x[1] <= 2.5`,
		`not p`:                                   `p`,
		`max(x) <= 3`:                             `min(x) <= 3`,
		`forall(i in 1..n)(x[i] = 3)`:             `exists(i in 1..n)(x[i] = 3)`,
		`forall(i in 1..n)(x[i] < x[i+1])`:        `forall(i in 1..n-1)(x[i] < x[i+1])`,
		`forall(i in 0..n-1)(x[i] > 0)`:           `forall(i in 1..n)(x[i] > 0)`,
		`forall(i in 1..n)(x[i] < x[i])`:          `forall(i in 1..n)(x[i] < y[i])`,
		`forall(i, j in 1..n)(x[i] != x[j])`:      `forall(i, j in 1..n where i < j)(x[i] != x[j])`,
		`forall(i, j in 1..n)(m[i,i] = i * j)`:    `forall(i, j in 1..n)(m[i,j] = i * j)`,
		`forall(i, j in 1..n)(m[i,j] = i - j)`:    `forall(i, j in 1..n)(m[j,i] = i - j)`,
		`forall(i in 1..n, j in i..n)(x[i]<x[j])`: `forall(i in 1..n, j in i+1..n)(x[i]<x[j])`,
		`disjunctive(d, x)`:                       `disjunctive(x, d)`,
		`lex_less(x, y)`:                          `lex_lesseq(x, y)`,
	} {
		if !slices.Contains(proposed(typed), meant) {
			t.Errorf("%s is not proposed for %s", meant, typed)
		}
	}
}

func TestWhatCanOnlyLoseSolutionsIsNotProposed(t *testing.T) {
	for typed, stricter := range map[string]string{
		`x[1] <= 5`:                     `x[1] < 5`,
		`x[2] <= 5`:                     `x[2] <= 4`,
		`x[1] < 5 -> p`:                 `x[1] <= 5 -> p`,
		`not (p /\ q)`:                  `not (p \/ q)`,
		`forall(i in 2..n)(x[i] > 1)`:   `forall(i in 1..n)(x[i] > 1)`,
		`exists(i in 1..n-1)(x[i] > 1)`: `forall(i in 1..n-1)(x[i] > 1)`,
	} {
		if all := proposed(typed); len(all) == 0 || slices.Contains(all, stricter) {
			t.Errorf("%s gives %q", typed, all)
		}
	}
}

const everything = declarations + `enum Job = {Desk, Shelf}; type Pair = tuple(int, int); Pair: t = (1, 2);
array[Job, 1..2] of int: takes = array2d(Job, 1..2, [| 1, 2 | 3, 4 |]); set of int: S = {1, 3} union 5..6;
function var 0..9: f(var int: a, array[int] of int: b) :: promise_total = let { var 0..9: c = a + b[1]; constraint c > 0 } in c;
predicate g(var set of 1..3: s) = if card(s) > 1 then 1 in s elseif n = 2 then true else not g(s) endif;
constraint :: "named" forall(j in Job, k = takes[j, 1] where k > 0)(f(x[k], d) >= t.1 xor p) :: domain; % remark
constraint forall([sum(m[i, ..]) = 'odd name' | i in S]) /\ assert(n > 0, "n is \(n + (1))") /* remark */;
solve :: int_search(x, first_fail, indomain_min) minimize sum(x) - y[1]; output [show(x)];
`

func TestEveryItemOfTheLanguageIsParsed(t *testing.T) {
	// The alias and the output item have no bearing on an edit.
	if items, want := len(parse(everything).Files[0].Items), 17; items != want {
		t.Errorf("%d items are parsed, want %d", items, want)
	}
}

func TestAnyTextCanBeSearchedForEdits(t *testing.T) {
	tokens, found := parse(everything).Files[0].Tokens, 0
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 3))
		var words []string
		for _, token := range tokens {
			switch r.IntN(120) {
			case 0:
			case 1:
				words = append(words, tokens[r.IntN(len(tokens))].Text)
			default:
				words = append(words, token.Text)
			}
		}
		program := parse(strings.Join(words, " "))
		candidates, habits := propose(program, func(*source.Node) bool { return true }), habitsOf(program)
		for _, c := range candidates {
			if edit := c.edit(); habits.odds(c) <= 0 || edit.From == "" || edit.From == edit.To {
				t.Fatalf("seed %d: %+v", seed, edit)
			}
		}
		newBatch(slices.DeleteFunc(candidates, func(c *candidate) bool { return frameOf(c) == nil })).edits(program)
		for item := range program.Items() {
			for n := range item.All() {
				partialsAt(n)
				definedBy(conjunctOf(n))
			}
		}
		found += len(candidates)
	}
	if found == 0 {
		t.Error("no edit was proposed")
	}
}
