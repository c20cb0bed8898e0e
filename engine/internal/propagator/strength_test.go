package propagator

import (
	"slices"
	"testing"

	"fdtui/model"
)

// TestGlobalsReasonAsPromised has a case for each rule that a sound propagator could silently go without.
func TestGlobalsReasonAsPromised(t *testing.T) {
	const far = 1 << 50
	span, one := model.Interval, model.SetOf
	all := span(-model.Infinity, model.Infinity)
	for _, test := range []struct {
		name    string
		kind    model.Kind
		domains []model.Set
		place   int
		want    model.Set // nil for a failure
	}{
		{"overload of a machine", model.Disjunctive,
			[]model.Set{span(0, 8), span(0, 8), span(0, 8), span(0, 8), one(3), one(3), one(3), one(3)}, 0, nil},
		{"detectable precedences", model.Disjunctive,
			[]model.Set{span(14, 99), span(0, 14), span(1, 17), one(5), one(11), one(10)}, 0, span(21, 99)},
		{"edge finding", model.Disjunctive,
			[]model.Set{span(0, 99), span(0, 8), span(0, 8), span(0, 8), one(3), one(3), one(3), one(3)}, 0, span(9, 99)},
		{"not last", model.Disjunctive,
			[]model.Set{span(0, 18), span(0, 14), span(1, 17), one(2), one(11), one(10)}, 0, span(0, 15)},
		{"a duration ends at the next task", model.Disjunctive,
			[]model.Set{span(0, 2), span(5, 7), span(0, 99), one(4)}, 2, span(0, 7)},
		{"a machine invents no bound", model.Disjunctive, []model.Set{all, all, one(0), one(5), one(5), one(5)}, 0, all},
		{"a long horizon", model.Cumulative,
			[]model.Set{span(0, 3*far), one(1), one(2), one(far), one(2), one(2), one(3)}, 0, span(far+1, 3*far)},
		{"overload of a resource", model.Cumulative,
			[]model.Set{span(0, 3), span(0, 3), span(0, 3), one(2), one(2), one(2), one(2), one(2), one(2), one(2)}, 0, nil},
		{"a demand fits under the capacity", model.Cumulative,
			[]model.Set{span(0, 1), one(2), one(4), one(1), span(0, 9), one(2), one(5)}, 4, span(0, 3)},
		{"a duration ends at a peak", model.Cumulative,
			[]model.Set{span(0, 1), one(6), span(0, 99), one(1), one(2), one(2), one(3)}, 2, span(0, 6)},
		{"the capacity holds the peak", model.Cumulative,
			[]model.Set{span(0, 1), one(2), one(4), one(1), one(3), one(2), all}, 6, span(5, model.Infinity)},
		{"a resource invents no bound", model.Cumulative, []model.Set{all, one(0), one(5), one(5), one(2), one(2), one(3)}, 0, all},
		{"no subtour", model.Circuit, []model.Set{one(1), one(2), all, all, all}, 2, span(3, 4)},
		{"no way back", model.Circuit,
			[]model.Set{span(0, 5), span(0, 5), span(0, 5), span(3, 5), span(3, 5), span(3, 5)}, 0, nil},
		{"the only way in", model.Circuit, []model.Set{span(0, 3), span(0, 2), span(0, 2), span(0, 2)}, 0, one(3)},
	} {
		builder, c := model.NewBuilder(test.name), model.Constraint{Kind: test.kind}
		for _, values := range test.domains {
			c.Vars = append(c.Vars, builder.NewVar(values))
		}
		builder.Post(c)
		m, err := builder.Build()
		if err != nil {
			t.Fatal(err)
		}
		var got model.Set
		if b := newBench(m); b.settle() {
			got = b.Set(c.Vars[test.place])
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v, want %v", test.name, got, test.want)
		}
	}
}
