package pane

import (
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/lookahead"
	"fdtui/tui/internal/workspace"
)

// Choose is labelling without dead ends. It lists the options of each variable with what the lookahead knows of them,
// and says of the one under the cursor why it is dead, or what it costs.
type Choose struct {
	*workspace.Workspace
	optionRows
	// cursor is a row and one of its options, and top a row and one of its lines.
	cursor, top spot
	height      int
	serial      int
	// shown holds the row and the line for each line that was last drawn.
	shown []spot
	// isStopped keeps the lookahead from working until the next key.
	isStopped bool
}

// spot is a row, and a place within it.
type spot struct{ row, within int }

func (s spot) isBefore(other spot) bool {
	return s.row < other.row || s.row == other.row && s.within < other.within
}

// NewChoose returns the pane for the open model.
func NewChoose(w *workspace.Workspace) *Choose { return &Choose{Workspace: w, serial: -1} }

// follow keeps the rows in step with the model, and the cursor on the selection.
func (p *Choose) follow() {
	if p.of != p.Model() {
		isFirst := p.of == nil
		p.adopt(p.Model())
		if isFirst {
			p.unfoldFirst()
		}
		p.relay()
		if isFirst && len(p.all) > 1 && p.all[0].isHeading() && !p.all[1].isHeading() && p.all[1].array == 0 {
			p.cursor.row = 1
		}
	}
	if p.serial != p.Serial && p.Selected == workspace.AVariable && p.rowOf[p.Var] != none && p.selected() != p.Var {
		if row := p.all[p.rowOf[p.Var]]; row.isHeading() {
			p.isOpen[fold{p.arrays[row.array].Name, none}] = true
			p.relay()
		}
		row := int(p.rowOf[p.Var])
		isOwn := func(o option) bool { return o.Var == p.Var }
		p.cursor = spot{row, max(0, slices.IndexFunc(p.menu(row).options, isOwn))}
	}
	p.serial = p.Serial
}

// unfoldFirst opens the first arrays for as long as the names of the others stay near, so that there is something to choose.
func (p *Choose) unfoldFirst() {
	rows := 0
	for _, array := range p.arrays {
		if rows += array.Len(); rows <= mostOpenRows {
			p.isOpen[fold{array.Name, none}] = true
		}
	}
}

func (p *Choose) relay() {
	// A model without names of its own has nothing else to choose.
	var introduced []model.Var
	if len(p.Index().Named) == 0 {
		introduced = p.Index().All
	}
	p.lay(introduced)
	p.menus, p.widestOption = nil, 0
	for _, array := range p.arrays {
		if p.widestOption = max(p.widestOption, longestName(array.Enum)); array.Set {
			p.widestOption = max(p.widestOption, longestName(array.Members().Enum))
		}
	}
	p.cursor.row, p.top.row = max(0, min(p.cursor.row, len(p.all)-1)), max(0, min(p.top.row, len(p.all)-1))
	if len(p.all) > 0 {
		p.cursor.within = max(0, min(p.cursor.within, len(p.menu(p.cursor.row).options)-1))
	}
}

// option returns the option under the cursor, unless that is on a heading or a range.
func (p *Choose) option() (option, bool) {
	if len(p.all) == 0 || len(p.menu(p.cursor.row).options) == 0 {
		return option{}, false
	}
	return p.menu(p.cursor.row).options[p.cursor.within], true
}

func (p *Choose) selected() model.Var {
	if o, isOption := p.option(); isOption {
		return o.Var
	}
	return p.all[p.cursor.row].v
}

// Focus makes the variable under the cursor the selection.
func (p *Choose) Focus() {
	if p.of == nil && p.Exploration.Node().Depth() == 0 && p.Log.Fresh <= 1 && p.History().Latest() == nil {
		p.Say("The arrows move, enter chooses, and a makes a number the aim.")
	}
	p.follow()
	p.selectCursor()
}

func (p *Choose) selectCursor() {
	if len(p.all) > 0 {
		p.SelectVar(p.selected())
		p.serial = p.Serial
	}
}

// Key implements workspace.View.
func (p *Choose) Key(msg tea.KeyMsg) bool {
	p.follow()
	if p.isStopped = key.Matches(msg, p.KeyMap.Back) && (p.isStopped || p.Ahead.IsWorking()); p.isStopped {
		wasWorking := p.Ahead.IsWorking()
		p.Ahead.Interrupt()
		return wasWorking
	}
	if len(p.all) == 0 {
		return false
	}
	k, row := p.KeyMap, p.all[p.cursor.row]
	o, isOption := p.option()
	switch {
	case row.isHeading() && key.Matches(msg, k.Enter, k.Left, k.Right), key.Matches(msg, k.Fold):
		p.toggleFold()
	case p.move(msg):
	case key.Matches(msg, k.Why) && p.Ahead.Total().IsNone():
		Explain(p.Workspace)
	case row.isHeading():
		return key.Matches(msg, k.Exclude, k.AtMost, k.AtLeast, k.Another, k.Why)
	case key.Matches(msg, k.Another):
		p.turnAim()
	case isOption && key.Matches(msg, k.Enter):
		p.pick(o)
	case isOption && key.Matches(msg, k.Exclude):
		p.ruleOut(o)
	case isOption && key.Matches(msg, k.Why):
		p.askWhy(o)
	case isOption && key.Matches(msg, k.AtMost, k.AtLeast):
		p.bound(o, key.Matches(msg, k.AtMost))
	case key.Matches(msg, k.Enter, k.Exclude, k.AtMost, k.AtLeast):
		p.Open(NewRangeChooser(p.Workspace, row.v, map[string]string{"<": "<= ", ">": ">= ", "!": "!= "}[msg.String()]))
	case key.Matches(msg, k.Why):
		p.askWhyNotBeyond(row.v)
	default:
		return false
	}
	p.selectCursor()
	return true
}

func (p *Choose) toggleFold() {
	row := p.all[p.cursor.row]
	if row.array == none || len(p.arrays[row.array].Indexes()) == 0 {
		return
	}
	p.cursor = spot{row: p.parent(p.cursor.row)}
	whole := fold{p.arrays[row.array].Name, none}
	p.isOpen[whole] = !p.isOpen[whole]
	p.relay()
}

// move obeys the keys that move the cursor, and reports whether this was one.
func (p *Choose) move(msg tea.KeyMsg) bool {
	switch k, last := p.KeyMap, len(p.menu(p.cursor.row).options)-1; {
	case key.Matches(msg, k.Left):
		p.cursor.within = max(0, p.cursor.within-1)
	case key.Matches(msg, k.Right):
		p.cursor.within = max(0, min(last, p.cursor.within+1))
	case key.Matches(msg, k.Up):
		p.moveLines(-1)
	case key.Matches(msg, k.Down):
		p.moveLines(1)
	case key.Matches(msg, k.PageUp):
		p.moveLines(-max(1, p.height-1))
	case key.Matches(msg, k.PageDown):
		p.moveLines(max(1, p.height-1))
	case key.Matches(msg, k.Top):
		p.cursor = spot{}
	case key.Matches(msg, k.Bottom):
		p.cursor = spot{row: len(p.all) - 1}
	default:
		return false
	}
	return true
}

// moveLines keeps the column within a row, and enters another at its first option.
func (p *Choose) moveLines(count int) {
	across := p.across(p.cursor.row)
	line, column := p.linesAfter(spot{p.cursor.row, p.cursor.within / across}, count), p.cursor.within%across
	if line.row != p.cursor.row {
		column = 0
	}
	p.moveTo(line, column)
}

func (p *Choose) moveTo(line spot, column int) {
	last := len(p.menu(line.row).options) - 1
	p.cursor = spot{line.row, max(0, min(line.within*p.across(line.row)+min(column, p.across(line.row)-1), last))}
}

// Click puts the cursor on an option, and folds or unfolds at a heading.
func (p *Choose) Click(column, row int) {
	if row < 0 || row >= len(p.shown) || p.shown[row].row >= len(p.all) {
		return
	}
	line := p.shown[row]
	if p.moveTo(line, max(0, column-p.nameWidth)/p.cellWidth(line.row)); p.all[line.row].isHeading() {
		p.toggleFold()
	}
	p.selectCursor()
}

// pick chooses an option, or takes it back if it has been chosen.
func (p *Choose) pick(o option) {
	// A variable that is absent may still hold any value, so a value says nothing until the variable occurs.
	vars := []model.Var{o.Var}
	present, isOptional := p.presenceOf(o)
	if isOptional {
		vars = append(vars, present)
	}
	switch state := p.stateOf(o); {
	case state == chosen:
		p.Rechoose(vars, nil, "took back "+p.Fact(o.Decision))
	case state == dead:
		p.Refuse(p.Fact(o.Decision) + " is a dead end; w gives the whole argument")
	case isOptional:
		p.Rechoose(vars, []engine.Decision{{Var: present, Value: 1}, o.Decision}, "chose "+p.Fact(o.Decision))
	default:
		p.Decide(o.Decision)
	}
}

// ruleOut excludes an option, or lets it in again.
func (p *Choose) ruleOut(o option) {
	against := engine.Decision{Var: o.Var, Relation: engine.NotEqual, Value: o.Value}
	if p.stateOf(o) != ruledOut {
		p.Decide(against)
		return
	}
	allows := func(d engine.Decision) bool { return d.Allowed().Contains(o.Value) }
	kept := slices.DeleteFunc(p.ChoicesOn(o.Var), func(d engine.Decision) bool { return !allows(d) })
	p.Rechoose([]model.Var{o.Var}, kept, p.Fact(o.Decision)+" is allowed again")
}

func (p *Choose) bound(o option, isUpper bool) {
	if o.Relation = engine.AtLeast; isUpper {
		o.Relation = engine.AtMost
	}
	p.Decide(o.Decision)
}

// askWhy asks of an option that there is no way around why it has to be, and of any other why not.
func (p *Choose) askWhy(o option) {
	if status := p.stateOf(o); status == forced || status == chosen {
		o.Relation = engine.NotEqual
	}
	AskWhyNot(p.Workspace, o.Decision)
}

// askWhyNotBeyond asks what keeps a number from getting lower, or higher if that is the aim.
func (p *Choose) askWhyNotBeyond(v model.Var) {
	ends, _, _ := p.Ahead.Range(v)
	if p.Aim() == (lookahead.Aim{Goal: model.Maximize, Var: v}) {
		AskWhyNot(p.Workspace, engine.Decision{Var: v, Relation: engine.AtLeast, Value: ends.Max + 1})
	} else {
		AskWhyNot(p.Workspace, engine.Decision{Var: v, Relation: engine.AtMost, Value: ends.Min - 1})
	}
}

// turnAim goes from the least of the number under the cursor to its greatest, and then to no aim.
func (p *Choose) turnAim() {
	v := p.selected()
	switch aim := p.Aim(); {
	case p.Model().IsBool(v) || p.Model().IsConstant(v):
		p.Refuse("only a number that can vary can be the aim")
	case !aim.IsSet() || aim.Var != v:
		p.SetAim(lookahead.Aim{Goal: model.Minimize, Var: v})
	case aim.Goal == model.Minimize:
		p.SetAim(lookahead.Aim{Goal: model.Maximize, Var: v})
	case p.AimsAtObjective():
		p.SetAim(lookahead.Aim{Goal: model.Minimize, Var: v})
	default:
		p.SetAim(lookahead.Aim{})
	}
}

// Keys implements workspace.View.
func (p *Choose) Keys() []key.Binding {
	p.follow()
	k, enter, why := p.KeyMap, "limit", "why"
	o, isOption := p.option()
	switch {
	case len(p.all) > 0 && p.all[p.cursor.row].isHeading():
		enter, why = "fold", "why"
	case !isOption:
	case p.stateOf(o) == chosen:
		enter, why = "take back", "why"
	case p.stateOf(o) == forced:
		enter, why = "choose", "why"
	default:
		enter, why = "choose", "why not"
	}
	return []key.Binding{
		keys.As(k.Enter, enter), keys.As(k.Exclude, "rule out"), keys.As(k.Another, "aim"), keys.As(k.Best, "complete"),
		keys.As(k.Why, why), k.Undo, k.AtMost, k.AtLeast, k.Fold, k.Find,
	}
}
