package domain

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"fdtui/model"
)

// TestStoreAgainstSets narrows and restores two variables at random, beside plain sets that do the same.
func TestStoreAgainstSets(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := model.NewBuilder("store")
		reach := rapid.SampledFrom([]int64{150, 1 << 40, model.Infinity}).Draw(t, "reach")
		x, y := b.Int("x", -reach, reach), b.Int("y", -reach, reach)
		m, _ := b.Build()
		d, _ := New(m)
		d.Install(NewWatches(0))
		window := model.Interval(-150, 150)
		d.KeepSet(x, window)
		d.KeepSet(y, window)
		sets := [2]model.Set{window, window}
		marks, saved := []Mark{d.Mark()}, [][2]model.Set{sets}
		number := rapid.Int64Range(-160, 160)
		for range 60 {
			v, value := Var(rapid.IntRange(0, 1).Draw(t, "variable")), number.Draw(t, "value")
			consistent, want := narrowAtRandom(t, d, v, value, sets[v], sets[1-v])
			if consistent != (len(want) > 0) {
				t.Fatalf("reported %v for the domain %v", consistent, want)
			}
			if sets[v] = want; !consistent || rapid.IntRange(0, 9).Draw(t, "undo") == 0 {
				back := rapid.IntRange(0, len(marks)-1).Draw(t, "back")
				d.Undo(marks[back])
				sets, marks, saved = saved[back], marks[:back+1], saved[:back+1]
			} else if rapid.Bool().Draw(t, "mark") {
				marks, saved = append(marks, d.Mark()), append(saved, sets)
			}
			checkReadings(t, d, v, sets[v], number.Draw(t, "probe"))
			if overlap := len(sets[x].Intersect(shifted(sets[y], value))) > 0; d.Overlap(x, y, value) != overlap {
				t.Fatalf("Overlap of %v and %v + %d is not %v", sets[x], sets[y], value, overlap)
			}
		}
	})
}

func shifted(set model.Set, by int64) (moved model.Set) {
	for _, r := range set {
		moved = append(moved, model.Range{Min: r.Min + by, Max: r.Max + by})
	}
	return moved
}

func narrowAtRandom(t *rapid.T, d *Store, v Var, value int64, own, other model.Set) (bool, model.Set) {
	switch rapid.IntRange(0, 9).Draw(t, "operation") {
	case 0:
		return d.AtLeast(v, value-100), own.Intersect(model.Interval(value-100, Infinity))
	case 1:
		return d.AtMost(v, value+100), own.Intersect(model.Interval(-Infinity, value+100))
	case 2:
		return d.Fix(v, value), own.Intersect(model.SetOf(value))
	case 3:
		end := value + rapid.Int64Range(-1, 130).Draw(t, "length")
		return d.RemoveRange(v, value, end), own.Without(model.Interval(value, end))
	case 4:
		return d.KeepShifted(v, 1-v, value/8), own.Intersect(shifted(other, value/8))
	case 5, 6:
		keep, want := rapid.Uint64().Draw(t, "keep"), own
		for bit := range int64(64) {
			if keep>>bit&1 == 0 {
				want = want.Without(model.SetOf(value + bit))
			}
		}
		return d.KeepBits(v, value, keep), want
	}
	return d.Remove(v, value), own.Without(model.SetOf(value))
}

func checkReadings(t *rapid.T, d *Store, v Var, want model.Set, probe int64) {
	if !slices.Equal(d.Set(v), want) || d.Size(v) != want.Size() || d.Contains(v, probe) != want.Contains(probe) {
		t.Fatalf("domain %v of size %d, want %v", d.Set(v), d.Size(v), want)
	}
	for bit := range int64(64) {
		if d.Bits(v, probe)>>bit&1 == 1 != want.Contains(probe+bit) {
			t.Fatalf("Bits from %d of %v is wrong at %d", probe, want, bit)
		}
	}
	if above := want.Intersect(model.Interval(probe, Infinity)); len(above) > 0 && d.Next(v, probe) != above[0].Min {
		t.Fatalf("Next(%d) of %v is %d", probe, want, d.Next(v, probe))
	}
	if below := want.Intersect(model.Interval(-Infinity, probe)); len(below) > 0 && d.Previous(v, probe) != below[len(below)-1].Max {
		t.Fatalf("Previous(%d) of %v is %d", probe, want, d.Previous(v, probe))
	}
}

func TestWideDomainsTakeNoBits(t *testing.T) {
	b := model.NewBuilder("wide")
	sparse, free := b.NewVar(model.SetOf(-2e9, 0, 2e9)), b.Int("free", -Infinity, Infinity)
	m, _ := b.Build()
	d, _ := New(m)
	if d.Remove(free, 7); len(d.cells) > 1 || d.Size(sparse) != 3 || d.Contains(free, 7) {
		t.Errorf("%d cells for the domains %v and %v", len(d.cells), d.Set(sparse), d.Set(free))
	}
}
