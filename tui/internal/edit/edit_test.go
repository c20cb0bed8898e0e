package edit

import (
	"slices"
	"testing"

	"fdtui/model"
)

func withText(t *testing.T, text string) *model.Model {
	t.Helper()
	b := model.NewBuilder("m")
	b.AddFile("m.mzn", text)
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestBetween(t *testing.T) {
	for _, c := range []struct {
		before, after string
		want          Edit
	}{
		{"a;\nb;", "a;\nc;\nb;", Edit{{Added, "m.mzn", 2, "c;", ""}}},
		{"a;\nb;", "a;\nc;", Edit{{Changed, "m.mzn", 2, "c;", "b;"}}},
		{"a;\nb;\nc;", "a;\nc;", Edit{{Removed, "m.mzn", 2, "b;", ""}}},
		{"a;\nb;", "a;\n% b;", Edit{{Removed, "m.mzn", 2, "b;", ""}}},
		{"a;\nb;", "% why\nb;  % moved\n\n  a;", nil},
		{"x;\na;\nb;\nx;", "x;\na;\nx;\nb;\nx;", Edit{{Added, "m.mzn", 3, "x;", ""}}},
		{"a;\nb;\nc;", "b;\nc;\nd;", Edit{{Changed, "m.mzn", 3, "d;", ""}}},
		{`s = "5% up";`, `s = "5% down"; % so`, Edit{{Changed, "m.mzn", 1, `s = "5% down";`, `s = "5% up";`}}},
	} {
		if got := Between(withText(t, c.before), withText(t, c.after)); !slices.Equal(got, c.want) {
			t.Errorf("from %q to %q: got %v, want %v", c.before, c.after, got, c.want)
		}
	}
}
