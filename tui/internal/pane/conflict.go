package pane

import (
	"fmt"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Answer says why something has no solution, by conflicts and their arguments, or else shows a solution that has it.
type Answer struct {
	*workspace.Workspace
	snapshot
	worker
	entries
	confirmed

	title string
	// preface names the edit that has raised the question, if one has.
	preface  []entry
	question explore.Question
	// asked is the demand in words, if there is one.
	asked string
	// isFromPresent is set if the question was asked at a solution.
	isFromPresent bool

	sections       []*section
	isComplete     bool // there is no other conflict
	listsAllWorths bool
}

// IsAboutSource marks the view.
func (*Answer) IsAboutSource() {}

// section is one conflict, or in the first what was found instead.
type section struct {
	ask.Explanation
	showsSteps bool
	// unfolded holds the steps that show their details, and the members, counted down from -1.
	unfolded map[int]bool
}

func (v *Answer) folding(s *section, place int) func() {
	return func() {
		if s.unfolded == nil {
			s.unfolded = map[int]bool{}
		}
		s.unfolded[place] = !s.unfolded[place]
	}
}

// first returns the answer to the question itself, which is empty until something is known.
func (v *Answer) first() ask.Explanation {
	if len(v.sections) == 0 {
		return ask.Explanation{}
	}
	return v.sections[0].Explanation
}

// arrange lists the entries afresh.
func (v *Answer) arrange() {
	var all []entry
	if v.preface != nil {
		all = append(append(all, v.preface...), blank)
	}
	if v.first().Best.Values != nil {
		all = append(all, remark(theme.Good, v.standing()))
		all = append(all, v.worthEntries()...)
	}
	for place, s := range v.sections {
		if place > 0 {
			all = append(all, blank)
		}
		all = append(all, doubtEntries(s.Confirmation)...)
		switch isPending := !s.IsConfirmed && s.Doubt == ""; {
		case s.Alternative != nil:
			all = append(all, v.alternativeEntries()...)
		case s.Verdict != explore.Unknown || !isPending:
			all = append(all, v.sectionEntries(place, s)...)
		}
	}
	if v.isComplete {
		all = append(all, blank, remark(theme.Plain, "There is no other conflict."))
	}
	v.replace(all)
}

func (v *Answer) standing() string {
	best := v.first().Best
	if best.IsOptimal {
		return "The optimum is " + objectiveName(v.Workspace, best.Value(v.Model().Plan().Objective)) + "."
	}
	return "Stopped at " + v.Words().Objective(best) + "."
}

func (v *Answer) heading(place int, s *section, members int) (theme.Ink, string) {
	c := s.Conflict
	switch {
	case c.Verdict == explore.Satisfiable && v.Model().Plan().Goal != model.Satisfy:
		return theme.Good, phrase.Verdict(c, 0) + " w asks what keeps it from being better."
	case c.Verdict == explore.Satisfiable:
		return theme.Good, phrase.Verdict(c, 0)
	case c.Verdict == explore.Unknown:
		return theme.Bad, phrase.Verdict(c, 0)
	case s.IsDirect:
		return theme.Plain, roots(v.Model(), c.Decisions)
	}
	said := phrase.Verdict(c, members)
	if v.asked != "" {
		said = phrase.Forbidding(c, members, v.asked)
	} else if !c.IsMinimal && v.isWorking {
		said = fmt.Sprintf("No solution. These %d cannot hold together; fewer might do.", members)
	}
	if len(v.sections) > 1 {
		said = fmt.Sprintf("Conflict %d. %s", place+1, strings.TrimPrefix(said, "No solution. "))
	}
	return theme.Bad, said
}

// mostRoots is how many decisions the heading of an argument names.
const mostRoots = 12

func roots(m *model.Model, decisions []engine.Decision) string {
	var names []string
	for _, decision := range decisions[max(0, len(decisions)-mostRoots):] {
		names = append(names, phrase.Book{Model: m}.Fact(decision))
	}
	switch summary := "It goes back to: " + strings.Join(names, ", "); {
	case len(decisions) > mostRoots:
		return fmt.Sprintf("%s, and %d earlier decisions.", summary, len(decisions)-mostRoots)
	case len(decisions) == 0:
		return "No decision is involved: it follows from the model alone."
	default:
		return summary + "."
	}
}

func (v *Answer) sectionEntries(place int, s *section) []entry {
	c, members := s.Conflict, phrase.Routed(v.Words().ConflictMembers(s.Conflict), s.Routes)
	heading := entry{lines: func(width int) []text.Line {
		return text.In(v.heading(place, s, len(members)+len(c.Decisions))).Wrap(width, 0)
	}}
	all := []entry{heading}
	if len(v.sections) == 1 {
		all = append(all, blank)
	}
	if s.IsDirect {
		return append(all, v.stepEntries(s)...)
	}
	for i, member := range members {
		all = append(all, v.memberEntries(s, -1-i, member)...)
	}
	for _, d := range c.Decisions {
		line := text.In(theme.Strong, "your decision  ").Add(theme.Plain, v.Words().Fact(d))
		all = append(all, entry{isStop: true, lines: func(int) []text.Line { return []text.Line{line} }})
	}
	all = append(all, causeEntries(s.Causes)...)
	if len(s.Bounds) > 0 {
		all = append(all, remark(theme.Plain, phrase.Bounds(s.Bounds)))
	}
	all = append(all, v.suspectEntries(c.Suspects)...)
	switch {
	case c.Verdict != explore.Unsatisfiable || !s.IsArgued || c.Note != "":
	case s.Steps == nil && len(v.sections) == 1:
		all = append(all, blank, remark(theme.Faint, phrase.NeedsSearch))
	case s.Steps == nil:
	case s.showsSteps:
		all = append(append(all, blank), v.stepEntries(s)...)
	default:
		folded := remark(theme.Faint, v.Theme.Folded+" the argument, in "+phrase.Count(int64(len(s.Steps)), "step"))
		folded.isStop, folded.fold = true, func() { s.showsSteps = true }
		all = append(all, folded)
	}
	return all
}

func (v *Answer) suspectEntries(suspects []explore.Suspect) (all []entry) {
	if len(suspects) > 0 {
		all = append(all, remark(theme.Plain, phrase.Suspects))
	}
	for _, suspect := range suspects[:min(len(suspects), phrase.MostSuspects)] {
		row := remark(theme.Strong, fmt.Sprintf("%3.0f%%  %s", 100*suspect.Share, v.Words().Source(suspect.Source)))
		row.isStop, row.instances = true, workspace.InstancesOf(v.Model(), suspect.Source)
		all = append(all, row)
	}
	return all
}

// memberEntry names some instances, above their text.
func memberEntry(w *workspace.Workspace, member phrase.Member) entry {
	return entry{isStop: true, instances: member.Instances, lines: func(width int) []text.Line {
		turns := phrase.Instances(member.Turns)
		member := member
		member.Turns = nil
		head := text.In(theme.Strong, member.Label()).Add(theme.Plain, " ").Add(theme.Changed, turns)
		if w.IsKept(member.Instances[0]) {
			head = head.Add(theme.Related, "  not negotiable")
		}
		lines := head.Wrap(width, 2)
		_, stated, _ := member.Stated()
		if stated == "" {
			return lines
		}
		return append(lines, wrapped(text.In(theme.Plain, stated), width, 2, 2)...)
	}}
}

// memberEntries lets a member of several turns unfold into a row for each.
func (v *Answer) memberEntries(s *section, place int, member phrase.Member) []entry {
	all := []entry{memberEntry(v.Workspace, member)}
	if len(member.Instances) == 1 {
		return all
	}
	all[0].fold = v.folding(s, place)
	if s.unfolded[place] {
		for _, id := range member.Instances {
			all = append(all, entry{isStop: true, instances: []model.InstanceID{id}, lines: func(int) []text.Line {
				return []text.Line{text.In(theme.Changed, "    "+v.Words().Instance(id))}
			}})
		}
	}
	return all
}

// longestWord is the room that is left for a break between words, so that a rule takes two lines at most.
const longestWord = 20

func (v *Answer) stepEntries(s *section) (all []entry) {
	for place, step := range s.Steps {
		indent := len(fmt.Sprint(len(s.Steps))) + 2 + 2*step.Depth
		row := entry{isStop: true, instances: step.Instances, fold: v.folding(s, place)}
		row.lines = func(width int) []text.Line {
			said, ink := v.Words().Step(s.Steps, place), theme.Changed
			if step.Fails {
				ink = theme.Bad
			}
			number := text.In(theme.Faint, fmt.Sprintf("%*d", indent-2-2*step.Depth, place+1)).Fit(indent)
			who := text.In(theme.Strong, said.Who).Cut(width / 2)
			lines := number.Then(who).Add(theme.Plain, "  "+said.Rule).Cut(2*width-indent-longestWord).Wrap(width, indent)
			for _, addend := range said.Addends {
				lines = append(lines, wrapped(text.In(theme.Plain, addend), width, indent+2, 2)...)
			}
			if said.With != "" {
				said.With += ", "
			}
			if said.So != "" {
				lines = append(lines, wrapped(text.In(theme.Plain, said.With).Add(ink, said.So), width, indent+2, 6)...)
			}
			return lines
		}
		all = append(all, row)
		if step.Sum != nil && s.unfolded[place] {
			for _, weight := range v.Words().Weights(step.Sum) {
				inner := remark(theme.Faint, strings.Repeat(" ", indent+4)+weight)
				inner.isStop, inner.fold = true, row.fold
				all = append(all, inner)
			}
		}
		for i := 0; s.unfolded[place] && i < len(step.Inferences); i++ {
			inner := entry{isStop: true, instances: step.Instances, fold: row.fold, lines: func(width int) []text.Line {
				return wrapped(text.In(theme.Faint, v.Words().Inference(step.Inferences[i])), width, indent+4, 4)
			}}
			all = append(all, inner)
		}
	}
	return all
}

func (v *Answer) selectCurrent() { selectInstances(v.Workspace, v.current().instances) }

func selectInstances(w *workspace.Workspace, instances []model.InstanceID) {
	if len(instances) > 0 {
		statement, _ := w.Model().Statements(instances[0])
		w.Select(engine.Member{Constraint: statement})
	}
}

func selectSource(w *workspace.Workspace, source model.SourceID) {
	if id, ok := w.Index().First(source); ok {
		w.Select(engine.Member{Constraint: id})
	}
}

func showInstance(w *workspace.Workspace, id model.InstanceID) {
	selectInstances(w, []model.InstanceID{id})
	w.Open(NewSource(w, w.Model().Instance(id).Source))
}

func (v *Answer) hasConflict() bool {
	return v.first().Verdict == explore.Unsatisfiable
}

// isOfFailure reports whether it traces how propagation has failed after a decision.
func (v *Answer) isOfFailure() bool {
	return v.first().IsDirect && v.asked == "" && v.Exploration.Node().Depth() > 0
}

func (v *Answer) mayHaveMore() bool {
	return v.hasConflict() && !v.isComplete && !v.sections[0].IsDirect
}

// Key implements workspace.View.
func (v *Answer) Key(msg tea.KeyMsg) bool {
	k, row := v.KeyMap, v.current()
	names := len(row.instances) > 0
	switch {
	case key.Matches(msg, k.Enter) && v.first().Alternative != nil:
		v.goToAlternative()
	case key.Matches(msg, k.Enter) && row.try != nil:
		row.try()
	case key.Matches(msg, k.Enter, k.Right, k.Left) && row.fold != nil:
		row.fold()
		v.arrange()
	case key.Matches(msg, k.Enter, k.Source) && names:
		showInstance(v.Workspace, row.instances[0])
	case key.Matches(msg, k.Switch) && names:
		v.CloseAll()
		v.SwitchInstances(row.instances, false)
	case key.Matches(msg, k.Exclude) && names:
		v.ToggleKept(workspace.InstancesOf(v.Model(), v.Model().Instance(row.instances[0]).Source))
	case key.Matches(msg, k.Repair) && v.hasConflict():
		v.Leave()
		AskForRepairs(v.Workspace, v.question, v.asked)
	case key.Matches(msg, k.Why, k.Better) && !v.hasConflict() && v.Model().Plan().Goal != model.Satisfy:
		v.Close()
		AskWhyNotBetter(v.Workspace)
	case key.Matches(msg, k.Explain) && v.isOfFailure():
		v.Close()
		Explain(v.Workspace)
	case key.Matches(msg, k.Nogood) && v.isOfFailure():
		OpenDerivation(v.Workspace)
	case key.Matches(msg, k.Another) && v.mayHaveMore():
		v.askForMore()
	case key.Matches(msg, k.Undo):
		// The answer may have opened by itself, after a what-if that promised this key.
		v.Command("undo")
	case v.move(k, msg):
		v.selectCurrent()
	default:
		return false
	}
	return true
}

// Click selects a row.
func (v *Answer) Click(_, row int) {
	if v.click(row) {
		v.selectCurrent()
	}
}

// Keys implements workspace.View.
func (v *Answer) Keys() (bindings []key.Binding) {
	k, row := v.KeyMap, v.current()
	if v.first().Alternative != nil {
		return []key.Binding{keys.As(k.Enter, "go to this solution"), k.Back}
	}
	bindings = []key.Binding{k.Back}
	if v.isOfFailure() {
		bindings = append(bindings, k.Nogood, keys.As(k.Explain, "fewest rules"))
	} else if v.hasConflict() {
		bindings = append(bindings, k.Repair)
	}
	if v.mayHaveMore() {
		bindings = append(bindings, keys.As(k.Another, "more"))
	}
	if row.try != nil {
		bindings = append(bindings, keys.As(k.Enter, "try it"))
	} else if row.fold != nil {
		bindings = append(bindings, keys.As(k.Enter, "unfold"))
	}
	if len(row.instances) > 0 {
		return append(bindings, k.Edit, keys.As(k.Switch, "switch off"), k.Source, keys.As(k.Exclude, "not negotiable"))
	}
	return bindings
}

// Draw implements workspace.View.
func (v *Answer) Draw(width, height int) text.Page {
	lines, foot := v.draw(v.Theme, width, height)
	if v.isWorking && v.current().isStop {
		foot = footnote(text.In(theme.Changed, "still working on it"), foot)
	} else if v.isWorking {
		lines = append(lines, text.In(theme.Changed, "  "+v.label+v.Theme.Ellipsis))
	}
	return text.Page{Title: title(v.title), Lines: lines, Foot: foot}
}
