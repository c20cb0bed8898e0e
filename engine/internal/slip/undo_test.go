package slip

import "testing"

func TestAnUndoingIsTheLeastStretchOfWholeWords(t *testing.T) {
	for _, c := range []struct{ line, was, from, to string }{
		{"due = [10, 2, 14];", "due = [10, 12, 14];", "2", "12"},
		{"a < b", "a <= b", "<", "<="},
		{"x[i] = cost", "x[i] = costs", "cost", "costs"},
		{"f(x[i])", "f(x[i] + 1)", "]", "] + 1"},
		{"größe = 1", "grüße = 1", "größe", "grüße"},
	} {
		head, tail := sharedEnds(c.line, c.was)
		if from, to := c.line[head:len(c.line)-tail], c.was[head:len(c.was)-tail]; from != c.from || to != c.to {
			t.Errorf("%q to %q gives %q to %q", c.line, c.was, from, to)
		}
	}
}
