package handover

import "strings"

// mended rids an output model of the faults that MiniZinc writes into it. Each item has a line to itself.
func mended(outputModel string) string {
	return selfContained(withoutDefault(withoutRepeats(outputModel)))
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
