package pane

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/picture"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Solution shows the variables as pictures, one at a time, with the output and the objective below it where there
// is room. It is a pane of the main screen at a solution, and can be called up at any time. While a search runs it
// draws the best solution so far.
type Solution struct {
	*workspace.Workspace
	printer

	of                     *model.Model
	fromConstraints, grids []picture.Picture
	listing                *picture.Listing
	objective              picture.Objective
	// chosen is the picture that the user asked for, or nil. It may be one that there is nothing to draw for yet.
	chosen picture.Picture
	serial int
	height int // of the last draw
}

// NewSolution returns the view of the open model.
func NewSolution(w *workspace.Workspace) *Solution {
	return &Solution{Workspace: w, printer: newPrinter(w.Problem), serial: -1}
}

// Succeed turns to the picture that was chosen before the model was edited.
func (v *Solution) Succeed(before *Solution) {
	if before.chosen != nil {
		v.Choose(before.chosen.Name())
	}
}

// pictures lists those that can be drawn now, the most telling first.
func (v *Solution) pictures() []picture.Picture {
	if m := v.Index().Model(); v.of != m {
		v.adopt(m)
	}
	all := slices.Clone(v.fromConstraints)
	if v.canPrint && v.IsAtSolution() {
		all = append(all, &v.output)
	}
	all = append(append(all, v.grids...), v.listing)
	if v.of.Plan().Goal != model.Satisfy && v.History().Latest() != nil {
		all = append(all, &v.objective)
	}
	return all
}

// adopt makes the pictures of a model, which after a posted constraint is another, and keeps the choice among them.
func (v *Solution) adopt(m *model.Model) {
	v.of, v.serial = m, -1
	v.fromConstraints, v.grids, v.listing = v.Index().Pictures, picture.Grids(m), picture.NewListing(m)
	if v.chosen != nil {
		kind, subject := v.chosen.Name()
		v.chosen = nil
		v.Choose(kind, subject)
	}
}

func (v *Solution) current() picture.Picture {
	all := v.pictures()
	switch {
	case slices.Contains(all, v.chosen):
		return v.chosen
	case v.chosen == &v.output:
		return v.listing
	}
	return all[0]
}

func kindOf(p picture.Picture) picture.Kind {
	kind, _ := p.Name()
	return kind
}

// Subjects lists the pictures of a kind by what tells them apart.
func (v *Solution) Subjects(kind picture.Kind) (subjects []string) {
	for _, p := range v.pictures() {
		if itsKind, subject := p.Name(); itsKind == kind {
			subjects = append(subjects, subject)
		}
	}
	return subjects
}

// HasPicture reports whether there is more to draw than a list of values.
func (v *Solution) HasPicture() bool { return kindOf(v.pictures()[0]) != picture.AsValues }

// Kinds lists the kinds of picture that can be drawn now.
func (v *Solution) Kinds() (kinds []picture.Kind) {
	for _, p := range v.pictures() {
		kinds = append(kinds, kindOf(p))
	}
	return slices.Compact(kinds)
}

// Choose turns to the picture of a kind that has that subject, or else to the first of that kind.
func (v *Solution) Choose(kind picture.Kind, subject string) {
	if kind == picture.AsOutput {
		v.chosen = &v.output
		return
	}
	for _, p := range slices.Backward(v.pictures()) {
		itsKind, itsSubject := p.Name()
		if itsKind != kind {
			continue
		}
		v.chosen, v.serial = p, -1
		if itsSubject == subject {
			return
		}
	}
}

// follow puts the cursor on what has been selected elsewhere.
func (v *Solution) follow() {
	p, ok := v.current().(picture.Selecting)
	if ok && v.serial != v.Serial && v.Selected == workspace.AVariable {
		p.Seek(v.Var)
	}
	v.serial = v.Serial
}

// Focus makes what is under the cursor the selection.
func (v *Solution) Focus() {
	v.follow()
	if p, ok := v.current().(picture.Selecting); ok {
		v.SelectVar(p.Selected())
		v.serial = v.Serial
	}
}

// Key implements workspace.View.
func (v *Solution) Key(msg tea.KeyMsg) bool {
	v.follow()
	current, isCalledUp := v.current(), !v.IsOnMainScreen()
	grid, isGrid := current.(*picture.Grid)
	across, down, moves := v.motion(msg)
	switch k := v.KeyMap; {
	case moves:
		current.Move(across, down)
	case key.Matches(msg, k.Another) && isCalledUp:
		v.turnToAnother(v.alike())
	case key.Matches(msg, k.Another):
		v.turnToAnother(v.pictures())
	case isCalledUp && key.Matches(msg, k.NextPane):
		v.turnToKind(1)
	case isCalledUp && key.Matches(msg, k.PreviousPane):
		v.turnToKind(-1)
	case isCalledUp && isGrid && key.Matches(msg, k.Zoom):
		grid.WritesDomains = !grid.WritesDomains
	case isCalledUp && key.Matches(msg, k.Picture):
		v.Close()
	default:
		return false
	}
	v.Focus()
	return true
}

func (v *Solution) motion(msg tea.KeyMsg) (across, down int, moves bool) {
	const allTheWay = 1 << 30
	switch k, page := v.KeyMap, max(v.height-2, 1); {
	case key.Matches(msg, k.Left):
		across = -1
	case key.Matches(msg, k.Right):
		across = 1
	case key.Matches(msg, k.Up):
		down = -1
	case key.Matches(msg, k.Down):
		down = 1
	case key.Matches(msg, k.PageUp):
		down = -page
	case key.Matches(msg, k.PageDown):
		down = page
	case key.Matches(msg, k.Top):
		down = -allTheWay
	case key.Matches(msg, k.Bottom):
		down = allTheWay
	}
	return across, down, across != 0 || down != 0
}

func (v *Solution) turnToKind(step int) {
	kinds := v.Kinds()
	v.Choose(kinds[(slices.Index(kinds, kindOf(v.current()))+step+len(kinds))%len(kinds)], "")
}

func (v *Solution) turnToAnother(among []picture.Picture) {
	v.chosen, v.serial = among[(slices.Index(among, v.current())+1)%len(among)], -1
}

// alike lists the pictures of the present kind.
func (v *Solution) alike() []picture.Picture {
	kind := kindOf(v.current())
	return slices.DeleteFunc(v.pictures(), func(p picture.Picture) bool { return kindOf(p) != kind })
}

// Click selects what is drawn there, or on the border turns to the next kind of picture.
func (v *Solution) Click(column, row int) {
	if p, ok := v.current().(picture.Selecting); ok && row >= 0 {
		v.follow()
		p.Click(column, row)
	} else if row < 0 {
		v.turnToKind(1)
	}
	v.Focus()
}

// Keys implements workspace.View.
func (v *Solution) Keys() []key.Binding {
	k := v.KeyMap
	if v.IsOnMainScreen() {
		return []key.Binding{keys.As(k.Another, "next picture")}
	}
	bindings := []key.Binding{k.Enter, k.Step, k.Propagate, keys.As(k.Next, "solve"), k.Undo}
	if v.IsAtSolution() {
		bindings = append(KeysAtSolution(v.Workspace), k.Why, k.Undo)
	}
	bindings = append(bindings, keys.As(k.NextPane, "picture"), k.Back)
	if len(v.alike()) > 1 {
		bindings = append(bindings, keys.As(k.Another, "next "+string(kindOf(v.current()))))
	}
	if kindOf(v.current()) == picture.AsGrid && !v.IsAtSolution() {
		bindings = append(bindings, keys.As(k.Zoom, "domains"))
	}
	return bindings
}

// KeysAtSolution lists the keys that lead from a solution to others.
func KeysAtSolution(w *workspace.Workspace) (bindings []key.Binding) {
	k, history := w.KeyMap, w.History()
	switch {
	case history.Found.Exhausted && w.Shown(history) != nil:
	case w.Model().Plan().Goal == model.Satisfy:
		bindings = append(bindings, keys.As(k.Next, "next"))
	default:
		bindings = append(bindings, keys.As(k.Next, "better"), keys.As(k.Best, "best"))
	}
	if len(history.Kept) > 1 {
		bindings = append(bindings, k.Paging)
	}
	return bindings
}

// The rows that make it worth showing something below the picture.
const (
	leastTextRows  = 3
	leastTableRows = 5
	leastPlotRows  = 5
	mostPlotRows   = 9
)

// Draw implements workspace.View.
func (v *Solution) Draw(width, height int) text.Page {
	v.follow()
	v.height = height
	current, all := v.current(), v.pictures()
	plotRows := 0
	hasPlot := current != &v.objective && slices.Contains(all, picture.Picture(&v.objective))
	if hasPlot && v.IsSearching() && height >= 3*(leastPlotRows-1) {
		plotRows = max(leastPlotRows, min(height/3, mostPlotRows)) + 1
	}
	main := v.draw(current, width, height-plotRows)
	lines := main.Lines
	if hasPlot && len(v.History().Points) > 2 && height-len(lines) > leastPlotRows+1 {
		plotRows = max(plotRows, min((height-len(lines))/2, mostPlotRows), leastPlotRows+1)
	}
	for _, p := range v.fillers(current) {
		room := height - len(lines) - plotRows - 1
		if room > leastTextRows && (p == &v.output || room > leastTableRows) {
			lines = v.drawUnder(append(lines, nil), p, width, room)
		}
	}
	if plotRows > 0 {
		// At the bottom, the plot stays where it is while the pictures change.
		lines = append(lines, make([]text.Line, max(0, height-plotRows-len(lines)))...)
		lines = v.drawUnder(lines, &v.objective, width, plotRows)
	}
	return text.Page{Title: v.tabs(current, width), Lines: lines, Foot: main.Foot}
}

// fillers returns what takes the room below a picture of a solution: the output, and the values by array.
func (v *Solution) fillers(current picture.Picture) (fillers []picture.Picture) {
	kind := kindOf(current)
	if !v.IsAtSolution() || kind == picture.AsValues {
		return nil
	}
	if v.canPrint && kind != picture.AsOutput {
		fillers = append(fillers, &v.output)
	}
	if kind == picture.AsOutput && len(v.grids) > 0 {
		fillers = append(fillers, v.grids[0])
	}
	if kind != picture.AsGrid || len(v.of.Declarations()) > 1 {
		fillers = append(fillers, v.listing)
	}
	return fillers
}

func (v *Solution) drawUnder(lines []text.Line, p picture.Picture, width, height int) []text.Line {
	drawing, rule := v.draw(p, width, height-1), v.Theme.Border.Top
	kind, subject := p.Name()
	heading := text.In(theme.Faint, rule+" ").Add(theme.Strong, strings.TrimSpace(capital(kind)+" "+subject))
	heading = footnote(heading, drawing.Foot).Add(theme.Plain, " ")
	heading = heading.Add(theme.Faint, strings.Repeat(rule, max(0, width-heading.Width())))
	return append(append(lines, heading), drawing.Lines...)
}

func (v *Solution) draw(p picture.Picture, width, height int) picture.Drawing {
	scene := picture.Scene{Reading: v.Reading(), Theme: v.Theme}
	history := v.History()
	switch p := p.(type) {
	case picture.Selecting:
		scene.ShowsCursor = v.Selected == workspace.AVariable && v.Var == p.Selected()
	case *picture.Output:
		v.print(v.Workspace, scene.Reading)
	case *picture.Objective:
		*p = picture.Objective{Points: history.Points, Words: v.Words(), Until: history.Found.Time}
		if shown := v.Shown(history); shown != nil {
			p.Marked = shown.Point
		}
	}
	return p.Draw(scene, width, height)
}

func capital(kind picture.Kind) string { return strings.ToUpper(string(kind[:1])) + string(kind[1:]) }

// tabs names the present picture, and then the other kinds in the order in which tab reaches them.
func (v *Solution) tabs(current picture.Picture, width int) text.Line {
	kind, subject := current.Name()
	line := title(capital(kind))
	if subject != "" {
		line = line.Then(text.In(theme.Plain, " "+subject).Cut(width / 3))
	}
	if alike := v.alike(); len(alike) > 1 {
		line = line.Add(theme.Faint, fmt.Sprintf(" %d/%d (a)", slices.Index(alike, current)+1, len(alike)))
	}
	kinds := v.Kinds()
	at := slices.Index(kinds, kind)
	for _, other := range slices.Concat(kinds[at+1:], kinds[:at]) {
		if longer := line.Add(theme.Faint, " "+v.Theme.Border.Top+" "+string(other)); longer.Width() <= width-4 {
			line = longer
		}
	}
	return line
}
