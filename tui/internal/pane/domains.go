package pane

import (
	"math/bits"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Domains shows the values that each variable has left.
type Domains struct {
	*workspace.Workspace
	list
	version, serial int
}

// NewDomains returns the pane.
func NewDomains(w *workspace.Workspace) *Domains { return &Domains{Workspace: w} }

func (p *Domains) vars() []model.Var {
	if p.ShowIntroduced || len(p.Index().Named) == 0 {
		return p.Index().All
	}
	return p.Index().Named
}

// Focus makes the row under the cursor the selection.
func (p *Domains) Focus() {
	if vars := p.vars(); len(vars) > 0 {
		p.cursor = min(p.cursor, len(vars)-1)
		p.SelectVar(vars[p.cursor])
	}
}

// Key implements workspace.View.
func (p *Domains) Key(msg tea.KeyMsg) bool {
	p.follow()
	moved := p.move(p.KeyMap, msg)
	if moved {
		p.Focus()
	}
	return moved
}

// Click selects a row.
func (p *Domains) Click(_, row int) {
	p.click(row)
	p.Focus()
}

// Keys implements workspace.View.
func (p *Domains) Keys() []key.Binding { return nil }

// follow brings into view what a step changed, and what has been selected.
func (p *Domains) follow() {
	p.rows = len(p.vars())
	revealVar := func(v model.Var) {
		if row := p.Index().Row(v); row < p.rows {
			p.reveal(row)
		}
	}
	if run := p.Exploration.Last().Run; p.version != p.Version && run != nil {
		for i := min(len(run.Changes), 8) - 1; i >= 0; i-- {
			revealVar(run.Changes[i].Var)
		}
	}
	if row := p.Index().Row; p.serial != p.Serial && p.Selected == workspace.AVariable && row(p.Var) >= 0 && row(p.Var) < p.rows {
		p.moveTo(row(p.Var))
	}
	p.version, p.serial = p.Version, p.Serial
}

// Draw implements workspace.View.
func (p *Domains) Draw(width, height int) text.Page {
	p.follow()
	m, vars := p.Model(), p.vars()
	first, end := p.window(len(vars), height)
	page := text.Page{Title: title("Domains"), Foot: p.position()}
	if hidden := len(p.Index().All) - len(vars); hidden > 0 {
		page.Foot = footnote(page.Foot, text.In(theme.Faint, "i: "+phrase.Grouped(int64(hidden))+" introduced"))
	}
	if len(vars) == 0 {
		page.Lines = paragraph(theme.Faint, "This model has no variables.", width)
		return page
	}
	// The columns fit the visible rows. Their bars share one scale if it has room for every value.
	nameWidth, valueWidth, shared, widest := 0, 1, m.Bounds(vars[first]), uint64(0)
	for _, v := range vars[first:end] {
		declared := m.Bounds(v)
		nameWidth = max(nameWidth, text.Width(m.VarName(v)))
		valueWidth = max(valueWidth, text.Width(m.SetName(v, model.Interval(declared.Min, declared.Max))))
		shared, widest = model.Range{Min: min(shared.Min, declared.Min), Max: max(shared.Max, declared.Max)}, max(widest, span(declared))
	}
	nameWidth = min(nameWidth, (width-3)*3/5)
	barWidth := min(width-nameWidth-4-min(valueWidth+1, (width-nameWidth)/2), max(10, width/3+4))
	// A cell for each value says more than the written domain that it crowds.
	if widest <= uint64(max(width-nameWidth-9, 0)) {
		barWidth = max(barWidth, int(widest))
	} else if barWidth < 4 {
		barWidth = 0
	}
	isShared := span(shared) <= uint64(max(barWidth, 0))
	if isShared {
		widest = span(shared)
	}
	barWidth = int(min(uint64(max(barWidth, 0)), widest))
	for row := first; row < end; row++ {
		scale := m.Bounds(vars[row])
		if isShared {
			scale = shared
		}
		page.Lines = append(page.Lines, p.row(row, nameWidth, barWidth, scale, width))
	}
	return page
}

func span(r model.Range) uint64 { return model.Interval(r.Min, r.Max).Size() }

func (p *Domains) row(row, nameWidth, barWidth int, scale model.Range, width int) text.Line {
	m, t, v := p.Model(), p.Theme, p.vars()[row]
	now := p.Solver().Domain(v)
	loss, changed := p.Exploration.Last().Loss(v)
	isCursor := p.Selected == workspace.AVariable && p.Var == v
	line, nameInk, valueInk := mark(isCursor, theme.Accent, t.Cursor), theme.Plain, theme.Plain
	if isCursor {
		nameInk = theme.Cursor
	} else if p.Belongs(engine.Member{IsVar: true, Var: v}) {
		line, nameInk = text.In(theme.Related, t.Related), theme.Related
	}
	if changed {
		valueInk = theme.Changed
	} else if now.Size() == 1 {
		valueInk = theme.Good
	}
	line = line.Then(mark(changed, theme.Changed, "*")).Then(text.Name(nameInk, m.VarName(v), nameWidth)).Add(theme.Plain, " ")
	if barWidth > 0 {
		line = line.Then(bar(t, m.Domain(v), now, loss.Before, scale, barWidth)).Add(theme.Plain, " ")
	}
	line = line.Add(valueInk, m.SetName(v, now[:min(len(now), width)]))
	if changed && !loss.ByDecision {
		if cause := p.Words().Constraint(loss.By); line.Width()+text.Width(cause) < width {
			return line.Then(text.In(theme.Faint, cause).Right(width - line.Width()))
		}
	}
	if meaning := p.Index().Meaning(v); meaning != "" {
		line = line.Add(theme.Faint, "  "+meaning)
	}
	return line
}

// bar draws a domain over a scale, with a cell for each value or, where they do not fit, for each stretch.
func bar(t *theme.Theme, declared, now, before model.Set, scale model.Range, width int) (line text.Line) {
	values, present := span(scale), theme.Plain
	cells, glyph := min(uint64(width), values), t.Present
	if cells < values {
		glyph = t.Stretch
	}
	if now.Size() == 1 {
		present = theme.Good
	}
	boundary := func(cell uint64) int64 {
		high, low := bits.Mul64(cell, values)
		offset, _ := bits.Div64(high, low, cells)
		return scale.Min + int64(offset)
	}
	for cell := range cells {
		switch stretch := model.Interval(boundary(cell), boundary(cell+1)-1); {
		case len(now.Intersect(stretch)) > 0:
			line = line.Extend(present, glyph)
		case len(before.Intersect(stretch)) > 0:
			line = line.Extend(theme.Changed, t.JustGone)
		case len(declared.Intersect(stretch)) > 0:
			line = line.Extend(theme.Faint, t.Gone)
		default:
			line = line.Extend(theme.Faint, " ")
		}
	}
	return line.Fit(width)
}
