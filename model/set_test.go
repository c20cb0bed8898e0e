package model_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"fdtui/model"
)

func TestSetsAgreeWithTheirValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOf(rapid.Int64Range(-6, 6))
		left, right := values.Draw(t, "left"), values.Draw(t, "right")
		var both, only []int64
		for value := int64(-7); value <= 7; value++ {
			inLeft := slices.Contains(left, value)
			if model.SetOf(left...).Contains(value) != inLeft {
				t.Fatalf("Contains(%d) is wrong", value)
			}
			if inLeft && slices.Contains(right, value) {
				both = append(both, value)
			} else if inLeft {
				only = append(only, value)
			}
		}
		a, b := model.SetOf(left...), model.SetOf(right...)
		if !slices.Equal(a.Intersect(b), model.SetOf(both...)) || !slices.Equal(a.Without(b), model.SetOf(only...)) {
			t.Fatalf("%v and %v give %v and %v", a, b, a.Intersect(b), a.Without(b))
		}
		if a.Size() != uint64(len(both)+len(only)) {
			t.Fatalf("%v has size %d", a, a.Size())
		}
	})
}

func TestSetString(t *testing.T) {
	everything := model.Interval(-model.Infinity, model.Infinity)
	for want, set := range map[string]model.Set{
		"{}":                          model.Interval(2, 1),
		"5":                           model.SetOf(5, 5),
		"{1,3..5}":                    model.SetOf(4, 1, 5, 3),
		"{-infinity..-1,1..infinity}": everything.Without(model.SetOf(0)),
	} {
		if got := set.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
