package pane

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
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

// Repairs shows the likeliest mistakes and the smallest repairs, each with the solution that it gives.
type Repairs struct {
	*workspace.Workspace
	snapshot
	worker
	entries
	confirmed

	question explore.Question
	asked    string // the demand in words, if there is one

	answer     ask.Repairs
	wasStopped bool
	// remedies has one for each entry's item: the mistakes, and then the repairs.
	remedies []remedy
	unfolded map[string]bool // by the name of a remedy, and a source
	// hasMoved is set once the person has chosen a row, with which the cursor then stays as the answer improves.
	hasMoved bool
	// toWrite is the edit that is shown for a last look before it is written.
	toWrite *ask.Mistake
}

// remedy is a repair, under a name that lasts while the answer improves.
type remedy struct {
	ask.Mistake
	name string
}

// mostRepairs is how many sets of instances are offered.
const mostRepairs = 6

// AskForRepairs opens the view on the repairs that would meet a question's demands, which asked describes.
func AskForRepairs(w *workspace.Workspace, question explore.Question, asked string) {
	v := &Repairs{Workspace: w, question: question, asked: asked, unfolded: map[string]bool{}}
	v.find(func() { w.Open(v) })
}

// IsAboutSource implements workspace.AboutSource.
func (*Repairs) IsAboutSource() {}

func (v *Repairs) find(show func()) {
	asker := v.Asker(v.question)
	options := ask.RepairOptions{Most: mostRepairs, MostLikely: phrase.MostLikely, Keep: v.Kept(), Earlier: v.LastSolved()}
	v.answer, v.entries, v.hasMoved = ask.Repairs{}, entries{}, false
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
			show()
		}
	})
}

// take shows the answer as far as it has been worked out.
func (v *Repairs) take(answer ask.Repairs, wasStopped bool) {
	if v.heed(v.Workspace, v, answer.Confirmation) {
		v.answer, v.wasStopped = answer, wasStopped
		v.arrange()
	}
}

func (v *Repairs) arrange() {
	chosen, within := v.chosen().name, 0
	for i := v.cursor; i > 0 && v.all[i-1].isStop && v.all[i-1].item == v.current().item; i-- {
		within++
	}
	v.remedies = nil
	v.replace(slices.Concat(v.headingEntries(), v.mistakeEntries(), v.repairEntries()))
	first := slices.IndexFunc(v.all, func(e entry) bool { return e.isStop && (!v.hasMoved || v.remedies[e.item].name == chosen) })
	if first >= 0 {
		for v.cursor = first; within > 0 && v.hasMoved && v.step(1); {
			within--
		}
	}
	v.selectCurrent()
}

// chosen returns the remedy under the cursor, or none.
func (v *Repairs) chosen() remedy {
	if row := v.current(); row.isStop {
		return v.remedies[row.item]
	}
	return remedy{}
}

// Position is where the chosen remedy applies.
func (v *Repairs) Position() model.Position {
	if row := v.current(); len(row.instances) > 0 && v.chosen().Kind == "" {
		return v.Model().Instance(row.instances[0]).Position
	}
	return v.chosen().Position
}

func (v *Repairs) selectCurrent() {
	if chosen := v.chosen(); chosen.Kind == ask.Edit {
		at := chosen.Position
		if len(chosen.Calls) > 0 {
			at = chosen.Calls[0]
		}
		if source, ok := explore.FindSource(v.Model(), fmt.Sprint(at.Line)); ok && v.Model().Source(source).Position.File == at.File {
			selectSource(v.Workspace, source)
		}
	}
	selectInstances(v.Workspace, v.current().instances)
}

// Key implements workspace.View.
func (v *Repairs) Key(msg tea.KeyMsg) bool {
	k, row, chosen := v.KeyMap, v.current(), v.chosen()
	if edit := v.toWrite; edit != nil {
		if v.toWrite = nil; key.Matches(msg, k.Write) {
			v.write(*edit)
		}
		return !key.Matches(msg, k.Interrupt)
	}
	switch names := len(row.instances) > 0; {
	case key.Matches(msg, k.Undo):
		v.Command("undo")
	case !row.isStop:
		return false
	case key.Matches(msg, k.Enter):
		v.CloseAll()
		v.Apply(chosen.Repair)
	case key.Matches(msg, k.Write) && chosen.Kind == ask.Edit:
		v.toWrite = &chosen.Mistake
	case key.Matches(msg, k.Fold) && row.fold != nil:
		v.hasMoved = true
		row.fold()
		v.arrange()
		v.top = v.cursor
	case key.Matches(msg, k.Switch) && names:
		v.CloseAll()
		v.SwitchInstances(row.instances, false)
	case key.Matches(msg, k.Source):
		v.Open(NewSourceAt(v.Workspace, v.Position()))
	case key.Matches(msg, k.Exclude) && names:
		v.ToggleKept(workspace.InstancesOf(v.Model(), v.Model().Instance(row.instances[0]).Source))
		v.find(func() {})
	case key.Matches(msg, k.Repair):
	case v.move(k, msg):
		v.hasMoved = true
		v.selectCurrent()
	default:
		return false
	}
	return true
}

func (v *Repairs) write(mistake ask.Mistake) {
	if err := v.Write(*mistake.Repair.Edit); err != nil {
		v.Fail(err)
		return
	}
	v.CloseAll()
}

// Click selects a row.
func (v *Repairs) Click(_, row int) {
	if v.toWrite = nil; v.click(row) {
		v.hasMoved = true
		v.selectCurrent()
	}
}

// Keys implements workspace.View.
func (v *Repairs) Keys() []key.Binding {
	k, row := v.KeyMap, v.current()
	bindings := []key.Binding{keys.As(k.Enter, "try it")}
	switch {
	case v.toWrite != nil:
		return []key.Binding{keys.As(k.Write, "write it"), keys.As(k.Back, "leave the file as it is")}
	case !row.isStop:
		return []key.Binding{k.Back}
	case v.chosen().Kind == ask.Edit:
		bindings = append(bindings, k.Write)
	case row.fold != nil:
		bindings = append(bindings, keys.As(k.Fold, "instances"))
	}
	if len(row.instances) == 0 {
		return append(bindings, k.Source, k.Edit, k.Back)
	}
	return append(bindings, keys.As(k.Exclude, "not negotiable"), k.Source, keys.As(k.Switch, "switch off"), k.Back, k.Edit)
}

// solutionShare is the part of the height that the solution of the chosen repair may take.
const solutionShare = 5

// Draw implements workspace.View.
func (v *Repairs) Draw(width, height int) text.Page {
	if v.toWrite != nil {
		return text.Page{Title: title("Write this edit?"), Lines: v.writeLines(width)}
	}
	var below []text.Line
	if v.current().isStop && height >= 3*solutionShare {
		below = v.solutionLines(v.chosen().Repair, height/solutionShare)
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

func (v *Repairs) solutionLines(repair explore.Repair, most int) []text.Line {
	lines := []text.Line{text.In(theme.Faint, "  A solution with this change:")}
	// A model that MiniZinc has refuted by itself may have lost its declarations.
	earlier := cmp.Or(v.LastSolved(), v.Model())
	for _, values := range solutionEntries(repair.Problem.Model, repair.Solution, earlier, v.Model()) {
		if len(lines) <= most {
			lines = append(lines, text.In(theme.Plain, "  ").Then(values.lines(math.MaxInt16)[0]))
		}
	}
	if len(lines) == 1 {
		return nil
	}
	return lines
}

// writeLines shows the lines of an edit as they are and as they will be.
func (v *Repairs) writeLines(width int) []text.Line {
	edit := v.toWrite.Repair.Edit
	before, edited, after := phrase.Edited(*v.toWrite)
	heading := fmt.Sprintf("  %s, line %d", filepath.Base(edit.File), edit.Line)
	return slices.Concat(
		[]text.Line{text.In(theme.Strong, heading), nil},
		changedLines(text.In(theme.Bad, "  - "), before, edit.From, after, theme.Bad, width),
		changedLines(text.In(theme.Good, "  + "), before, edited, after, theme.Good, width),
		[]text.Line{nil},
		wrapped(text.In(theme.Faint, "Only those characters change, and u takes it back."), width, 2, 2),
	)
}

// changedLines shows some text between what stands around it, which is cut so that the text stays in sight.
func changedLines(lead text.Line, before, changed, after string, ink theme.Ink, width int) (lines []text.Line) {
	pieces, room := strings.Split(changed, "\n"), width-lead.Width()
	// What follows gets up to a third of the room.
	spare := room - text.Width(pieces[0]) - min(text.Width(after), room/3)
	if runes := []rune(before); len(runes) > max(spare, 1) {
		before = "…" + string(runes[len(runes)-max(spare-1, 0):])
	}
	for i, piece := range pieces {
		line := lead
		if i == 0 {
			line = line.Add(theme.Plain, before)
		} else {
			piece = strings.TrimLeft(piece, " \t")
		}
		if line = line.Add(ink, piece); i == len(pieces)-1 {
			line = line.Add(theme.Plain, after)
		}
		lines = append(lines, line.Cut(width))
	}
	return lines
}
