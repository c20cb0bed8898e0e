package tui

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"fdtui/engine"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// The sizes from which the screen has room for more.
const (
	twoColumns   = 64
	threeColumns = 120
	leastDomains = 27
	widestSource = 90
	stackedRows  = 10
	boxedLogRows = 32
)

// area is where a view was drawn.
type area struct {
	view                workspace.View
	x, y, width, height int
}

func (r area) contains(x, y int) bool {
	return x >= r.x && x < r.x+r.width && y >= r.y && y < r.y+r.height
}

// IsWide implements command.Screen.
func (a *app) IsWide() bool { return a.width >= threeColumns }

// ToggleZoom implements command.Screen.
func (a *app) ToggleZoom() { a.zoomed = !a.zoomed }

// SetLayout implements command.Screen.
func (a *app) SetLayout(layout workspace.Layout) {
	a.Layout, a.zoomed = layout, false
	a.arrange()
	a.focus = 0
	a.panes[a.focus].Focus()
}

// FocusValues implements command.Screen.
func (a *app) FocusValues() {
	a.focus = 0
	if a.Layout == workspace.Solve {
		a.focus = len(a.panes) - 1
	}
}

// FocusTree implements command.Screen.
func (a *app) FocusTree() {
	a.Layout = workspace.Propagate
	a.arrange()
	a.focus = len(a.panes) - 1
}

// Solution implements command.Screen.
func (a *app) Solution() *pane.Solution { return a.solution }

// arrange picks the panes of the layout. Propagate gives the pictures the room of the panes that are empty: at a
// solution that of the heap and the tree, and at a fixpoint that of the heap, where it has a column of its own.
func (a *app) arrange() {
	before := len(a.panes)
	a.panes = a.paper
	switch {
	case a.Exploration == nil:
	case a.Layout == workspace.Solve:
		a.panes = []mainPane{a.source, a.solution}
	case a.Layout == workspace.Choose:
		a.panes = []mainPane{a.choose}
	case a.IsAtSolution():
		a.panes = []mainPane{a.paper[0], a.solution}
	case a.IsWide() && a.Solver().State() == engine.Fixpoint && a.Solver().Runs() > 0 && a.solution.HasPicture():
		a.panes = []mainPane{a.paper[0], a.solution, a.paper[2]}
	}
	if a.focus > 0 && len(a.panes) != before {
		a.focus = len(a.panes) - 1
	}
}

// draw builds the frame but for its bottom line. While a job owns the exploration, the last frame stands.
func (a *app) draw() {
	if a.IsBusy() {
		return
	}
	a.arrange()
	a.tutorial.Advance()
	a.areas = a.areas[:0]
	screen, small := a.views, workspace.View(nil)
	if _, ok := a.Top().(workspace.Popup); ok {
		screen, small = screen[:len(screen)-1], a.Top()
	}
	var below []string
	if a.height >= stackedRows+4 {
		below = a.tutorial.Draw(a.width)
	}
	room := a.height - 2 - len(below)
	below = append(a.drawBottom(screen, small, room), below...)
	middle := area{y: 1, width: a.width, height: max(0, a.height-2-len(below))}
	a.body = []string{a.header().Render(a.Theme, a.width)}
	switch {
	case len(screen) > 0 && a.hasSourceBeside(screen[len(screen)-1]):
		left, right := sideBySide(middle, sourceWidth(a.width))
		a.body = append(a.body, text.Beside(a.drawView(a.source, left), a.drawView(screen[len(screen)-1], right))...)
	case len(screen) > 0:
		a.body = append(a.body, a.drawView(screen[len(screen)-1], middle)...)
	case len(a.panes) > 0:
		a.body = append(a.body, a.drawPanes(middle)...)
	}
	a.body, a.keyLine = append(a.body, below...), a.offerKeys()
}

func (a *app) hasSourceBeside(view workspace.View) bool {
	_, isAbout := view.(workspace.AboutSource)
	return isAbout && a.Layout == workspace.Solve && a.IsWide() && a.height >= stackedRows
}

func sourceWidth(width int) int { return min(width*48/100, widestSource) }

func sideBySide(all area, leftWidth int) (left, right area) {
	left, right = all, all
	left.width, right.x, right.width = leftWidth, all.x+leftWidth, all.width-leftWidth
	return left, right
}

func (a *app) drawView(view workspace.View, at area) []string {
	at.view = view
	a.areas = append(a.areas, at)
	return view.Draw(max(at.width-2, 1), max(at.height-2, 1)).Box(a.Theme, at.width, at.height, view == a.Top())
}

// drawPanes puts the domains on the left and the tree on the right, with the other panes between them on a
// wide screen, and below the tree on a narrow one.
func (a *app) drawPanes(all area) []string {
	if a.zoomed || len(a.panes) == 1 || all.width < twoColumns || all.height < stackedRows {
		return a.drawView(a.panes[a.focus], all)
	}
	last := len(a.panes) - 1
	left, right, others := all, all, a.panes[1:last]
	if len(others) == 0 {
		left, right = sideBySide(all, max(all.width*29/100, leastDomains))
		if a.Layout == workspace.Solve {
			left, right = sideBySide(all, sourceWidth(all.width))
		}
		return text.Beside(a.drawView(a.panes[0], left), a.drawView(a.panes[last], right))
	}
	if all.width >= threeColumns {
		left.width = all.width * 29 / 100
		between := area{x: left.width, y: all.y, width: all.width * 27 / 100, height: all.height}
		right.x, right.width = left.width+between.width, all.width-left.width-between.width
		domains, tree := a.drawView(a.panes[0], left), a.drawView(a.panes[last], right)
		return text.Beside(domains, a.drawStack(others, between), tree)
	}
	left.width = all.width * 39 / 100
	right.x, right.width = left.width, all.width-left.width
	under := right
	under.height = max(4, all.height/3)
	right.height -= under.height
	under.y += right.height
	domains, tree := a.drawView(a.panes[0], left), a.drawView(a.panes[last], right)
	return text.Beside(domains, append(tree, a.drawStack(others, under)...))
}

func (a *app) drawStack(panes []mainPane, all area) (rows []string) {
	for i, p := range panes {
		at := all
		at.y, at.height = all.y+len(rows), (all.height-len(rows))/(len(panes)-i)
		rows = append(rows, a.drawView(p, at)...)
	}
	return rows
}

// drawBottom draws what lies under the panes: the details of the selection and the log, or a popup.
func (a *app) drawBottom(screen []workspace.View, small workspace.View, room int) []string {
	height, showsDetails := 4, a.Exploration != nil
	if len(screen) > 0 {
		showsDetails = screen[len(screen)-1] == a.solution
	}
	switch {
	case !showsDetails && small == nil:
		height = min(a.Log.Fresh, 1) * min(2, room/4)
		return text.Block(a.Theme, pane.Recent(&a.Log, a.width, height), a.width, height)
	case a.Layout == workspace.Choose && small != nil:
		height = 0
	case a.Layout == workspace.Choose:
		height = min(2, room/stackedRows)
		return text.Block(a.Theme, pane.Recent(&a.Log, a.width, height), a.width, height)
	case a.Layout == workspace.Solve && small == nil && room >= stackedRows:
		return a.drawNews(room)
	case room >= boxedLogRows-2 && a.width >= threeColumns:
		height = room / 4
	case room >= boxedLogRows-2:
		height = room / 5
	case room < stackedRows && small == nil:
		height = room / 4
	}
	var rows []string
	if small != nil {
		page := small.Draw(max(a.width-2, 1), min(2, max(1, room/6)))
		rows = page.Box(a.Theme, a.width, 2+max(1, len(page.Lines)), true)
	}
	height -= len(rows)
	if height >= 6 && a.width >= threeColumns {
		return append(a.drawBoxedBottom(height), rows...)
	}
	if height <= 0 {
		return rows
	}
	lines := make([]text.Line, 1)
	if details := pane.Details(a.Workspace, 1); len(details) > 0 {
		lines[0] = text.In(theme.Plain, " ").Then(details[0])
	}
	lines = append(lines, pane.Recent(&a.Log, a.width, height-1)...)
	return append(text.Block(a.Theme, lines, a.width, height), rows...)
}

// drawNews is the bottom of the Solve layout: the log, under the selected variable if the cursor is on one.
func (a *app) drawNews(room int) []string {
	height := 3
	if room >= boxedLogRows {
		height = 4
	}
	var lines []text.Line
	if a.Top() == a.solution && a.Selected == workspace.AVariable {
		lines = append(lines, text.In(theme.Plain, " ").Then(pane.Details(a.Workspace, 1)[0]))
	}
	lines = append(lines, pane.Recent(&a.Log, a.width, height-len(lines))...)
	return text.Block(a.Theme, lines, a.width, height)
}

func (a *app) drawBoxedBottom(height int) []string {
	logWidth := a.width*29/100 + a.width*27/100
	log := text.Page{Title: text.In(theme.Strong, "Log"), Lines: pane.Recent(&a.Log, logWidth-2, height-2)}
	details := text.Page{Title: text.In(theme.Strong, "Selection")}
	for _, line := range pane.Details(a.Workspace, height-2) {
		details.Lines = append(details.Lines, text.In(theme.Plain, " ").Then(line).Wrap(a.width-logWidth-2, 5)...)
	}
	left := log.Box(a.Theme, logWidth, height, false)
	return text.Beside(left, details.Box(a.Theme, a.width-logWidth, height, false))
}

// View implements tea.Model.
func (a *app) View() string {
	rows := make([]string, a.height)
	copy(rows, a.body)
	switch last := a.height - 1; {
	case a.IsBusy():
		rows[last] = a.progressLine().Render(a.Theme, a.width)
	case a.commands.Line.Active:
		offers, line := a.commands.Line.Draw(a.width, a.height*2/3)
		rows[last] = line
		copy(rows[max(0, last-len(offers)):last], offers)
	case a.running[workspace.Reloading] != nil, a.foremost() != nil && a.IsOnMainScreen():
		rows[last] = a.progressLine().Render(a.Theme, a.width)
	case last > 0:
		rows[last] = a.keyLine
	}
	// The frame may be older than the window's size.
	for i, row := range rows {
		if len(row) > a.width && text.Width(row) > a.width {
			rows[i] = ansi.Truncate(row, a.width, "")
		}
	}
	return strings.Join(rows, "\n")
}
