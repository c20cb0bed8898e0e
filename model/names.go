package model

import (
	"strconv"
	"strings"
)

// introducedPrefix cannot begin a MiniZinc name, so an introduced variable never shadows the author's.
const introducedPrefix = "$"

// VarName returns the author's name for v, such as "start[3]". A constant is named by its value, and an
// introduced variable by its number, as in "$17".
func (m *Model) VarName(v Var) string {
	switch stored := m.variables[v]; {
	case stored.isConstant:
		return formatInt(stored.bounds.Min)
	case stored.declaration == 0:
		return introducedPrefix + strconv.Itoa(int(v))
	default:
		return m.declarations[stored.declaration-1].ElementName(int(stored.offset))
	}
}

// FindVar returns the variable with the given name, or that of an array element that is an alias for it.
func (m *Model) FindVar(name string) (Var, bool) {
	name = strings.TrimSpace(name)
	if digits, ok := strings.CutPrefix(name, introducedPrefix); ok {
		v, err := strconv.Atoi(digits)
		return Var(v), err == nil && v >= 0 && v < len(m.variables) && m.IsIntroduced(Var(v))
	}
	for i := range m.declarations {
		if offset, ok := m.declarations[i].find(name); ok {
			return m.declarations[i].Vars[offset], true
		}
	}
	return 0, false
}

// typeOf returns a declaration that knows how the values of v are written.
func (m *Model) typeOf(v Var) *Declaration {
	if stored := m.variables[v]; stored.declaration != 0 {
		return &m.declarations[stored.declaration-1]
	}
	return &Declaration{Bool: m.variables[v].isBool, Scale: m.Scale(v)}
}

// ValueName writes a value of v as its author would: by its enum name, as false or true, or as a number.
func (m *Model) ValueName(v Var, value int64) string { return m.typeOf(v).ValueName(value) }

// SetName writes a set of values of v, as in "Mon..Wed" or "{1,3..5}".
func (m *Model) SetName(v Var, values Set) string { return values.format(m.typeOf(v).ValueName) }

// FindValue is the inverse of ValueName. It takes plain numbers too, and the names of the model's constants.
func (m *Model) FindValue(v Var, text string) (int64, bool) {
	below, above, ok := m.Neighbours(v, text)
	return below, ok && below == above
}

func (m *Model) findInteger(v Var, text string) (int64, bool) {
	if m.IsBool(v) {
		switch strings.TrimSpace(text) {
		case "false":
			return 0, true
		case "true":
			return 1, true
		}
	}
	if value, ok := parseValue(m.typeOf(v).Enum, text); ok {
		return value, true
	}
	return m.findConstant(text)
}

// ConstraintName returns a name that no other constraint has: "deadline", "capacity, t=3" or
// "jobs.mzn:14, i=3", followed by " #2" where one piece of source gave rise to several constraints.
func (m *Model) ConstraintName(id ConstraintID) string {
	m.partsOnce.Do(m.numberParts)
	if part := m.parts[id]; part != 0 {
		return m.sharedName(id) + " #" + strconv.Itoa(int(part))
	}
	return m.sharedName(id)
}

func (m *Model) sharedName(id ConstraintID) string {
	origin := m.Origin(id)
	name := m.Source(origin.Source).Name
	switch {
	case name == "" && origin.Position.Line == 0:
		return "c" + strconv.Itoa(int(id)+1)
	case name == "":
		return origin.String()
	case origin.Indices != "":
		return name + ", " + origin.Indices
	}
	return name
}

func (m *Model) numberParts() {
	m.parts = make([]int32, len(m.constraints))
	latest := make(map[string]int, len(m.constraints))
	for id := range m.constraints {
		name := m.sharedName(ConstraintID(id))
		if previous, shared := latest[name]; shared {
			m.parts[previous] = max(m.parts[previous], 1)
			m.parts[id] = m.parts[previous] + 1
		}
		latest[name] = id
	}
}
