package pane

import (
	"context"
	"errors"
	"fmt"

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

// Derivation shows the nogood that a failure teaches, how it was derived, and where the search would jump to.
type Derivation struct {
	*workspace.Workspace
	snapshot
	// steps has the cursor, unless onFacts gives it to facts.
	facts, steps list
	onFacts      bool
	derived      explore.Lesson
	// factsAt and stepsAt are the lines at which the two lists begin.
	factsAt, stepsAt int
}

// WithDerivation analyses the present failure, and passes on what it finds if there is a nogood.
func WithDerivation(w *workspace.Workspace, then func(explore.Lesson)) {
	var derived explore.Lesson
	w.Do("analysing the failure", func(ctx context.Context) (err error) {
		derived, err = w.Exploration.Lesson(ctx)
		if err == nil && len(derived.Nogood) == 0 {
			return errors.New("the model fails whatever is decided, so there is no nogood; w says why")
		}
		return err
	}, func(stopped bool) {
		if len(derived.Nogood) > 0 && !stopped {
			then(derived)
		}
	})
}

// OpenDerivation opens the view on the present failure.
func OpenDerivation(w *workspace.Workspace) {
	WithDerivation(w, func(derived explore.Lesson) {
		v := &Derivation{Workspace: w, derived: derived}
		v.facts.rows, v.steps.rows = len(derived.Nogood), len(derived.Steps)
		v.steps.moveTo(len(derived.Steps) - 1)
		v.selectCursor()
		w.Open(v)
	})
}

func (v *Derivation) selectCursor() {
	if by := v.derived.Steps[v.steps.cursor].By; v.onFacts {
		v.Select(engine.Member{IsVar: true, Var: v.derived.Nogood[v.facts.cursor].Var})
	} else if by >= 0 {
		v.Select(engine.Member{Constraint: by})
	}
}

// Key implements workspace.View.
func (v *Derivation) Key(msg tea.KeyMsg) bool {
	switch k, by := v.KeyMap, v.derived.Steps[v.steps.cursor].By; {
	case key.Matches(msg, k.Backjump):
		v.CloseAll()
		v.Backjump(v.derived)
		return true
	case key.Matches(msg, k.Enter, k.Source) && !v.onFacts && by >= 0:
		v.Command("source")
		return true
	case key.Matches(msg, k.Introduced):
		v.ShowIntroduced = !v.ShowIntroduced
	case !moveInTwo(k, msg, &v.facts, &v.steps, &v.onFacts):
		return false
	}
	v.selectCursor()
	return true
}

// moveInTwo moves a cursor in one list above another. It crosses over at their edges, and sideways.
func moveInTwo(k *keys.Map, msg tea.KeyMsg, upper, lower *list, onUpper *bool) bool {
	switch {
	case key.Matches(msg, k.Left, k.Right, k.NextPane, k.PreviousPane),
		key.Matches(msg, k.Up) && !*onUpper && lower.cursor == 0,
		key.Matches(msg, k.Down) && *onUpper && upper.cursor == upper.rows-1:
		*onUpper = !*onUpper
		return true
	case *onUpper:
		return upper.move(k, msg)
	}
	return lower.move(k, msg)
}

// Click selects a fact or a step.
func (v *Derivation) Click(_, row int) {
	if v.facts.click(row - v.factsAt) {
		v.onFacts = true
	} else if v.steps.click(row - v.stepsAt) {
		v.onFacts = false
	}
	v.selectCursor()
}

// Keys implements workspace.View.
func (v *Derivation) Keys() []key.Binding {
	k := v.KeyMap
	return []key.Binding{
		k.Backjump, keys.As(k.Enter, "source"), keys.As(k.Sideways, "other list"), k.Back,
	}
}

// Draw implements workspace.View.
func (v *Derivation) Draw(width, height int) text.Page {
	nogood, steps := v.derived.Nogood, v.derived.Steps
	lines := append(v.jumpWords().Wrap(width, 1), nil)
	detailRows := min(max(height/5, 2), 8)
	room := height - len(lines) - 4 - detailRows
	first, end := v.facts.window(len(nogood), min(len(nogood), max(room/3, room-len(steps))))
	heading := fmt.Sprintf(" Nogood: these %d cannot hold together  ", len(nogood))
	if len(nogood) == 1 {
		heading = " Nogood: this cannot hold, whatever else is decided"
	}
	lines = append(lines, text.In(theme.Strong, heading).Then(v.facts.position()))
	v.factsAt = len(lines)
	depthWidth := len(fmt.Sprint(" depth ", nogood[0].Depth))
	for row := first; row < end; row++ {
		line := mark(v.onFacts && row == v.facts.cursor, theme.Accent, v.Theme.Cursor).
			Then(text.In(theme.Faint, fmt.Sprint(" depth ", nogood[row].Depth)).Fit(depthWidth + 1))
		lines = append(lines, line.Add(v.inkOf(nogood[row].Decision), " "+v.Fact(nogood[row].Decision)))
	}
	first, end = v.steps.window(len(steps), room-(end-first))
	lines = append(lines, nil, text.In(theme.Strong, " It fails in "+phrase.Count(int64(len(steps)), "step")+"  ").
		Then(v.steps.position()))
	v.stepsAt = len(lines)
	nameWidth := 0
	for _, step := range steps[first:end] {
		nameWidth = min(max(nameWidth, text.Width(v.author(step))), width/3)
	}
	for row := first; row < end; row++ {
		lines = append(lines, v.stepLine(row, nameWidth, width))
	}
	lines = append(lines, nil)
	lines = append(lines, v.detail(width, height-len(lines))...)
	return text.Page{Title: title("What this failure teaches"), Lines: lines}
}

func (v *Derivation) inkOf(fact engine.Decision) theme.Ink {
	if fact == v.derived.Nogood[0].Decision {
		return theme.Changed
	}
	return theme.Plain
}

func (v *Derivation) jumpWords() text.Line {
	target, where := v.derived.Target, "the start"
	if target.Parent() != nil {
		where = fmt.Sprintf("depth %d (%s)", target.Depth(), v.NodeWords(target))
	}
	line := text.In(theme.Accent, " J").Add(theme.Plain, " jumps back to "+where)
	if skipped := v.derived.Nogood[0].Depth - target.Depth() - 1; skipped > 0 {
		line = line.Add(theme.Plain, ", past "+phrase.Count(int64(skipped), "decision")+" that played no part,")
	}
	return line.Add(theme.Plain, " and asserts ").Add(theme.Changed, v.Fact(v.derived.Asserted())).Cut(240)
}

// author names what made a step.
func (v *Derivation) author(step explore.LessonStep) string {
	switch {
	case step.ByNogood:
		return "an earlier nogood"
	case step.By < 0:
		return "the domains"
	case len(step.Facts) > 1:
		return fmt.Sprint(v.Words().SourceLabel(v.Model().SourceOf(step.By)), " ", len(step.Facts), v.Theme.Times)
	}
	return v.Words().Unnumbered(step.By)
}

func (v *Derivation) stepLine(row, nameWidth, width int) text.Line {
	step := v.derived.Steps[row]
	line := mark(!v.onFacts && row == v.steps.cursor, theme.Accent, v.Theme.Cursor).Add(theme.Plain, " ").
		Then(text.Name(theme.Plain, v.author(step), nameWidth).Fit(nameWidth + 2))
	link := "  from "
	if row == len(v.derived.Steps)-1 {
		line, link = line.Add(theme.Bad, v.Theme.Failed+" fails"), " on "
	} else {
		line = line.Add(theme.Strong, v.Facts(step.Facts, (width-nameWidth)/2))
	}
	return line.Add(theme.Faint, link+v.Facts(step.Premises, width-line.Width()-len(link)))
}

// detail writes out what is under the cursor.
func (v *Derivation) detail(width, height int) []text.Line {
	if v.onFacts {
		return paragraph(theme.Plain, v.Fact(v.derived.Nogood[v.facts.cursor].Decision), width)
	}
	step, lines := v.derived.Steps[v.steps.cursor], []text.Line(nil)
	if step.By >= 0 {
		lines = append(lines, text.In(theme.Plain, " ").Then(sourceLine(v.Workspace, v.Model().SourceOf(step.By))))
	}
	outcome := text.In(theme.Faint, "  so ").Add(theme.Strong, v.Facts(step.Facts, (height-len(lines))*width/3))
	switch isLast := v.steps.cursor == len(v.derived.Steps)-1; {
	case isLast && step.By < 0 && len(step.Premises) == 1:
		outcome = text.In(theme.Bad, "  was ruled out before any decision")
	case isLast:
		outcome = text.In(theme.Bad, "  cannot hold")
	}
	room := (height-len(lines))*width*3/4 - outcome.Width()
	return append(lines, text.In(theme.Plain, " "+v.Facts(step.Premises, room)).Then(outcome).Wrap(width, 1)...)
}
