package pane

import (
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Chooser picks one value of a variable: to fix, exclude or bound it by, or to ask why not it. It is a
// small box, below whatever else is shown.
type Chooser struct {
	*workspace.Workspace
	snapshot
	v       model.Var
	offered model.Set
	value   int64
	typed   string
	// relation is what enter does, unless asksWhy.
	relation engine.Relation
	asksWhy  bool
}

// mostOffered is the size of domain up to which its values are listed.
const mostOffered = 200

// NewChooser returns a chooser in which enter makes a decision with that relation. A wide number is chosen by its range.
func NewChooser(w *workspace.Workspace, v model.Var, relation engine.Relation) workspace.View {
	if w.Solver().Size(v) > mostOffered {
		return NewRangeChooser(w, v, [...]string{"", "!= ", "<= ", ">= "}[relation])
	}
	c := &Chooser{Workspace: w, v: v, offered: w.Solver().Domain(v), relation: relation}
	c.value = c.nearest(c.offered[0].Min)
	if declared := w.Model().Domain(v); declared.Size() <= mostOffered {
		c.offered = declared
	}
	return c
}

// NewWhyChooser returns a chooser over the declared values, which starts at the one that went last. At a solution it
// starts beside the variable's value.
func NewWhyChooser(w *workspace.Workspace, v model.Var) *Chooser {
	c := &Chooser{Workspace: w, v: v, offered: w.Model().Domain(v), asksWhy: true}
	if c.asksAtSolution() {
		var hasNext bool
		if c.value, hasNext = c.neighbour(w.Solver().Value(v), 1); !hasNext {
			c.value, _ = c.neighbour(c.value, -1)
		}
		return c
	}
	c.value = c.nearest(c.offered[0].Min)
	gone := c.offered.Without(w.Solver().Domain(v))
	if loss, ok := w.Exploration.Last().Loss(v); ok {
		gone = loss.Before.Intersect(gone)
	}
	if len(gone) > 0 {
		c.value = c.nearest(gone[0].Min)
	}
	return c
}

// asksAtSolution reports whether the other values are only not this solution's, which does not rule them out.
func (c *Chooser) asksAtSolution() bool { return c.asksWhy && c.Solver().State() == engine.Solved }

// IsPopup marks the view as one that leaves the screen behind it in sight.
func (*Chooser) IsPopup() {}

// nearest moves a missing bound to a value near 0.
func (c *Chooser) nearest(value int64) int64 {
	if value > -model.Infinity && value < model.Infinity {
		return value
	}
	if above, ok := c.neighbour(-1, 1); ok {
		return above
	}
	return c.offered[len(c.offered)-1].Max
}

// neighbour returns the next value offered above from, or below it if the direction is negative.
func (c *Chooser) neighbour(from int64, direction int) (int64, bool) {
	if above := c.offered.Intersect(model.Interval(from+1, model.Infinity-1)); direction > 0 && len(above) > 0 {
		return above[0].Min, true
	}
	if below := c.offered.Intersect(model.Interval(-model.Infinity+1, from-1)); direction < 0 && len(below) > 0 {
		return below[len(below)-1].Max, true
	}
	return from, false
}

func (c *Chooser) moveBy(steps int) {
	c.typed = ""
	for range max(steps, -steps) {
		c.value, _ = c.neighbour(c.value, steps)
	}
}

// Key implements workspace.View.
func (c *Chooser) Key(msg tea.KeyMsg) bool {
	switch k := c.KeyMap; {
	case key.Matches(msg, k.Left, k.Up):
		c.moveBy(-1)
	case key.Matches(msg, k.Right, k.Down):
		c.moveBy(1)
	case key.Matches(msg, k.PageUp):
		c.moveBy(-10)
	case key.Matches(msg, k.PageDown):
		c.moveBy(10)
	case key.Matches(msg, k.Top):
		c.value, c.typed = c.nearest(c.offered[0].Min), ""
	case key.Matches(msg, k.Bottom):
		c.value, c.typed = c.nearest(c.offered[len(c.offered)-1].Max), ""
	case key.Matches(msg, k.Why), key.Matches(msg, k.Enter) && c.asksWhy:
		c.Close()
		AskWhy(c.Workspace, c.v, c.value)
	case key.Matches(msg, k.Enter):
		c.decide(c.relation)
	case key.Matches(msg, k.Exclude, k.Explain):
		c.decide(engine.NotEqual)
	case key.Matches(msg, k.AtMost):
		c.decide(engine.AtMost)
	case key.Matches(msg, k.AtLeast):
		c.decide(engine.AtLeast)
	case msg.Type == tea.KeyBackspace:
		c.retype(c.typed[:max(0, len(c.typed)-1)])
	case msg.Type == tea.KeyRunes && strings.Trim(string(msg.Runes), "-0123456789") == "":
		c.retype(c.typed + string(msg.Runes))
	default:
		return !key.Matches(msg, k.Back, k.Quit)
	}
	return true
}

func (c *Chooser) retype(typed string) {
	if value, ok := c.Model().FindValue(c.v, typed); ok {
		c.value, c.typed = value, typed
	} else if typed == "" || typed == "-" {
		c.typed = typed
	}
}

func (c *Chooser) decide(relation engine.Relation) {
	c.Close()
	c.Decide(engine.Decision{Var: c.v, Relation: relation, Value: c.value})
}

// Keys implements workspace.View.
func (c *Chooser) Keys() []key.Binding {
	k := c.KeyMap
	if c.asksWhy {
		return []key.Binding{keys.As(k.Enter, "why not?"), keys.As(k.Back, "cancel")}
	}
	enter := [...]string{"fix", "exclude", "at most", "at least"}[c.relation]
	return []key.Binding{
		keys.As(k.Enter, enter), k.Exclude, k.AtMost, k.AtLeast, keys.As(k.Why, "why not"), keys.As(k.Back, "cancel"),
	}
}

// Draw implements workspace.View.
func (c *Chooser) Draw(width, _ int) text.Page {
	m, left := c.Model(), c.Solver().Domain(c.v)
	page := text.Page{Title: title(engine.Decision{Var: c.v, Relation: c.relation, Value: c.value}.Describe(m))}
	if c.asksWhy {
		page.Title = title("Why not " + whyNot(c.Workspace, c.v, c.value).Describe(m) + "?")
	}
	page.Title = page.Title.Add(theme.Faint, "  move with the arrows, or type a number")
	page.Lines = []text.Line{c.values(left, width)}
	return page
}

// values lists those around the cursor.
func (c *Chooser) values(left model.Set, width int) text.Line {
	line := c.name(c.value, left)
	for low, high, grown := c.value, c.value, true; grown; {
		grown = false
		if value, ok := c.neighbour(high, 1); ok && line.Width()+c.name(value, left).Width() < width {
			line, high, grown = line.Then(c.name(value, left)), value, true
		}
		if value, ok := c.neighbour(low, -1); ok && line.Width()+c.name(value, left).Width() < width {
			line, low, grown = c.name(value, left).Then(line), value, true
		}
	}
	return text.In(theme.Plain, " ").Then(line)
}

func (c *Chooser) name(value int64, left model.Set) text.Line {
	label, isGone := c.Model().ValueName(c.v, value), !left.Contains(value)
	switch {
	case c.asksAtSolution() && isGone:
		isGone = false
	case c.asksAtSolution():
		label = c.Theme.Solved + label
	case isGone:
		label = c.Theme.JustGone + label
	}
	switch {
	case value == c.value:
		return text.In(theme.Cursor, "["+label+"]")
	case isGone:
		return text.In(theme.Faint, " "+label)
	}
	return text.In(theme.Plain, " "+label+" ")
}
