package pane

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/values"
	"fdtui/tui/internal/workspace"
)

// RangeChooser limits a number that has too many values to list. It is a small box, below whatever else is shown.
type RangeChooser struct {
	*workspace.Workspace
	snapshot
	v     model.Var
	typed string
	// complaint says why enter did nothing, until the next key.
	complaint string
}

// NewRangeChooser returns a chooser in which something has been typed already.
func NewRangeChooser(w *workspace.Workspace, v model.Var, typed string) *RangeChooser {
	return &RangeChooser{Workspace: w, v: v, typed: typed}
}

// IsPopup marks the view as one that leaves the screen behind it in sight.
func (*RangeChooser) IsPopup() {}

// ends returns what a new limit can leave. In Choose it replaces the old ones, which then do not count.
func (c *RangeChooser) ends() model.Range {
	switch {
	case c.Layout != workspace.Choose:
		return values.Hull(c.Solver().Domain(c.v))
	case len(c.ChoicesOn(c.v)) > 0:
		return c.Model().Bounds(c.v)
	}
	ends, _, _ := c.Ahead.Range(c.v)
	return ends
}

// read takes "5", "5..9", "..9", "5..", or a comparison such as "< 9". A long number may have its commas.
func (c *RangeChooser) read() (limits []engine.Decision, err error) {
	typed := strings.TrimSpace(c.typed)
	if _, isValue := c.Model().FindValue(c.v, typed); !isValue && !strings.Contains(typed, "[") {
		typed = strings.ReplaceAll(typed, ",", "")
	}
	comparisons := []string{"= " + typed}
	if low, high, isRange := strings.Cut(strings.Replace(typed, " to ", "..", 1), ".."); isRange {
		comparisons = slices.DeleteFunc([]string{">= " + low, "<= " + high}, func(s string) bool { return len(strings.Fields(s)) < 2 })
	} else if strings.IndexAny(typed, "<>=!") == 0 {
		comparisons = []string{typed}
	}
	left := model.Interval(c.ends().Min, c.ends().Max).Intersect(c.Model().Domain(c.v))
	for _, comparison := range comparisons {
		limit, err := engine.ParseDecision(c.Model(), c.Model().VarName(c.v)+" "+comparison)
		if err != nil || limit.Var != c.v {
			return nil, errors.New("that is no range")
		}
		limits, left = append(limits, limit), left.Intersect(limit.Allowed())
	}
	if len(left) == 0 {
		return nil, errors.New("that leaves no value")
	}
	return limits, nil
}

// Key implements workspace.View.
func (c *RangeChooser) Key(msg tea.KeyMsg) bool {
	c.complaint = ""
	switch {
	case key.Matches(msg, c.KeyMap.Enter):
		c.apply()
	case msg.Type == tea.KeyBackspace:
		c.typed = string([]rune(c.typed)[:max(0, len([]rune(c.typed))-1)])
	case msg.Type == tea.KeyRunes || msg.Type == tea.KeySpace:
		c.typed += string(msg.Runes)
	default:
		return !key.Matches(msg, c.KeyMap.Back)
	}
	return true
}

func (c *RangeChooser) apply() {
	limits, err := c.read()
	switch isEmpty := strings.Trim(c.typed, " .") == ""; {
	case isEmpty && c.Layout == workspace.Choose && len(c.ChoicesOn(c.v)) > 0:
		c.Close()
		c.Rechoose([]model.Var{c.v}, nil, "took back the limits on "+c.Words().Var(c.v))
	case isEmpty:
		c.Close()
	case err != nil:
		c.complaint = err.Error()
	default:
		c.Close()
		c.Limit(limits)
	}
}

// Keys implements workspace.View.
func (c *RangeChooser) Keys() []key.Binding {
	enter := "limit"
	if c.typed == "" && c.Layout == workspace.Choose && len(c.ChoicesOn(c.v)) > 0 {
		enter = "take back its limits"
	}
	return []key.Binding{keys.As(c.KeyMap.Enter, enter), keys.As(c.KeyMap.Back, "cancel")}
}

// Draw implements workspace.View.
func (c *RangeChooser) Draw(int, int) text.Page {
	m, ends := c.Model(), c.ends()
	page := text.Page{Title: title(c.Words().Var(c.v))}
	page.Title = page.Title.Add(theme.Plain, "  "+valueWords(m, c.v, ends.Min)+" to "+valueWords(m, c.v, ends.Max))
	line := text.In(theme.Plain, " "+c.typed).Add(theme.Cursor, " ").Add(theme.Bad, "  "+c.complaint)
	low, middle := int64(0), int64(10)
	if values.IsBounded(ends) {
		low, middle = ends.Min, ends.Min/2+ends.Max/2
	}
	from, to := m.ValueName(c.v, low), m.ValueName(c.v, max(low, middle))
	page.Lines = []text.Line{line}
	page.Foot = text.In(theme.Faint, fmt.Sprintf("type a range such as %s..%s or < %[2]s, or one value", from, to))
	return page
}
