package outline

import (
	"fmt"
	"slices"
	"testing"
)

const text = `include "globals.mzn"; % not ; an item
enum Day = {Mon, Tue}; /* nor ; this */ int: n;
array[Day] of var 1..n: 'the shift' :: add_to_output;
function var int: twice(var int: x) = let { var int: y = 2 * x; } in y;
constraint :: "é;" forall(d in Day)(
  trace("\(show("a;)"));", true)
) ;;
n = 3;
output ["n: \(n)"];
solve satisfy`

func TestItems(t *testing.T) {
	var got []string
	for _, item := range Items("m.mzn", text) {
		at := item.Position
		got = append(got, fmt.Sprintf("%d %s %d:%d-%d:%d", item.Kind, item.Name, at.Line, at.Column, at.EndLine, at.EndColumn))
	}
	want := []string{
		"1 globals.mzn 1:1-1:21", "2 Day 2:1-2:21", "2 n 2:41-2:46", "2 'the shift' 3:1-3:52", "5 twice 4:1-4:70",
		"4 é; 5:1-7:1", "3 n 8:1-8:5", "7  9:1-9:18", "6  10:1-10:13",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestQuestionsAboutItems(t *testing.T) {
	items := Items("m.mzn", text)
	if !items[3].TypeHas("var") || items[2].TypeHas("var") || items[2].HasValue() || !items[1].HasValue() {
		t.Error("the declarations are misread")
	}
	if body := items[5].Tokens[items[5].Body].Text; body != "forall" {
		t.Errorf("the constraint begins with %q", body)
	}
	if got := []int{Find(items, 6, 70), Find(items, 2, 41), Find(items, 2, 30)}; !slices.Equal(got, []int{5, 2, -1}) {
		t.Errorf("Find gives %v", got)
	}
}

func TestConjuncts(t *testing.T) {
	for body, want := range map[string]int{
		`a /\ f(b /\ c) /\ (d \/ e)`: 3, `:: "n" not a /\ x < y`: 2, `a /\`: 1,
		`a /\ b \/ c`: 1, `a /\ b <-> c`: 1, `a -> b /\ c`: 1, `a /\ b xor c`: 1, `a /\ b → c`: 1,
		`let { int: n = 1 } in a /\ b`: 1, `if c then a /\ b else d endif`: 1,
	} {
		if got := Items("m.mzn", "constraint "+body)[0].Conjuncts(); len(got) != want {
			t.Errorf("%s has %d conjuncts, want %d", body, len(got), want)
		}
	}
}

func FuzzItems(f *testing.F) {
	for end := 0; end < len(text); end += 7 {
		f.Add(text[:end])
	}
	f.Fuzz(func(t *testing.T, text string) {
		done := 0
		for _, item := range Items("m.mzn", text) {
			for _, token := range item.Tokens {
				if token.Offset < done || text[token.Offset:token.End()] != token.Text {
					t.Fatalf("the token %+v is out of place", token)
				}
				done = token.End()
			}
		}
	})
}
