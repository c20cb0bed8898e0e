package model

import (
	"slices"
	"strconv"
	"strings"
)

// Declaration is a variable or an array of them, under its author's name. A variable that several
// declarations hold takes its name from the first.
type Declaration struct {
	Name   string
	Dims   []Dimension // none for a single variable
	Vars   []Var       // in row-major order
	Enum   []string    // names for the values 1, 2, ..., if they are those of an enum
	Scale  int64       // that of each variable, if they are decimals
	Bool   bool        // the values are false and true
	Set    bool        // its elements are sets: the last dimension lists their possible members, with a boolean for each
	Output bool        // it is part of a printed solution
	// Optional is set if its elements may be absent. The next declaration then has a boolean for each, which is true
	// if it occurs. The value of an absent one means nothing.
	Optional bool
}

// Dimension is one index set of an array.
type Dimension struct {
	Range
	Enum []string // names for the indexes 1, 2, ..., if they are those of an enum
}

// Len counts the indexes.
func (d Dimension) Len() int { return int(max(0, d.Max-d.Min+1)) }

// Label names the index that comes at the given place, counted from 0.
func (d Dimension) Label(place int) string { return enumName(d.Enum, d.Min+int64(place)) }

func enumName(names []string, value int64) string {
	if value >= 1 && value <= int64(len(names)) {
		return names[value-1]
	}
	return formatInt(value)
}

// ElementName names Vars[offset], as in "start[3]".
func (d *Declaration) ElementName(offset int) string {
	if len(d.Dims) == 0 {
		return d.Name
	}
	return d.Name + "[" + strings.Join(d.labels(offset), ",") + "]"
}

// labels names each index of Vars[offset].
func (d *Declaration) labels(offset int) []string {
	labels := make([]string, len(d.Dims))
	for i, dim := range slices.Backward(d.Dims) {
		labels[i] = dim.Label(offset % dim.Len())
		offset /= dim.Len()
	}
	return labels
}

// ValueName writes a value as the author would: by its enum name, as false or true, or as a number.
func (d *Declaration) ValueName(value int64) string {
	if d.Bool && (value == 0 || value == 1) {
		return strconv.FormatBool(value == 1)
	}
	if d.Scale != 0 {
		return Number{value, d.Scale}.String()
	}
	return enumName(d.Enum, value)
}

// find is the inverse of ElementName.
func (d *Declaration) find(name string) (offset int, found bool) {
	rest, ok := strings.CutPrefix(name, d.Name)
	if ok && strings.HasPrefix(rest, "[") && strings.HasSuffix(rest, "]") {
		return d.offsetOf(rest[1 : len(rest)-1])
	}
	return 0, ok && rest == "" && len(d.Dims) == 0
}

// offsetOf takes the text between the brackets.
func (d *Declaration) offsetOf(indexes string) (int, bool) {
	labels := splitOutsideBrackets(indexes)
	if len(labels) != len(d.Dims) {
		return 0, false
	}
	offset := 0
	for i, dim := range d.Dims {
		index, ok := parseValue(dim.Enum, labels[i])
		if !ok || index < dim.Min || index > dim.Max {
			return 0, false
		}
		offset = offset*dim.Len() + int(index-dim.Min)
	}
	return offset, true
}

// splitOutsideBrackets splits at commas, but not at those inside an enum name such as to_enum(E,2).
func splitOutsideBrackets(text string) []string {
	var parts []string
	depth, start := 0, 0
	for i, r := range text {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth--
		case r == ',' && depth == 0:
			parts = append(parts, text[start:i])
			start = i + 1
		}
	}
	return append(parts, text[start:])
}

func parseValue(enum []string, text string) (int64, bool) {
	text = strings.TrimSpace(text)
	if i := slices.Index(enum, text); i >= 0 {
		return int64(i + 1), true
	}
	value, err := strconv.ParseInt(text, 10, 64)
	return value, err == nil && !outOfRange(value)
}
