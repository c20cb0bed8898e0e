package pane

import (
	"fmt"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Heap shows the queued propagators in the order in which they will run.
type Heap struct {
	*workspace.Workspace
	list
	column  int
	shown   []heapRow
	version int
}

// heapRow is one propagator of a queue, or all the rest of it.
type heapRow struct {
	heading     string
	constraints []model.ConstraintID
	more        int
}

// NewHeap returns the pane.
func NewHeap(w *workspace.Workspace) *Heap { return &Heap{Workspace: w} }

// Focus makes the constraint under the cursor the selection.
func (p *Heap) Focus() {
	if p.cursor < len(p.shown) && len(p.shown[p.cursor].constraints) > 0 {
		row := p.shown[p.cursor].constraints
		p.column = max(0, min(p.column, len(row)-1))
		p.Select(engine.Member{Constraint: row[p.column]})
	}
}

// Key implements workspace.View.
func (p *Heap) Key(msg tea.KeyMsg) bool {
	switch k := p.KeyMap; {
	case key.Matches(msg, k.Left):
		p.column--
	case key.Matches(msg, k.Right):
		p.column++
	case key.Matches(msg, k.Enter):
		p.Command("source")
		return true
	case !p.move(k, msg):
		return false
	}
	p.Focus()
	return true
}

// Click selects a row.
func (p *Heap) Click(_, row int) {
	p.click(row)
	p.Focus()
}

// Keys implements workspace.View.
func (p *Heap) Keys() []key.Binding {
	k := p.KeyMap
	return []key.Binding{k.Source, k.Switch}
}

// heapRows gives each queue a row. The rows to spare give the first propagators one each, as do all rows
// where there is no tour and so but one queue.
func heapRows(heap engine.Heap, height int) (rows []heapRow) {
	spare := height - len(heap.Queues) - min(heap.Lower.Length, 1)
	for i, q := range slices.Concat(heap.Queues, []engine.Queue{heap.Lower}) {
		row := heapRow{constraints: q.Constraints, more: q.Length - len(q.Constraints)}
		if i == len(heap.Queues) {
			row.heading = "lower"
		} else if heap.Toured {
			row.heading = fmt.Sprintf("[%d] %s", q.Number, q.Label)
		}
		for ; len(row.constraints) > 1 && (spare > 0 || !heap.Toured); spare-- {
			rows = append(rows, heapRow{heading: row.heading, constraints: row.constraints[:1]})
			row.heading, row.constraints = "", row.constraints[1:]
		}
		if q.Length > 0 {
			rows = append(rows, row)
		}
	}
	return rows
}

// Draw implements workspace.View.
func (p *Heap) Draw(width, height int) text.Page {
	if p.version != p.Version {
		p.version, p.cursor, p.top, p.column = p.Version, 0, 0, 0
	}
	heap := p.Solver().Heap(max(p.cursor, p.column) + 2*height + 16)
	page := text.Page{Title: title("Queue").Add(theme.Faint, "  "+p.Exploration.Scheduler())}
	if heap.Toured {
		now := int64(0)
		if len(heap.Queues) > 0 {
			now = heap.Queues[0].Number
		}
		page.Title = title("Heap").Add(theme.Faint, fmt.Sprintf("  at %d, tour length %d", now, heap.Period))
	}
	p.shown = nil
	if p.Solver().State() == engine.Failed {
		page.Lines = paragraph(theme.Faint, "Nothing runs after a failure.", width)
		return page
	}
	p.shown = heapRows(heap, height)
	if len(p.shown) == 0 {
		page.Lines = paragraph(theme.Faint, "Empty: every propagator is at its fixpoint.", width)
		return page
	}
	first, end := p.window(len(p.shown), height)
	if end < len(p.shown) {
		page.Title = page.Title.Add(theme.Faint, "  more below")
	}
	headingWidth := 0
	for _, row := range p.shown[first:end] {
		headingWidth = max(headingWidth, text.Width(row.heading))
	}
	for i := first; i < end; i++ {
		heading := text.In(theme.Faint, p.shown[i].heading).Fit(headingWidth)
		line := mark(i == 0, theme.Accent, p.Theme.Next).Add(theme.Plain, " ").Then(heading)
		page.Lines = append(page.Lines, line.Then(p.entries(i, width-line.Width())))
	}
	next, _ := heap.Next()
	page.Foot = text.In(theme.Faint, "next: ").Add(theme.Accent, p.Words().Constraint(next)).
		Add(theme.Plain, "  "+p.Formula(next))
	return page
}

func (p *Heap) entries(index, width int) (line text.Line) {
	row, words := p.shown[index], p.Words()
	constraints := row.constraints
	if index == p.cursor {
		constraints = constraints[max(0, min(p.column, len(constraints))-1):]
	}
	for i, id := range constraints {
		name := words.Distinct(id)
		entry := text.In(theme.Plain, "  "+name)
		if p.Selected == workspace.AConstraint && p.Constraint == id {
			entry = text.In(theme.Accent, " "+p.Theme.Cursor).Add(theme.Cursor, name)
		} else if p.Belongs(engine.Member{Constraint: id}) {
			entry = text.In(theme.Related, " "+p.Theme.Related+name)
		}
		if i > 0 && line.Width()+entry.Width()+5 > width {
			row.more += len(constraints) - i
			break
		}
		line = line.Then(entry)
	}
	switch {
	case row.more > 0:
		line = line.Add(theme.Faint, "  +"+phrase.Grouped(int64(row.more)))
	case len(row.constraints) == 1:
		line = line.Add(theme.Faint, "  "+complement(p.Workspace, row.constraints[0]))
	}
	return line
}
