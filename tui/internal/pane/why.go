package pane

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Why walks from a removed value or a failure back to the decisions behind it.
type Why struct {
	*workspace.Workspace
	snapshot
	question, roots string
	chain           []*link
	above           int // the lines before the premises
}

// link is one reason on the way back, with a cursor over the domains that it saw.
type link struct {
	*explore.Reason
	premises []explore.Premise
	list
}

func newLink(r *explore.Reason) *link {
	// The cursor starts on the latest cause, so that pressing enter again and again walks the main chain.
	l, latest := &link{Reason: r, premises: r.Premises()}, int64(-1)
	l.rows = len(l.premises)
	for i, premise := range l.premises {
		because := premise.Because
		if because != nil && (because.Run > latest || because.Run == latest && because.Decision != nil) {
			latest = because.Run
			l.moveTo(i)
		}
	}
	return l
}

// AskWhy opens the view on a value that is gone.
func AskWhy(w *workspace.Workspace, v model.Var, value int64) {
	question := "Why is " + w.Model().ValueName(v, value) + " gone from " + w.Model().VarName(v) + "?"
	ask(w, question, func(ctx context.Context) (*explore.Reason, error) { return w.Exploration.Why(ctx, v, value) })
}

// AskWhyFailed opens the view on the present failure.
func AskWhyFailed(w *workspace.Workspace) { ask(w, "Why did it fail?", w.Exploration.WhyFailed) }

func ask(w *workspace.Workspace, question string, answer func(context.Context) (*explore.Reason, error)) {
	view := &Why{Workspace: w, question: question}
	w.Do("replaying", func(ctx context.Context) error {
		reason, err := answer(ctx)
		if err == nil {
			view.chain, view.roots = []*link{newLink(reason)}, roots(w.Model(), reason)
		}
		return err
	}, func(bool) {
		if len(view.chain) > 0 {
			view.selectTop()
			w.Open(view)
		}
	})
}

// mostRoots is how many decisions the summary names.
const mostRoots = 12

func roots(m *model.Model, reason *explore.Reason) string {
	decisions, complete := reason.Decisions()
	var names []string
	for _, decision := range decisions[max(0, len(decisions)-mostRoots):] {
		names = append(names, decision.Describe(m))
	}
	switch summary := "It goes back to: " + strings.Join(names, ", "); {
	case len(decisions) > mostRoots:
		return fmt.Sprintf("%s, and %d earlier decisions.", summary, len(decisions)-mostRoots)
	case !complete:
		return summary + " and what lies beyond the history."
	case len(decisions) == 0:
		return "No decision is involved: it follows from the model alone."
	default:
		return summary + "."
	}
}

func (v *Why) last() *link { return v.chain[len(v.chain)-1] }

func (v *Why) selectTop() {
	if top := v.last(); top.Decision == nil {
		v.Select(engine.Member{Constraint: top.Constraint})
	}
}

// Key implements workspace.View.
func (v *Why) Key(msg tea.KeyMsg) bool {
	switch k, top := v.KeyMap, v.last(); {
	case key.Matches(msg, k.Enter, k.Right):
		if top.cursor < len(top.premises) && top.premises[top.cursor].Because != nil {
			v.chain = append(v.chain, newLink(top.premises[top.cursor].Because))
		}
	case key.Matches(msg, k.Left) || msg.Type == tea.KeyBackspace:
		v.chain = v.chain[:max(1, len(v.chain)-1)]
	default:
		return top.move(k, msg)
	}
	v.selectTop()
	return true
}

// Click selects a premise.
func (v *Why) Click(_, row int) { v.last().click(row - v.above) }

// Keys implements workspace.View.
func (v *Why) Keys() []key.Binding {
	k := v.KeyMap
	return []key.Binding{keys.As(k.Enter, "and why that?"), keys.As(k.Left, "one link up"), k.Source, k.Back}
}

func (v *Why) actor(r *explore.Reason) string {
	if r.Decision != nil {
		return "the decision " + r.Decision.Describe(v.Model())
	}
	return v.constraintName(r.Constraint)
}

// longestFileName is how much of a file's name may stand before the answer on a line.
const longestFileName = 20

// withShortFile cuts the name of a constraint's file in some words about it, and keeps the line and indices.
func (v *Why) withShortFile(words string, id model.ConstraintID) string {
	file := filepath.Base(v.Model().Origin(id).Position.File)
	return strings.Replace(words, file+":", ansi.Truncate(file, longestFileName, "…")+":", 1)
}

func (v *Why) constraintName(id model.ConstraintID) string {
	return v.withShortFile(v.Model().ConstraintName(id), id)
}

// Draw implements workspace.View.
func (v *Why) Draw(width, height int) text.Page {
	m, top := v.Model(), v.last()
	lines := append(paragraph(theme.Plain, v.roots, width), nil)
	skipped := max(0, len(v.chain)-max(1, height/3))
	for i, l := range v.chain[skipped:] {
		deed := text.In(theme.Bad, " failed")
		if l.Change.Before != nil {
			deed = text.In(theme.Plain, " took ").Add(theme.Changed, v.FullWords().Change(l.Change))
		}
		number := text.In(theme.Faint, fmt.Sprintf(" %2d. ", skipped+i+1))
		actor := text.In(theme.Accent, v.actor(l.Reason)).Cut(max(width/3, width-number.Width()-deed.Width()))
		lines = append(lines, number.Then(actor).Then(deed))
	}
	if top.Decision == nil {
		lines = append(lines, text.In(theme.Strong, "     "+v.Formula(top.Constraint)))
		if origin := m.Origin(top.Constraint); origin.Position.Line > 0 {
			excerpt := v.withShortFile(origin.String(), top.Constraint) + "  " + v.Words().SourceText(origin.Source)
			lines = append(lines, text.In(theme.Faint, "     "+excerpt))
		}
	}
	if len(top.premises) > 0 {
		lines = append(lines, nil, text.In(theme.Plain, " It saw:"))
	}
	v.above = len(lines)
	first, end := top.window(len(top.premises), height-len(lines))
	nameWidth, domainWidth := 0, 0
	for _, premise := range top.premises[first:end] {
		nameWidth = max(nameWidth, text.Width(m.VarName(premise.Var)))
		domainWidth = max(domainWidth, text.Width(m.SetName(premise.Var, premise.Domain)))
	}
	for i, premise := range top.premises[first:end] {
		name := text.Name(theme.Strong, " "+m.VarName(premise.Var), min(nameWidth, width/3)+1)
		line := top.pointer(v.Theme, first+i).Then(name).Add(theme.Plain, " ").
			Then(text.In(theme.Plain, m.SetName(premise.Var, premise.Domain)).Fit(min(domainWidth, width/3)))
		switch {
		case premise.Because != nil:
			line = line.Add(theme.Faint, "  after ").Add(theme.Accent, v.actor(premise.Because))
		case premise.IsForgotten:
			line = line.Add(theme.Faint, "  narrowed too long ago")
		default:
			line = line.Add(theme.Faint, "  as declared")
		}
		lines = append(lines, line.Add(theme.Faint, "  "+v.Index().Meaning(premise.Var)))
	}
	return text.Page{Title: title(v.question), Lines: lines, Foot: top.position()}
}
