package pane

import (
	"context"
	"fmt"
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Profile shows where a search spends its work, by source constraint or by BCC.
type Profile struct {
	*workspace.Workspace
	snapshot
	list
	profile explore.Profile
	byBCC   bool
	above   int
}

// OpenProfile solves for at most that long, and opens the view on the result.
func OpenProfile(w *workspace.Workspace, limit time.Duration) {
	view := &Profile{Workspace: w}
	w.Do(fmt.Sprintf("profiling for up to %v", limit), func(ctx context.Context) (err error) {
		ctx, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		view.profile, err = w.Exploration.Profile(ctx)
		return err
	}, func(bool) {
		view.selectCursor()
		w.Open(view)
	})
}

func (v *Profile) count() int {
	if v.byBCC {
		return len(v.profile.BCCs)
	}
	return len(v.profile.Sources)
}

func (v *Profile) at(row int) (name string, cost explore.Cost) {
	words := v.Words()
	if !v.byBCC {
		source := v.profile.Sources[row]
		name = v.Model().Source(source.Source).Name
		if name == "" {
			name = fmt.Sprintf("L%d %s", v.Model().Source(source.Source).Position.Line, words.SourceText(source.Source))
		}
		return name, source.Cost
	}
	switch bcc := v.profile.BCCs[row]; {
	case bcc.Node.Size == 0:
		return "lower priority", bcc.Cost
	case bcc.Node.Label == "":
		return v.Theme.Cut + " " + words.Member(bcc.Node.Members[0]), bcc.Cost
	default:
		return bcc.Node.Label + " " + words.Members(bcc.Node.Members, bcc.Node.Size), bcc.Cost
	}
}

func (v *Profile) selectCursor() {
	if v.cursor < v.count() {
		_, cost := v.at(v.cursor)
		v.Select(engine.Member{Constraint: cost.Busiest})
	}
}

// Key implements workspace.View.
func (v *Profile) Key(msg tea.KeyMsg) bool {
	switch k := v.KeyMap; {
	case key.Matches(msg, k.NextPane, k.Left, k.Right):
		v.byBCC, v.list = !v.byBCC, list{}
	case key.Matches(msg, k.Enter):
		v.Command("source")
	case !v.move(k, msg):
		return false
	}
	v.selectCursor()
	return true
}

// Click selects a row.
func (v *Profile) Click(_, row int) {
	v.click(row - v.above)
	v.selectCursor()
}

// Keys implements workspace.View.
func (v *Profile) Keys() []key.Binding {
	k, other := v.KeyMap, "by BCC"
	if v.byBCC {
		other = "by source"
	}
	return []key.Binding{keys.As(k.NextPane, other), keys.As(k.Enter, "show in the source"), k.Back}
}

// echoes reports whether most of the pruning came from constraints that woke each other.
func echoes(cost explore.Cost) bool { return cost.Echoes >= 16 && 2*cost.Echoes > cost.Pruned }

// Draw implements workspace.View.
func (v *Profile) Draw(width, height int) text.Page {
	p, heading := v.profile, "source constraint"
	if v.byBCC {
		heading = "BCC before search"
	}
	summary := fmt.Sprintf("Solving from your decisions under %s took %s, %s and %s.", v.Exploration.Scheduler(),
		phrase.Count(p.Total.Runs, "run"), phrase.Count(p.Nodes, "node"), phrase.Count(p.Failures, "failure"))
	if !p.IsComplete {
		summary += " It was stopped before its end."
	}
	number := max(7, len(phrase.Grouped(p.Total.Runs))+1)
	barWidth := min(20, width/8)
	nameWidth := width - 3*number - barWidth - 9
	columns := func(name text.Line, ink theme.Ink, cells ...string) text.Line {
		line := name.Fit(nameWidth + 2)
		for _, cell := range cells {
			line = line.Then(text.In(ink, cell).Right(number))
		}
		return line
	}
	heads := columns(text.In(theme.Faint, "  "+heading), theme.Faint, "runs", "pruned", "failed")
	lines := append(paragraph(theme.Plain, summary, width), nil, heads.Add(theme.Faint, "  share of work"))
	v.above = len(lines)
	first, end := v.window(v.count(), height-len(lines))
	for row := first; row < end; row++ {
		name, cost := v.at(row)
		label, ink := v.pointer(v.Theme, row).Add(theme.Plain, " "+name), theme.Accent
		if echoes(cost) {
			label, ink = v.pointer(v.Theme, row).Add(theme.Changed, " (loop) "+name), theme.Changed
		}
		share := float64(cost.Work) / float64(p.Total.Work)
		counts := []string{phrase.Grouped(cost.Runs), phrase.Grouped(cost.Pruned), phrase.Grouped(cost.Failures)}
		lines = append(lines, columns(label, theme.Plain, counts...).
			Add(theme.Plain, fmt.Sprintf(" %4.0f%% ", 100*share)).Then(text.Bar(v.Theme, ink, share, barWidth)))
	}
	return text.Page{Title: title("Why is it slow?"), Lines: lines, Foot: footnote(v.position(), v.loopNote())}
}

// loopNote names the partner of the first loop from the cursor on.
func (v *Profile) loopNote() text.Line {
	for row := v.cursor; row < min(v.count(), v.top+v.height); row++ {
		if _, cost := v.at(row); echoes(cost) {
			words := v.Words()
			return text.In(theme.Changed, fmt.Sprintf("(loop) %s and %s kept waking each other: %s",
				words.Constraint(cost.Loop[0]), words.Constraint(cost.Loop[1]), phrase.Count(cost.Echoes, "time")))
		}
	}
	return nil
}
