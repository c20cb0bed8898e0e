package handover

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"fdtui/model/minizinc/internal/outline"
)

// AssignedNames lists what a model or a data file gives values to, by assignment items or by keys.
func (f File) AssignedNames() []string {
	var fields map[string]json.RawMessage
	if f.IsJSON && json.Unmarshal([]byte(f.Text), &fields) == nil {
		return slices.Sorted(maps.Keys(fields))
	}
	var names []string
	for _, assigned := range outline.Items("", f.Text) {
		if assigned.Kind == outline.Assignment {
			names = append(names, assigned.Name)
		}
	}
	return names
}

// only blanks out the assignments to other names. In JSON, MiniZinc passes over unknown keys by itself.
func (f File) only(names map[string]bool) File {
	if f.IsJSON {
		return f
	}
	text := []byte(f.Text)
	for _, assigned := range outline.Items("", f.Text) {
		if names[assigned.Name] {
			continue
		}
		start, end := assigned.Tokens[0].Offset, assigned.Tokens[len(assigned.Tokens)-1].End()
		end += strings.IndexByte(f.Text[end:], ';') + 1
		for i := start; i < end; i++ {
			if text[i] != '\n' {
				text[i] = ' '
			}
		}
	}
	return File{Name: f.Name, Text: string(text)}
}
