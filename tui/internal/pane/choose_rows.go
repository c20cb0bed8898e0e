package pane

import (
	"strings"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/lookahead"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/values"
)

// option is a value of a variable, a member of a set, or the absence of an optional value.
type option struct {
	engine.Decision
	label string
}

// optionList is the options of a row. A heading has none, and nor has a number that is chosen by its range.
type optionList struct {
	options []option
	// widest is the cells for the longest label, and for the brackets around its count if the labels are numbers.
	widest     int
	areNumbers bool
}

// optionRows is the rows of Choose, and how their options flow into lines.
type optionRows struct {
	domainRows
	// menus keeps those of the rows near the window.
	menus            map[int]optionList
	width, nameWidth int
	// countWidth only grows, so that a choice moves no column.
	countWidth int
	// widestOption is the longest name in any enum.
	widestOption int
}

const (
	// mostListed is the most numbers that are listed one by one. Names always are.
	mostListed   = 16
	leastColumns = 5
	// mostMenus is many screenfuls.
	mostMenus = 2000
	// cellMarks is the cells of an option besides its name and count: the cursor, the mark, and a space after it and the name.
	cellMarks = 4
)

func (o *optionRows) menu(row int) optionList {
	if found, isKnown := o.menus[row]; isKnown {
		return found
	}
	if o.menus == nil || len(o.menus) > mostMenus {
		o.menus = map[int]optionList{}
	}
	made := optionList{options: o.optionsOf(o.all[row])}
	for _, each := range made.options {
		made.widest = max(made.widest, text.Width(each.label))
	}
	if len(made.options) > 0 && strings.IndexAny(made.options[0].label, "-0123456789") == 0 {
		made.widest, made.areNumbers = made.widest+len("()"), true
	}
	o.menus[row] = made
	return made
}

func (o *optionRows) optionsOf(row domainRow) (options []option) {
	m := o.of
	switch {
	case row.isHeading():
		return nil
	case row.array == none:
		return listed(m, row.v, false, func(value int64) string { return m.ValueName(row.v, value) })
	}
	array, entry := o.arrays[row.array], int(row.entry)
	if array.Set {
		for place, v := range array.Parts(entry) {
			if m.Bounds(v).Max == 1 {
				options = append(options, option{engine.Decision{Var: v, Value: 1}, array.Members().Label(place)})
			}
		}
		return options
	}
	options = listed(m, row.v, array.Enum != nil, func(value int64) string { return array.OptionName(entry, value) })
	if array.Present != nil && len(options) > 0 && m.Bounds(array.Present[entry]).Min == 0 {
		options = append(options, option{engine.Decision{Var: array.Present[entry]}, values.Absent})
	}
	return options
}

// listed leaves out the values without a name.
func listed(m *model.Model, v model.Var, areNames bool, name func(int64) string) (options []option) {
	domain := m.Domain(v)
	if domain.Size() > mostListed && (!areNames || !values.IsBounded(m.Bounds(v))) {
		return nil
	}
	for _, r := range domain {
		for value := r.Min; value <= r.Max; value++ {
			if label := name(value); label != "" {
				options = append(options, option{engine.Decision{Var: v, Value: value}, label})
			}
		}
	}
	return options
}

// cellWidth leaves room for a count whether or not that is known, so that nothing moves as the answers come in.
func (o *optionRows) cellWidth(row int) int {
	room, own := o.width-o.nameWidth, o.menu(row).widest+cellMarks+o.countWidth
	// A wide screen has room for one grid, with a number in half a cell.
	if half := (o.widestOption + cellMarks + o.countWidth + 1) / 2; room/(2*half) >= leastColumns && o.widestOption > 0 {
		own = (own + half - 1) / half * half
	}
	return max(1, min(own, room))
}

// across counts the options on a line.
func (o *optionRows) across(row int) int { return max(1, (o.width-o.nameWidth)/o.cellWidth(row)) }

func (o *optionRows) linesOf(row int) int {
	return max(1, (len(o.menu(row).options)+o.across(row)-1)/o.across(row))
}

// linesAfter returns the line that many further down, or up, or else the last that there is.
func (o *optionRows) linesAfter(line spot, count int) spot {
	for line.within += count; line.within < 0 && line.row > 0; line.within += o.linesOf(line.row) {
		line.row--
	}
	for ; line.within >= o.linesOf(line.row) && line.row < len(o.all)-1; line.row++ {
		line.within -= o.linesOf(line.row)
	}
	return spot{line.row, max(0, min(line.within, o.linesOf(line.row)-1))}
}

// optionState is what an option is to the choices so far.
type optionState uint8

const (
	unknown optionState = iota
	open
	chosen
	forced
	ruledOut
	dead
)

func (p *Choose) stateOf(o option) optionState {
	if p.Model().IsConstant(o.Var) {
		return forced
	}
	own, status := p.ChoicesOn(o.Var), p.Ahead.Status(o.Var, o.Value)
	isOnly := len(own) > 0 && own[len(own)-1].Relation == engine.Equal
	for _, d := range own {
		// A set's member has no other option in its row that would show that it has been left out.
		if d == o.Decision {
			return chosen
		} else if !d.Allowed().Contains(o.Value) && status != lookahead.Dead && (!isOnly || p.isMember(o)) {
			return ruledOut
		}
	}
	switch {
	case status == lookahead.Dead:
		return dead
	case status == lookahead.Unknown:
		return unknown
	case !isOnly && p.LeftBy(o.Var, own).Size() == 1 && !p.mayBeAbsent(o):
		return forced
	}
	return open
}

// presenceOf returns the boolean that says whether the variable of an option occurs, if that is optional.
func (p *Choose) presenceOf(o option) (model.Var, bool) {
	if p.rowOf[o.Var] == none {
		return 0, false
	}
	row := p.all[p.rowOf[o.Var]]
	if row.array == none || row.isHeading() || row.v != o.Var || p.arrays[row.array].Set || p.arrays[row.array].Present == nil {
		return 0, false
	}
	present := p.arrays[row.array].Present[row.entry]
	return present, !p.Model().IsConstant(present)
}

func (p *Choose) mayBeAbsent(o option) bool {
	present, isOptional := p.presenceOf(o)
	return isOptional && p.LeftBy(present, p.ChoicesOn(present)).Contains(0)
}

func (p *Choose) isMember(o option) bool {
	row := p.all[p.rowOf[o.Var]]
	return row.array != none && p.arrays[row.array].Set
}
