package handover

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"fdtui/model"
)

// mended rids an output model of the faults that MiniZinc writes into it. Each item has a line to itself.
func mended(outputModel string) string {
	// MiniZinc 2.10 gives an empty output item a type that it cannot read back.
	outputModel = strings.ReplaceAll(outputModel, "array [int] of bot: ", "array [int] of string: ")
	return selfContained(withEnums(withoutDefault(withoutRepeats(outputModel))))
}

// memberNames matches the item that lists the members of an enum.
var memberNames = regexp.MustCompile(`(?m)^array \[(1\.\.\d+)\] of string: _enum_to_string_0_(\w+) = `)

// withEnums declares each enum that only the types of functions still name, which MiniZinc 2.10 leaves out.
func withEnums(outputModel string) string {
	for _, match := range memberNames.FindAllStringSubmatch(outputModel, -1) {
		members, name := match[1], match[2]
		isDeclared := regexp.MustCompile(`(?m)^(set of int: |enum )` + name + `\b`).MatchString(outputModel)
		if !isDeclared && strings.Contains(outputModel, " "+name+": ") {
			outputModel += "\nset of int: " + name + " = " + members + ";\n"
		}
	}
	return outputModel
}

// withoutRepeats drops the second copy of a function, which MiniZinc 2.6 writes for an array of enum members.
func withoutRepeats(outputModel string) string {
	var kept strings.Builder
	seen := map[string]bool{}
	for line := range strings.Lines(outputModel) {
		if !seen[line] {
			kept.WriteString(line)
		}
		if strings.HasPrefix(line, "function ") {
			seen[line] = true
		}
	}
	return kept.String()
}

// selfContained mends an output model of MiniZinc 2.6, which can tell whether an optional variable occurs by
// a call of int_ne, and leaves that undefined for fixed values.
func selfContained(outputModel string) string {
	if !strings.Contains(outputModel, "= int_ne(") || strings.Contains(outputModel, ": int_ne(") {
		return outputModel
	}
	return outputModel + "\nfunction bool: int_ne(int: x, int: y) = x != y;\n"
}

// withoutDefault empties the section "default". It is part of itemSection, and MiniZinc 2.6 would evaluate it twice,
// with all that it traces.
func withoutDefault(outputModel string) string {
	const label = `"\"default\": ",showJSON(`
	before, after, found := strings.Cut(outputModel, label)
	line, _, _ := strings.Cut(after, "\n")
	end := closingBracket(line)
	if !found || end < 0 {
		return outputModel
	}
	return before + label + `""` + after[end:]
}

// reshaping matches the item that gives a flat array of the FlatZinc its author's name and index sets.
var reshaping = regexp.MustCompile(`(?m)^array \[.*\] of \w+: (\S+) = (?:array\dd\((.*),)?(X_INTRODUCED_\d+_)\)?;$`)

// RawDeclarations returns those of the model, under the author's names as far as the output model tells them. From
// MiniZinc 2.7.8 on, only an array that is flat and starts at 1 keeps its name in the FlatZinc.
func (r *Result) RawDeclarations() []model.Declaration {
	declarations := slices.Clone(r.Model.Declarations())
	for _, match := range reshaping.FindAllStringSubmatch(r.printing.outputModel, -1) {
		i := slices.IndexFunc(declarations, func(d model.Declaration) bool { return d.Name == match[3] })
		if i < 0 || strings.HasPrefix(match[1], "X_INTRODUCED_") {
			continue
		}
		declarations[i].Name = match[1]
		if dims, cells := parseIndexSets(match[2]); cells == len(declarations[i].Vars) {
			declarations[i].Dims = dims
		}
	}
	return declarations
}

// parseIndexSets counts -1 cells unless each index set is a range of numbers.
func parseIndexSets(text string) (dims []model.Dimension, cells int) {
	cells = 1
	for indexSet := range strings.SplitSeq(text, ",") {
		var dim model.Dimension
		if _, err := fmt.Sscanf(indexSet, "%d..%d", &dim.Min, &dim.Max); err != nil {
			return nil, -1
		}
		dims, cells = append(dims, dim), cells*dim.Len()
	}
	return dims, cells
}
