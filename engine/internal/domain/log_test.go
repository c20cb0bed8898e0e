package domain

import (
	"testing"

	"fdtui/model"
)

func TestAWideVariableWithManyHolesKnowsWhichChangeMadeEach(t *testing.T) {
	b := model.NewBuilder("holes")
	x := b.Int("x", 0, 4*widestHoleIndex)
	m, _ := b.Build()
	d, _ := New(m)
	d.Install(NewWatches(0))
	d.StartLog()
	madeBy := map[int64]ChangeID{}
	remove := func(first, last, step int64) {
		for v := first; v <= last; v += step {
			madeBy[v] = ChangeID(len(d.Logged))
			d.Remove(x, v)
		}
	}
	check := func() {
		t.Helper()
		for v, want := range madeBy {
			if got := d.Find(Atom{x, NotEqual, v}); got != want {
				t.Fatalf("%d went by change %d, not %d", v, want, got)
			}
		}
	}
	remove(1, 3*mostUnindexed, 2)
	mark := d.Mark()
	remove(5001, 6000, 2)
	if check(); !d.histories[x].hasHoleIndex {
		t.Fatal("there is no index")
	}
	d.Undo(mark)
	for v := int64(5001); v <= 6000; v++ {
		madeBy[v] = ChangeID(len(d.Logged)) + ChangeID(v-5001)
	}
	d.RemoveRange(x, 5001, 6000)
	check()
}
