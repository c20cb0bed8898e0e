package model_test

import (
	"strings"
	"testing"

	"fdtui/model"
)

func TestErrorText(t *testing.T) {
	at := func(column, end int) model.Position {
		return model.Position{File: "m.mzn", Line: 2, Column: column, EndLine: 2, EndColumn: end}
	}
	for want, fault := range map[string]model.Error{
		"bad":                                {Message: "bad"},
		"m.mzn: bad":                         {Message: "bad", Position: model.Position{File: "m.mzn"}},
		"m.mzn:2:3: bad\n  a name\n    ^^^^": {Message: "bad", Position: at(3, 6), Excerpt: "a\tname"},
		"m.mzn:2:3: bad\n  日本x\n      ^":     {Message: "bad", Position: at(3, 3), Excerpt: "日本x"},
		"m.mzn:2:9: bad\n  end\n     ^":      {Message: "bad", Position: at(9, 9), Excerpt: "end"},
		"m.mzn:2:1: ?[2J\n  ?x?\n  ^":        {Message: "\x1b[2J", Position: at(1, 1), Excerpt: "\ax\u202e"},
	} {
		if got := fault.Error(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestErrorCutsALongLineRoundTheFault(t *testing.T) {
	padding := strings.Repeat("1,", 5000)
	fault := model.Error{Position: model.Position{File: "m", Line: 1, Column: len(padding) + 1}, Excerpt: padding + "?" + padding}
	lines := strings.Split(fault.Error(), "\n")
	if len(lines[1]) > 140 || strings.Index(lines[1], "?") != strings.Index(lines[2], "^") {
		t.Errorf("got\n%s", fault.Error())
	}
}
