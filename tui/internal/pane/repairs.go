package pane

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Repairs shows the smallest changes that give the model a solution, each with that solution.
type Repairs struct {
	*workspace.Workspace
	snapshot
	worker
	entries
	confirmed

	question explore.Question
	asked    string // the demand in words, if there is one

	verdict      explore.Verdict
	repairs      []explore.Repair
	confirmation ask.Confirmation
	wasStopped   bool
}

// mostRepairs is how many sets of instances are offered.
const mostRepairs = 6

// AskForRepairs opens the view on the repairs that would meet a question's demands, which asked describes.
func AskForRepairs(w *workspace.Workspace, question explore.Question, asked string) {
	v := &Repairs{Workspace: w, question: question, asked: asked}
	v.find(func() { w.Open(v) })
}

func (v *Repairs) find(show func()) {
	asker, options := v.Asker(v.question), ask.RepairOptions{Most: mostRepairs, Keep: v.Kept()}
	v.verdict, v.repairs, v.entries = explore.Unsatisfiable, nil, entries{}
	v.start(v.Workspace, "looking for repairs", func(ctx context.Context, post poster) error {
		options.Show = func(answer ask.Repairs) {
			wasStopped := ctx.Err() != nil
			post(func() { v.take(answer, wasStopped) })
		}
		_, err := asker.Repairs(ctx, options)
		return err
	}, func() {
		if !v.isOutdated {
			v.arrange()
			v.selectCurrent()
			show()
		}
	})
}

// take shows the answer as far as it has been worked out.
func (v *Repairs) take(answer ask.Repairs, wasStopped bool) {
	if v.heed(v.Workspace, v, answer.Confirmation) {
		v.verdict, v.repairs, v.confirmation, v.wasStopped = answer.Verdict, answer.Repairs, answer.Confirmation, wasStopped
		v.arrange()
	}
}

func (v *Repairs) arrange() {
	heading, ink := phrase.Repairs(v.verdict, v.repairs, v.wasStopped), theme.Plain
	if v.asked != "" {
		heading = strings.Replace(heading, "No solution", "No solution has "+v.asked, 1)
	}
	if len(v.repairs) == 0 && v.verdict != explore.Satisfiable {
		ink = theme.Bad
	}
	all := append([]entry{remark(ink, heading)}, doubtEntries(v.confirmation)...)
	if kept := v.KeptNames(); kept != "" {
		all = append(all, remark(theme.Related, "Not negotiable: "+kept+". :keep alone frees them."))
	}
	for place, repair := range v.repairs {
		for _, row := range v.repairEntries(place, repair) {
			row.item = place
			all = append(all, row)
		}
	}
	v.replace(all)
}

func (v *Repairs) repairEntries(place int, repair explore.Repair) []entry {
	words := v.Words()
	heading := text.In(theme.Accent, fmt.Sprint("Repair ", place+1))
	if objective := (phrase.Book{Model: repair.Problem.Model}).Objective(repair.Solution); objective != "" {
		heading = heading.Add(theme.Faint, "  gives "+objective)
	}
	all := []entry{blank, {lines: func(int) []text.Line { return []text.Line{heading} }}}
	if repair.Bound != nil {
		where := model.Origin{Position: repair.Bound.Position}.String()
		line := text.In(theme.Strong, "the declaration ("+where+")  ").Add(theme.Good, phrase.Redeclaration(repair.Bound))
		return append(all, entry{isStop: true, lines: func(width int) []text.Line { return line.Wrap(width, 2) }})
	}
	for _, concession := range repair.Concessions {
		row, advice := memberEntry(v.Workspace, words.MemberOf(concession.Instance)), "give it up"
		if concession.Easing != nil {
			advice = words.Easing(concession)
		}
		named := row.lines
		row.lines = func(width int) []text.Line {
			return append(named(width), wrapped(text.In(theme.Good, advice), width, 2, 2)...)
		}
		all = append(all, row)
	}
	return all
}

func (v *Repairs) selectCurrent() { selectInstances(v.Workspace, v.current().instances) }

// Key implements workspace.View.
func (v *Repairs) Key(msg tea.KeyMsg) bool {
	k, row := v.KeyMap, v.current()
	if !row.isStop {
		return false
	}
	repair, names := v.repairs[row.item], len(row.instances) > 0
	switch {
	case key.Matches(msg, k.Enter):
		v.CloseAll()
		v.Apply(repair)
	case key.Matches(msg, k.Switch) && names:
		v.CloseAll()
		v.SwitchInstances(row.instances, false)
	case key.Matches(msg, k.Source) && names:
		showInstance(v.Workspace, row.instances[0])
	case key.Matches(msg, k.Source):
		v.Open(NewSourceAt(v.Workspace, repair.Bound.Position))
	case key.Matches(msg, k.Exclude) && names:
		v.ToggleKept(workspace.InstancesOf(v.Model(), v.Model().Instance(row.instances[0]).Source))
		v.find(func() {})
	case key.Matches(msg, k.Repair):
	case v.move(k, msg):
		v.selectCurrent()
	default:
		return false
	}
	return true
}

// Click selects a row.
func (v *Repairs) Click(_, row int) {
	if v.click(row) {
		v.selectCurrent()
	}
}

// Keys implements workspace.View.
func (v *Repairs) Keys() []key.Binding {
	k, row := v.KeyMap, v.current()
	switch {
	case !row.isStop:
		return []key.Binding{k.Back}
	case len(row.instances) == 0:
		return []key.Binding{keys.As(k.Enter, "try this repair"), k.Source, k.Back}
	}
	return []key.Binding{
		keys.As(k.Enter, "try this repair"), keys.As(k.Exclude, "not negotiable"), k.Source,
		keys.As(k.Switch, "switch off"), k.Back, k.Edit,
	}
}

// solutionShare is the part of the height that the solution of the chosen repair may take.
const solutionShare = 4

// Draw implements workspace.View.
func (v *Repairs) Draw(width, height int) text.Page {
	var below []text.Line
	if row := v.current(); row.isStop && height >= 3*solutionShare {
		repair := v.repairs[row.item]
		below = []text.Line{text.In(theme.Faint, fmt.Sprintf("  The solution after repair %d:", row.item+1))}
		for _, values := range solutionEntries(repair.Problem.Model, repair.Solution) {
			if len(below) <= height/solutionShare {
				below = append(below, text.In(theme.Plain, "  ").Then(values.lines(math.MaxInt16)[0]))
			}
		}
	}
	lines, foot := v.draw(v.Theme, width, height-len(below)-min(len(below), 1))
	if len(below) > 0 {
		lines = append(append(lines, make([]text.Line, height-len(below)-len(lines))...), below...)
	}
	if v.isWorking {
		foot = footnote(text.In(theme.Changed, "still working on it"), foot)
	}
	return text.Page{Title: title("What would give a solution?"), Lines: lines, Foot: foot}
}
