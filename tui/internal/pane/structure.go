package pane

import (
	"context"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/structure"
	"fdtui/tui/internal/workspace"
)

// Structure sets the source constraints against the arrays, and says what the model would fall into without
// each. Those that are ignored here are left out of the BCC tree too.
type Structure struct {
	*workspace.Workspace
	snapshot
	list
	survey  *structure.Survey
	outlook structure.Outlook
	// firstArray is the leftmost column, and hasMoreArrays says that the last frame left some out on the right.
	firstArray    int
	hasMoreArrays bool
	above         int
	shownCuts     int
}

// OpenStructure opens the view on the present state.
func OpenStructure(w *workspace.Workspace) {
	v := &Structure{Workspace: w}
	var ready bool
	w.Do("taking the model apart", func(ctx context.Context) (err error) {
		if v.survey, err = structure.NewSurvey(ctx, w.Families(), w.Solver(), w.Exploration.Off()); err != nil {
			return err
		}
		v.outlook, err = v.survey.Outlook(ctx, w.Exploration.Ignored())
		ready = err == nil
		return err
	}, func(bool) {
		if ready {
			v.rows = len(v.survey.Rows)
			v.selectCursor()
			w.Open(v)
		}
	})
}

func (v *Structure) isIgnored(row int) bool {
	return v.survey.Rows[row].IsAmong(v.Exploration.Ignored())
}

func (v *Structure) selectCursor() {
	if v.cursor < len(v.survey.Rows) {
		v.Select(engine.Member{Constraint: v.survey.Rows[v.cursor].First()})
	}
}

// toggle ignores the rows that are heeded, and heeds those that are ignored.
func (v *Structure) toggle(rows ...int) {
	var ignored []model.SourceID
	for i, row := range v.survey.Rows {
		if v.isIgnored(i) != slices.Contains(rows, i) {
			ignored = append(ignored, row.Sources...)
		}
	}
	v.ignore(ignored)
}

func (v *Structure) ignore(sources []model.SourceID) {
	slices.Sort(sources)
	v.Do("taking the model apart", func(ctx context.Context) error {
		outlook, err := v.survey.Outlook(ctx, sources)
		if err == nil {
			v.outlook = outlook
			v.Ignore(sources)
			// Building the tree takes too long for a frame.
			v.Tree()
		}
		return err
	}, func(bool) {})
}

// Key implements workspace.View.
func (v *Structure) Key(msg tea.KeyMsg) bool {
	switch k := v.KeyMap; {
	case key.Matches(msg, k.Structure):
		v.Close()
	case key.Matches(msg, k.Enter, k.Play):
		v.toggle(v.cursor)
	case key.Matches(msg, k.Toggle):
		if cut := int(msg.Runes[0] - '1'); cut < min(v.shownCuts, len(v.outlook.Cuts)) {
			v.toggle(v.outlook.Cuts[cut].Rows...)
		}
	case key.Matches(msg, k.Restart):
		v.ignore(nil)
	case key.Matches(msg, k.Left):
		v.firstArray = max(0, v.firstArray-1)
	case key.Matches(msg, k.Right):
		if v.hasMoreArrays {
			v.firstArray = min(v.firstArray+1, len(v.survey.Arrays)-1)
		}
	case !v.move(k, msg):
		return false
	}
	v.selectCursor()
	return true
}

// Click selects a row.
func (v *Structure) Click(_, row int) {
	v.click(row - v.above)
	v.selectCursor()
}

// Keys implements workspace.View.
func (v *Structure) Keys() []key.Binding {
	k := v.KeyMap
	bindings := []key.Binding{keys.As(k.Enter, "ignore or heed")}
	if v.shownCuts > 0 {
		cuts := k.Toggle
		cuts.SetHelp([]string{"1", "1-2", "1-3"}[v.shownCuts-1], "ignore those")
		bindings = append(bindings, cuts)
	}
	if len(v.Exploration.Ignored()) > 0 {
		return append(bindings, keys.As(k.Restart, "heed all"), keys.As(k.Back, "to the tree"), k.Source)
	}
	return append(bindings, k.Source, k.Back)
}
