package pane

import (
	"context"
	"fmt"
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine/explore"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// SlowPage is one of the three answers to why a model is slow.
type SlowPage int

// The pages, in the order in which tab reaches them.
const (
	WorkPage SlowPage = iota
	FailuresPage
	NogoodsPage
	slowPages
)

var slowNames = [slowPages]string{"work", "failures", "nogoods"}

// UsualMeasuring is how long a page's search takes at most, unless told otherwise.
const UsualMeasuring = 3 * time.Second

// slowPage is what a page is made of.
type slowPage interface {
	workspace.View
	workspace.Clickable
}

// Slow says why a model is slow. Each page is worked out when it is first turned to.
type Slow struct {
	*workspace.Workspace
	snapshot
	limit   time.Duration
	current SlowPage
	pages   [slowPages]slowPage
	// stop, if set, ends the search for the present page.
	stop func()
}

// OpenSlow opens the view at a page.
func OpenSlow(w *workspace.Workspace, page SlowPage, limit time.Duration) {
	v := &Slow{Workspace: w, limit: limit}
	w.Open(v)
	v.turnTo(page)
}

func (v *Slow) turnTo(page SlowPage) {
	v.Leave()
	v.current = page
	switch x := v.Exploration; {
	case v.pages[page] != nil:
	case page == FailuresPage:
		v.pages[page] = newFailures(v.Workspace)
	case page == WorkPage:
		var profile explore.Profile
		v.measure(func(ctx context.Context) (err error) {
			profile, err = x.Profile(ctx)
			return err
		}, func() slowPage { return newProfile(v.Workspace, profile) })
	default:
		var survey explore.NogoodSurvey
		v.measure(func(ctx context.Context) (err error) {
			survey, err = x.SurveyNogoods(ctx)
			return err
		}, func() slowPage { return newNogoods(v.Workspace, survey) })
	}
}

func (v *Slow) measure(search func(context.Context) error, page func() slowPage) {
	v.stop = func() { v.Drop(workspace.Searching) }
	v.Measure("measuring", func(ctx context.Context) error {
		ctx, cancel := context.WithTimeout(ctx, v.limit)
		defer cancel()
		return search(ctx)
	}, func(err error) {
		v.stop = nil
		if err != nil {
			v.DropSnapshots()
			v.Fail(err)
			return
		}
		v.pages[v.current] = page()
	})
}

// Leave stops the search, if one is running.
func (v *Slow) Leave() {
	if v.stop != nil {
		v.stop()
		v.stop = nil
	}
}

// Key implements workspace.View.
func (v *Slow) Key(msg tea.KeyMsg) bool {
	switch k, page := v.KeyMap, v.pages[v.current]; {
	case key.Matches(msg, k.NextPane):
		v.turnTo((v.current + 1) % slowPages)
	case key.Matches(msg, k.PreviousPane):
		v.turnTo((v.current + slowPages - 1) % slowPages)
	default:
		return page != nil && page.Key(msg)
	}
	return true
}

// Click selects a row.
func (v *Slow) Click(column, row int) {
	if page := v.pages[v.current]; page != nil {
		page.Click(column, row)
	}
}

// Keys implements workspace.View.
func (v *Slow) Keys() []key.Binding {
	bindings := []key.Binding{keys.As(v.KeyMap.NextPane, slowNames[(v.current+1)%slowPages])}
	if page := v.pages[v.current]; page != nil {
		bindings = append(bindings, page.Keys()...)
	}
	return append(bindings, v.KeyMap.Back)
}

// Draw implements workspace.View.
func (v *Slow) Draw(width, height int) text.Page {
	page := text.Page{Lines: paragraph(theme.Faint, fmt.Sprintf("Searching for up to %v, to measure it.", v.limit), width)}
	if shown := v.pages[v.current]; shown != nil {
		page = shown.Draw(width, height)
	}
	tabs := title("Why is it slow?").Add(theme.Plain, " ")
	for other, name := range slowNames {
		if SlowPage(other) == v.current {
			tabs = tabs.Add(theme.Plain, " ").Add(theme.Cursor, "["+name+"]")
		} else {
			tabs = tabs.Add(theme.Faint, " "+name)
		}
	}
	page.Title = footnote(tabs, page.Title)
	return page
}
