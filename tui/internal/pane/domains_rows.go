package pane

import (
	"slices"

	"fdtui/model"
	"fdtui/tui/internal/values"
)

// domainRow is a row of the domains: an array's heading, one of its entries, a part of an entry that is a set or
// is optional, or a variable that flattening introduced.
type domainRow struct {
	array, entry, part int32
	// v is the variable that the row selects.
	v model.Var
}

// none stands for the entry of a heading, the part of a whole entry, and the array of an introduced variable.
const none = -1

func (r domainRow) isHeading() bool { return r.array != none && r.entry == none }

// fold names something that can be folded: an array, or with an entry one set or optional value.
type fold struct {
	array string
	entry int32
}

// domainRows is the rows of the domains, as folded.
type domainRows struct {
	of             *model.Model
	withIntroduced bool
	arrays         []values.Array
	isOpen         map[fold]bool
	all            []domainRow
	// rowOf gives the row that shows a variable, which is a heading if it is folded away, or none.
	rowOf []int32
}

// Arrays start folded if they would take more than mostOpenRows, and several are longer than longestShort.
const (
	mostOpenRows = 40
	longestShort = 6
)

func (d *domainRows) adopt(m *model.Model) {
	d.of, d.arrays = m, values.Arrays(m)
	if d.isOpen != nil {
		return
	}
	d.isOpen = map[fold]bool{}
	total, count := 0, 0
	for _, array := range d.arrays {
		total += array.Len()
		if array.Len() > longestShort {
			count++
		}
	}
	// Several long arrays are better seen as a list of their names.
	isCrowded := total > mostOpenRows && count > 1
	for _, array := range d.arrays {
		d.isOpen[fold{array.Name, none}] = !isCrowded
	}
}

func (d *domainRows) lay(introduced []model.Var) {
	d.all, d.rowOf = d.all[:0], slices.Repeat([]int32{none}, d.of.NumVars())
	for i, array := range d.arrays {
		if len(array.Indexes()) > 0 {
			d.all = append(d.all, domainRow{int32(i), none, none, array.Vars[0]})
		}
		isOpen := len(array.Indexes()) == 0 || d.isOpen[fold{array.Name, none}]
		for entry := range int32(array.Len()) {
			d.layEntry(int32(i), entry, isOpen)
		}
	}
	for _, v := range introduced {
		d.all = append(d.all, domainRow{none, none, none, v})
		d.shownByLastRow(v)
	}
}

func (d *domainRows) layEntry(array, entry int32, isShown bool) {
	a := d.arrays[array]
	parts := a.Parts(int(entry))
	if isShown {
		d.all = append(d.all, domainRow{array, entry, none, parts[0]})
	}
	showsParts := isShown && a.HasParts() && d.isOpen[fold{a.Name, entry}]
	for part, v := range parts {
		// An optional variable's value is its entry's own row.
		if showsParts && (a.Set || part > 0) {
			d.all = append(d.all, domainRow{array, entry, int32(part), v})
		}
		d.shownByLastRow(v)
	}
}

func (d *domainRows) shownByLastRow(v model.Var) {
	if d.rowOf[v] == none && !d.of.IsConstant(v) {
		d.rowOf[v] = int32(len(d.all) - 1)
	}
}

// foldAt returns what a row opens and closes, or false if it holds nothing.
func (d *domainRows) foldAt(r domainRow) (fold, bool) {
	if r.array == none || r.part != none {
		return fold{}, false
	}
	array := d.arrays[r.array]
	return fold{array.Name, r.entry}, r.isHeading() || array.HasParts()
}

// parent returns the row that holds another, or that row itself if none does.
func (d *domainRows) parent(row int) int {
	r := d.all[row]
	if r.array == none || r.part == none && len(d.arrays[r.array].Indexes()) == 0 {
		return row
	}
	for !d.all[row].isHeading() && (r.part == none || d.all[row].part != none) {
		row--
	}
	return row
}

// hides reports whether v is shown only by a row that is folded over it.
func (d *domainRows) hides(v model.Var) bool {
	if d.rowOf[v] == none {
		return false
	}
	r := d.all[d.rowOf[v]]
	return r.isHeading() || r.v != v
}
