package pane

import (
	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/model"
	"fdtui/tui/internal/workspace"
)

// Domains shows the values that each variable has left, by declaration. Arrays fold, and so do sets and optional
// values, whose parts are the booleans that can be decided.
type Domains struct {
	*workspace.Workspace
	list
	domainRows
	version, serial int
	tallies         tallies
}

// NewDomains returns the pane, with its cursor on the first variable that is in sight.
func NewDomains(w *workspace.Workspace) *Domains {
	p := &Domains{Workspace: w, serial: w.Serial}
	p.refresh()
	if len(p.all) > 1 && p.all[0].isHeading() && !p.all[1].isHeading() && p.all[1].array == 0 {
		p.cursor = 1
	}
	return p
}

func (p *Domains) introduced() []model.Var { return p.Index().All[len(p.Index().Named):] }

// refresh keeps the rows in step with the model and with the setting.
func (p *Domains) refresh() {
	withIntroduced := p.ShowIntroduced || len(p.Index().Named) == 0
	if p.of == p.Model() && p.withIntroduced == withIntroduced {
		return
	}
	p.withIntroduced = withIntroduced
	p.adopt(p.Model())
	p.relay()
}

func (p *Domains) relay() {
	if p.withIntroduced {
		p.lay(p.introduced())
	} else {
		p.lay(nil)
	}
	p.rows, p.tallies = len(p.all), tallies{}
	p.cursor = max(0, min(p.cursor, p.rows-1))
}

// Focus makes the row under the cursor the selection.
func (p *Domains) Focus() {
	p.refresh()
	if len(p.all) > 0 {
		p.SelectVar(p.all[p.cursor].v)
		p.serial = p.Serial
	}
}

// Key implements workspace.View.
func (p *Domains) Key(msg tea.KeyMsg) bool {
	p.follow()
	if len(p.all) == 0 {
		return false
	}
	row := p.all[p.cursor]
	here, folds := p.foldAt(row)
	// Enter on an optional value picks one.
	opensOnEnter := folds && (row.isHeading() || p.arrays[row.array].Set)
	switch k := p.KeyMap; {
	case key.Matches(msg, k.Enter) && opensOnEnter, key.Matches(msg, k.Fold) && folds:
		p.setOpen(here, !p.isOpen[here])
	case key.Matches(msg, k.Right) && folds:
		p.setOpen(here, true)
	case key.Matches(msg, k.Left) && folds && p.isOpen[here]:
		p.setOpen(here, false)
	case key.Matches(msg, k.Left):
		p.moveTo(p.parent(p.cursor))
	case key.Matches(msg, k.Fold):
		p.moveTo(p.parent(p.cursor))
		if above, ok := p.foldAt(p.all[p.cursor]); ok {
			p.setOpen(above, false)
		}
	case !p.move(k, msg):
		return false
	}
	p.Focus()
	return true
}

func (p *Domains) setOpen(f fold, open bool) {
	p.isOpen[f] = open
	p.relay()
	if open {
		p.reveal(min(p.cursor+p.height/2, p.rows-1))
	}
	p.reveal(p.cursor)
}

// Click selects a row, and on a heading folds or unfolds it.
func (p *Domains) Click(_, row int) {
	isRow := p.click(row)
	if isRow && p.all[p.cursor].isHeading() {
		here, _ := p.foldAt(p.all[p.cursor])
		p.setOpen(here, !p.isOpen[here])
	}
	p.Focus()
}

// Keys implements workspace.View.
func (p *Domains) Keys() []key.Binding { return nil }

// follow brings into view what a step changed, and what has been selected.
func (p *Domains) follow() {
	p.refresh()
	if run := p.Exploration.Last().Run; p.version != p.Version && run != nil {
		for i := min(len(run.Changes), 8) - 1; i >= 0; i-- {
			p.reveal(int(p.rowOf[run.Changes[i].Var]))
		}
	}
	if p.serial != p.Serial && p.Selected == workspace.AVariable {
		p.goTo(p.Var)
	}
	p.version, p.serial = p.Version, p.Serial
}

// goTo puts the cursor on a variable, and unfolds what hides it.
func (p *Domains) goTo(v model.Var) {
	if p.rowOf[v] == none || !p.all[p.cursor].isHeading() && p.all[p.cursor].v == v {
		return
	}
	for p.hides(v) {
		hiding, _ := p.foldAt(p.all[p.rowOf[v]])
		p.isOpen[hiding] = true
		p.relay()
	}
	p.moveTo(int(p.rowOf[v]))
}
