package values

import (
	"slices"
	"strings"

	"fdtui/model"
)

// Absent is how MiniZinc writes an optional variable without a value.
const Absent = "<>"

// Array is a declaration as its author thinks of it. Each of its entries is one variable, or for a set a
// boolean for each possible member, or for an optional value a variable and a boolean.
type Array struct {
	*model.Declaration
	// Present is the booleans that say which variables occur, if they are optional.
	Present []model.Var
	model   *model.Model
	// standIns holds the optional variables whose 0 is no value, but how MiniZinc says that they are absent.
	standIns map[model.Var]bool
}

// Arrays lists the declarations of a model. A single variable is an array with one entry and no index.
func Arrays(m *model.Model) (arrays []Array) {
	declarations := m.Declarations()
	for i := range declarations {
		d, last := &declarations[i], len(arrays)-1
		if last >= 0 && arrays[last].Optional && arrays[last].Declaration == &declarations[i-1] {
			arrays[last].Present = d.Vars
		} else if len(d.Vars) > 0 {
			arrays = append(arrays, Array{Declaration: d, model: m})
		}
	}
	if slices.ContainsFunc(arrays, func(a Array) bool { return a.Present != nil }) {
		findStandIns(m, arrays)
	}
	return arrays
}

// findStandIns looks for the constraints "occurs(x) <-> x != 0".
func findStandIns(m *model.Model, arrays []Array) {
	standIns, valueOf := map[model.Var]bool{}, map[model.Var]model.Var{}
	for i, array := range arrays {
		arrays[i].standIns = standIns
		for entry, present := range array.Present {
			valueOf[present] = array.Vars[entry]
		}
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		c := m.Constraint(id)
		if c.Kind != model.LinearNe || c.Reify != model.Iff || c.Const != 0 || len(c.Vars) != 1 {
			continue
		}
		if v, isPresence := valueOf[c.Control]; isPresence && v == c.Vars[0] {
			standIns[v] = true
		}
	}
}

// PartOf returns the set or the optional value that v is a part of, if there is one.
func PartOf(arrays []Array, v model.Var) (array Array, entry int, found bool) {
	for _, array := range arrays {
		if !array.HasParts() || array.model.IsConstant(v) {
			continue
		}
		if at := max(slices.Index(array.Vars, v), slices.Index(array.Present, v)); at >= 0 {
			return array, at / (len(array.Vars) / array.Len()), true
		}
	}
	return Array{}, 0, false
}

// NamedAs returns the array with the enums that another compilation of its model has for its values or members.
func (a Array) NamedAs(other model.Declaration) Array {
	named := *a.Declaration
	switch {
	case a.Set && other.Set && a.Members().Enum == nil:
		named.Dims = slices.Clone(a.Dims)
		named.Dims[len(a.Dims)-1].Enum = other.Dims[len(other.Dims)-1].Enum
	case !a.Set && a.Enum == nil:
		named.Enum = other.Enum
	}
	a.Declaration = &named
	return a
}

// HasParts reports whether an entry is made of several variables.
func (a Array) HasParts() bool { return a.Set || a.Present != nil }

// Indexes returns the index sets of the entries.
func (a Array) Indexes() []model.Dimension {
	if a.Set {
		return a.Dims[:len(a.Dims)-1]
	}
	return a.Dims
}

// Members returns what a set may hold.
func (a Array) Members() model.Dimension { return a.Dims[len(a.Dims)-1] }

// Len counts the entries.
func (a Array) Len() int {
	if a.Set {
		return len(a.Vars) / a.Members().Len()
	}
	return len(a.Vars)
}

// Index writes the indexes of an entry, as in "[Desk,2]", or nothing if there are none.
func (a Array) Index(entry int) string {
	return (&model.Declaration{Dims: a.Indexes()}).ElementName(entry)
}

// Parts returns the variables of an entry.
func (a Array) Parts(entry int) []model.Var {
	switch {
	case a.Set:
		size := a.Members().Len()
		return a.Vars[entry*size:][:size]
	case a.Present != nil:
		return []model.Var{a.Vars[entry], a.Present[entry]}
	}
	return a.Vars[entry:][:1]
}

// IsAbsent reports whether an entry is known to have no value.
func (a Array) IsAbsent(r Reading, entry int) bool {
	if a.Present == nil || a.Set {
		return false
	}
	v := a.Vars[entry]
	return r.Bounds(a.Present[entry]).Max == 0 || a.standIns[v] && r.Bounds(v) == model.Range{}
}

// OptionName writes a value that an entry can be given. It is empty for the 0 that only stands in for an absent value.
func (a Array) OptionName(entry int, value int64) string {
	v, name := a.Vars[entry], a.ValueName(value)
	if a.Enum == nil && !a.Bool {
		name = a.model.ValueName(v, value)
	}
	if value == 0 && a.standIns[v] {
		return ""
	}
	return name
}

// IsFixed reports whether nothing about an entry is open.
func (a Array) IsFixed(r Reading, entry int) bool {
	isOpen := func(v model.Var) bool { return r.Size(v) != 1 }
	return a.IsAbsent(r, entry) || !slices.ContainsFunc(a.Parts(entry), isOpen)
}

// CountFixed counts the entries that are fixed.
func (a Array) CountFixed(r Reading) (count int) {
	if !a.HasParts() {
		for _, v := range a.Vars {
			if r.Size(v) == 1 {
				count++
			}
		}
		return count
	}
	for entry := range a.Len() {
		if a.IsFixed(r, entry) {
			count++
		}
	}
	return count
}

// Changed reports whether any part of an entry has just changed.
func (a Array) Changed(r Reading, entry int) bool {
	return slices.ContainsFunc(a.Parts(entry), r.Changed)
}

// mostRanges is more than fits on any line.
const mostRanges = 100

// Text writes what an entry can be: "3..5", "1..5 or <>", "{Plum}", or "{Plum} + any of {Fig,Pear}".
func (a Array) Text(r Reading, entry int) string {
	if a.Set {
		return a.setText(r, entry)
	}
	if a.IsAbsent(r, entry) {
		return Absent
	}
	domain := r.Domain(a.Vars[entry])
	if a.standIns[a.Vars[entry]] {
		domain = domain.Without(model.SetOf(0))
	}
	text := a.model.SetName(a.Vars[entry], domain[:min(len(domain), mostRanges)])
	if len(domain) == 1 && domain[0] == (model.Range{Min: -model.Infinity, Max: model.Infinity}) {
		text = "any integer"
	} else if domain.Size() == 1 {
		// A constant, or a variable of another array, does not know this one's type.
		text = a.ValueName(domain[0].Min)
	}
	if a.Present != nil && r.Bounds(a.Present[entry]).Min == 0 {
		text += " or " + Absent
	}
	return text
}

func (a Array) setText(r Reading, entry int) string {
	var sure, open []int64
	for place, v := range a.Parts(entry) {
		switch bounds := r.Bounds(v); {
		case bounds.Min == 1:
			sure = append(sure, int64(place))
		case bounds.Max == 1:
			open = append(open, int64(place))
		}
	}
	switch {
	case len(open) == 0:
		return a.memberList(sure)
	case len(sure) == 0:
		return "any of " + a.memberList(open)
	}
	return a.memberList(sure) + " + any of " + a.memberList(open)
}

// memberList writes three or more neighbours as a range.
func (a Array) memberList(places []int64) string {
	var words []string
	for _, run := range model.SetOf(places...) {
		first, last := a.Members().Label(int(run.Min)), a.Members().Label(int(run.Max))
		switch run.Max - run.Min {
		case 0:
			words = append(words, first)
		case 1:
			words = append(words, first, last)
		default:
			words = append(words, first+".."+last)
		}
	}
	return "{" + strings.Join(words, ",") + "}"
}
