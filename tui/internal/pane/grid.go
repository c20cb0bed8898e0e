package pane

import (
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Grid shows a two-dimensional array by rows and columns.
type Grid struct {
	*workspace.Workspace
	name         string
	down, across list
	// showsOpen writes out the domains of the cells that are not fixed.
	showsOpen bool
	// rowAt and columnAt say what the last draw put on each line, and in each cell of a line.
	rowAt, columnAt []int
}

// GridNames lists the arrays that can be shown as a grid.
func GridNames(m *model.Model) (names []string) {
	for _, d := range m.Declarations() {
		if len(d.Dims) == 2 && len(d.Vars) > 0 {
			names = append(names, d.Name)
		}
	}
	return names
}

// NewGrid returns the view of one of GridNames.
func NewGrid(w *workspace.Workspace, name string) *Grid {
	v := &Grid{Workspace: w, name: name}
	if d := v.array(); w.Selected == workspace.AVariable {
		at := max(0, slices.Index(d.Vars, w.Var))
		v.down.moveTo(at / v.across.rows)
		v.across.moveTo(at % v.across.rows)
	}
	v.selectCursor()
	return v
}

func (v *Grid) array() *model.Declaration {
	declarations := v.Model().Declarations()
	i := slices.IndexFunc(declarations, func(d model.Declaration) bool { return d.Name == v.name && len(d.Dims) == 2 })
	v.down.rows, v.across.rows = declarations[i].Dims[0].Len(), declarations[i].Dims[1].Len()
	return &declarations[i]
}

func (v *Grid) selectCursor() {
	v.SelectVar(v.array().Vars[v.down.cursor*v.across.rows+v.across.cursor])
}

// Key implements workspace.View.
func (v *Grid) Key(msg tea.KeyMsg) bool {
	switch k := v.KeyMap; {
	case key.Matches(msg, k.Left):
		v.across.moveTo(v.across.cursor - 1)
	case key.Matches(msg, k.Right):
		v.across.moveTo(v.across.cursor + 1)
	case key.Matches(msg, k.Zoom):
		v.showsOpen = !v.showsOpen
	case key.Matches(msg, k.NextPane):
		names := GridNames(v.Model())
		v.name, v.down, v.across = names[(slices.Index(names, v.name)+1)%len(names)], list{}, list{}
	case key.Matches(msg, k.Grid):
		v.Close()
	case !v.down.move(k, msg):
		return false
	}
	v.selectCursor()
	return true
}

// Click selects a cell.
func (v *Grid) Click(column, row int) {
	if row >= 0 && row < len(v.rowAt) && column >= 0 && column < len(v.columnAt) && min(v.rowAt[row], v.columnAt[column]) >= 0 {
		v.down.moveTo(v.rowAt[row])
		v.across.moveTo(v.columnAt[column])
		v.selectCursor()
	}
}

// Keys implements workspace.View.
func (v *Grid) Keys() []key.Binding {
	k := v.KeyMap
	bindings := []key.Binding{k.Enter, k.Step, k.Propagate, keys.As(k.Next, "solve"), k.Undo, keys.As(k.Zoom, "domains"), k.Back}
	if len(GridNames(v.Model())) > 1 {
		bindings = append(bindings, keys.As(k.NextPane, "next array"))
	}
	return bindings
}

// blockSize returns the side of the blocks into which a square of squares is ruled, or else a size that
// rules nothing.
func blockSize(rows, columns int) int {
	if side := int(math.Sqrt(float64(rows))); rows == columns && side > 2 && side*side == rows {
		return side
	}
	return max(rows, columns)
}

// Draw implements workspace.View.
func (v *Grid) Draw(width, height int) text.Page {
	d, border := v.array(), v.Theme.Border
	block := blockSize(v.down.rows, v.across.rows)
	top, bottom := v.down.window(v.down.rows, height-2-(v.down.rows-1)/block)
	labelWidth, cellWidth := v.measure(d, top, bottom, width)
	left, right := v.across.window(v.across.rows, (width-labelWidth-(v.across.rows-1)/block)/cellWidth)
	across := func(label string, cell func(column int) text.Line, rule string) text.Line {
		line := text.In(theme.Faint, label+" ").Right(labelWidth)
		v.columnAt = slices.Repeat([]int{-1}, labelWidth)
		for column := left; column < right; column++ {
			if column%block == 0 && column > left {
				line, v.columnAt = line.Add(theme.Faint, rule), append(v.columnAt, -1)
			}
			line, v.columnAt = line.Then(cell(column).Right(cellWidth)), append(v.columnAt, slices.Repeat([]int{column}, cellWidth)...)
		}
		return line
	}
	lines := []text.Line{across("", func(column int) text.Line { return text.In(theme.Faint, d.Dims[1].Label(column)+" ") }, " ")}
	v.rowAt = []int{-1}
	for row := top; row < bottom; row++ {
		if row%block == 0 && row > top {
			rule := func(int) text.Line { return text.In(theme.Faint, strings.Repeat(border.Top, cellWidth)) }
			lines, v.rowAt = append(lines, across("", rule, border.Middle)), append(v.rowAt, -1)
		}
		cell := func(column int) text.Line { return v.cell(d, row, column, cellWidth) }
		lines, v.rowAt = append(lines, across(d.Dims[0].Label(row), cell, border.Left)), append(v.rowAt, row)
	}
	return text.Page{Title: title("Grid").Add(theme.Faint, "  "+d.Name), Lines: lines, Foot: footnote(v.down.position(), text.In(theme.Faint, "* just changed"))}
}

func (v *Grid) measure(d *model.Declaration, top, bottom, width int) (labelWidth, cellWidth int) {
	for row := top; row < bottom; row++ {
		labelWidth = max(labelWidth, text.Width(d.Dims[0].Label(row)))
		for column := v.across.top; column < min(v.across.rows, v.across.top+width/3); column++ {
			cellWidth = max(cellWidth, text.Width(d.Dims[1].Label(column)), text.Width(v.content(d, row, column)))
		}
	}
	labelWidth = min(labelWidth, width/4) + 2
	return labelWidth, min(cellWidth+2, max(7, (width-labelWidth-4)/v.across.rows))
}

func (v *Grid) content(d *model.Declaration, row, column int) string {
	x := d.Vars[row*v.across.rows+column]
	switch domain := v.Solver().Domain(x); {
	case domain.Size() == 1:
		return d.ValueName(domain[0].Min)
	case !v.showsOpen || len(domain) == 0:
		return v.Theme.Gone
	case domain[0].Min < 0 || domain[len(domain)-1].Max > 9 || d.Bool || d.Enum != nil:
		return v.Model().SetName(x, domain[:min(len(domain), 8)])
	default:
		digits := ""
		for digit := range int64(10) {
			if domain.Contains(digit) {
				digits += d.ValueName(digit)
			}
		}
		return digits
	}
}

func (v *Grid) cell(d *model.Declaration, row, column, width int) text.Line {
	x, ink := d.Vars[row*v.across.rows+column], theme.Faint
	before, after := " ", " "
	if _, changed := v.Exploration.Last().Loss(x); changed && (v.showsOpen || v.Solver().Size(x) == 1) {
		ink, after = theme.Changed, "*"
	} else if v.Solver().Size(x) == 1 {
		ink = theme.Strong
	}
	if row == v.down.cursor && column == v.across.cursor {
		ink, before, after = theme.Cursor, "[", "]"
	}
	return text.In(ink, before).Then(text.In(ink, v.content(d, row, column)).Cut(width-2)).Add(ink, after)
}
