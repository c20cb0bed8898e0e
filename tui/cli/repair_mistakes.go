package cli

import (
	"fmt"
	"strings"

	"fdtui/engine/ask"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
)

func causeLines(causes []ask.Cause) (lines []string) {
	for _, cause := range causes {
		lines = append(lines, phrase.Cause(cause))
	}
	return lines
}

// mistakeLines begin with the place, in the form that editors follow.
func mistakeLines(words phrase.Book, mistake ask.Mistake) []string {
	at := mistake.Position
	lines := []string{fmt.Sprintf("%s:%d:%d: %s", at.File, at.Line, at.Column, words.Mistake(mistake))}
	switch {
	case mistake.Kind == ask.Edit:
		lines = append(lines, editLines(phrase.Edited(mistake))...)
	case mistake.Text != "" && len(mistake.Calls) == 0:
		lines = append(lines, "    "+excerpt(mistake.Text))
	}
	if len(mistake.Calls) > 0 {
		lines = append(lines, "    "+phrase.Reached(at, mistake.Calls)+", as "+excerpt(mistake.Text))
	}
	return lines
}

// editLines shows an edited line, with the edit underlined.
func editLines(before, edited, after string) (lines []string) {
	const around = 70 // characters of a long line, as of data, on each side
	if runes := []rune(before); len(runes) > around {
		before = "..." + string(runes[len(runes)-around:])
	}
	if runes := []rune(after); len(runes) > around {
		after = string(runes[:around]) + "..."
	}
	for line := range strings.SplitSeq(before+edited+after, "\n") {
		lines = append(lines, "    "+line)
	}
	if len(lines) == 1 {
		indent, width := text.Width(model.Printable(before)), text.Width(model.Printable(edited))
		lines = append(lines, "    "+text.Spaces(indent)+strings.Repeat("^", width))
	}
	return lines
}

// place is a stretch of lines, for scripts.
type place struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	EndLine int    `json:"end_line"`
	Column  int    `json:"column,omitzero"`
}

func jsonPlace(at model.Position) place {
	return place{at.File, at.Line, max(at.Line, at.EndLine), at.Column}
}

func jsonPlaces(positions []model.Position) (places []place) {
	for _, at := range positions {
		places = append(places, jsonPlace(at))
	}
	return places
}

type undefinedCause struct {
	place
	Text string `json:"text"`
}

func jsonCauses(causes []ask.Cause) (written []undefinedCause) {
	for _, cause := range causes {
		written = append(written, undefinedCause{jsonPlace(cause.Position), cause.Text})
	}
	return written
}

type likelyMistake struct {
	Kind ask.MistakeKind `json:"kind"`
	place
	From  string        `json:"from,omitzero"`
	To    string        `json:"to,omitzero"`
	Name  string        `json:"name,omitzero"`
	Bound string        `json:"bound,omitzero"`
	Needs *model.Number `json:"needs,omitzero"`
	Calls []place       `json:"calls,omitzero"`
	Text  string        `json:"text"`
}

func jsonMistake(words phrase.Book, mistake ask.Mistake) likelyMistake {
	written := likelyMistake{
		Kind: mistake.Kind, place: jsonPlace(mistake.Position), Calls: jsonPlaces(mistake.Calls), Text: words.Mistake(mistake),
	}
	switch repair := mistake.Repair; mistake.Kind {
	case ask.Edit:
		written.From, written.To = repair.Edit.From, repair.Edit.To
	case ask.Bound:
		written.Name, written.Bound = repair.Bound.Name, jsonBound(repair.Bound.Bound).Bound
		written.Needs = new(repair.Bound.Number(repair.Bound.To))
	default:
		written.Name = words.Model.SourceName(words.Shares(repair)[0].Source)
	}
	return written
}

type ruleShare struct {
	Name      string `json:"name"`
	Instances int    `json:"instances"`
	Of        int    `json:"of"`
}
