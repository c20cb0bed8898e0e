package pane

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	menu "github.com/charmbracelet/bubbles/list"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"fdtui/samples"
	"fdtui/tui/internal/files"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Picker offers the tutorial, the samples, and the models in a folder. Typing filters them. It is a list, since
// the file picker of Bubbles can neither filter nor tick several files.
type Picker struct {
	*workspace.Workspace
	snapshot
	menu   menu.Model
	open   func(paths []string)
	folder string
	data   []string // the data files ticked
	// nameWidth is that of the longest name in the folder.
	nameWidth int
	// lack is set if the picker offers only the data that a model is without.
	lack string
}

type offer struct {
	kind       offerKind
	name, note string
	path       string // only of wanted data, which may be in any folder
}

// FilterValue implements menu.Item.
func (o offer) FilterValue() string { return o.name }

type offerKind uint8

const (
	theTutorial offerKind = iota
	sample
	modelFile
	dataFile
	subfolder
	wantedData
)

// NewPicker returns the view. It calls open with the chosen model and data.
func NewPicker(w *workspace.Workspace, open func(paths []string)) *Picker {
	v := newPicker(w, open)
	v.enter(".")
	return v
}

// NewDataPicker returns the view for a model that lacks parameters, as the error says. It calls open with one of the
// data files.
func NewDataPicker(w *workspace.Workspace, lack error, paths []string, open func(paths []string)) *Picker {
	v := newPicker(w, open)
	v.lack, _, _ = strings.Cut(lack.Error(), "; ")
	var offers []offer
	for _, path := range paths {
		note := ""
		if folder := filepath.Dir(path); folder != "." {
			note = "in " + folder
		}
		offers = append(offers, offer{kind: wantedData, name: filepath.Base(path), note: note, path: path})
	}
	v.show(offers)
	return v
}

func newPicker(w *workspace.Workspace, open func(paths []string)) *Picker {
	v := &Picker{Workspace: w, open: open}
	v.menu = menu.New(nil, offerRows{v}, 0, 0)
	v.menu.SetShowTitle(false)
	v.menu.SetShowFilter(false)
	v.menu.SetShowStatusBar(false)
	v.menu.SetShowPagination(false)
	v.menu.SetShowHelp(false)
	return v
}

func (v *Picker) enter(folder string) {
	listing, err := os.ReadDir(folder)
	if err != nil {
		v.Refuse(err.Error())
		if len(v.menu.Items()) > 0 {
			return
		}
	}
	v.folder = folder
	v.show(offersIn(folder, listing))
}

func (v *Picker) show(offers []offer) {
	var items []menu.Item
	v.nameWidth = 0
	for _, entry := range offers {
		items, v.nameWidth = append(items, entry), max(v.nameWidth, text.Width(entry.name))
	}
	v.filter("")
	v.menu.SetItems(items)
}

func offersIn(folder string, listing []os.DirEntry) (offers []offer) {
	if folder == "." {
		const invitation = "New here? Learn the keys and the idea in two minutes."
		offers = []offer{{kind: theTutorial, name: "tutorial", note: invitation}}
		for _, s := range samples.All() {
			offers = append(offers, offer{kind: sample, name: s.Name, note: s.Hint})
		}
	}
	offers = append(offers, offer{kind: subfolder, name: "..", note: "folder"})
	for _, file := range listing {
		info, err := os.Stat(filepath.Join(folder, file.Name()))
		switch extension := strings.ToLower(filepath.Ext(file.Name())); {
		case err != nil || strings.HasPrefix(file.Name(), "."):
		case info.IsDir():
			offers = append(offers, offer{kind: subfolder, name: file.Name(), note: "folder"})
		case files.IsData(file.Name()):
			const note = "data: tick it with enter, then open its model"
			offers = append(offers, offer{kind: dataFile, name: file.Name(), note: note})
		case extension == ".mzp":
			offers = append(offers, offer{kind: modelFile, name: file.Name(), note: "project"})
		case extension == ".mzn" || extension == ".fzn" || extension == ".json":
			offers = append(offers, offer{kind: modelFile, name: file.Name(), note: "model"})
		}
	}
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(a.kind, b.kind) })
	return offers
}

func (v *Picker) filter(typed string) {
	if typed == "" {
		v.menu.ResetFilter()
		v.menu.GoToStart()
	} else {
		v.menu.SetFilterText(typed)
	}
}

// Key implements workspace.View. Letters are for the filter, so here only the other keys move.
func (v *Picker) Key(msg tea.KeyMsg) bool {
	typed := []rune(v.menu.FilterValue())
	switch k := v.KeyMap; {
	case len(typed) == 0 && key.Matches(msg, k.Command, k.Help, k.Back):
		return false
	case key.Matches(msg, k.Enter, k.Play):
		v.choose()
	case msg.Type == tea.KeyRunes:
		v.filter(string(typed) + string(msg.Runes))
	case msg.Type == tea.KeyBackspace:
		v.filter(string(typed[:max(0, len(typed)-1)]))
	case key.Matches(msg, k.Back):
		v.filter("")
	case key.Matches(msg, k.Up):
		v.menu.CursorUp()
	case key.Matches(msg, k.Down):
		v.menu.CursorDown()
	case key.Matches(msg, k.PageUp):
		v.menu.PrevPage()
	case key.Matches(msg, k.PageDown):
		v.menu.NextPage()
	case key.Matches(msg, k.Top):
		v.menu.GoToStart()
	case key.Matches(msg, k.Bottom):
		v.menu.GoToEnd()
	}
	return true
}

func (v *Picker) choose() {
	chosen, ok := v.menu.SelectedItem().(offer)
	if !ok {
		return
	}
	switch path := filepath.Join(v.folder, chosen.name); chosen.kind {
	case theTutorial:
		v.Command("tutorial")
	case sample:
		v.open([]string{"samples/" + chosen.name})
	case modelFile:
		v.open(append([]string{path}, v.data...))
	case subfolder:
		v.enter(path)
	case dataFile:
		v.tick(path)
	case wantedData:
		v.open([]string{chosen.path})
	}
}

// tick takes a data file or drops it, and clears the filter, which would hide the model that is to come.
func (v *Picker) tick(path string) {
	if i := slices.Index(v.data, path); i >= 0 {
		v.data = slices.Delete(v.data, i, i+1)
	} else {
		v.data = append(v.data, path)
	}
	at := v.menu.GlobalIndex()
	v.filter("")
	v.menu.Select(at)
}

// Click selects an entry.
func (v *Picker) Click(_, row int) {
	first, end := v.menu.Paginator.GetSliceBounds(len(v.menu.VisibleItems()))
	if row >= 0 && first+row < end {
		v.menu.Select(first + row)
	}
}

// Keys implements workspace.View.
func (v *Picker) Keys() []key.Binding {
	k := v.KeyMap
	bindings := []key.Binding{keys.As(k.Enter, "open"), k.Arrows, k.Typing, k.Help}
	if v.Exploration != nil || v.lack != "" {
		return append(bindings, k.Back)
	}
	return append(bindings, k.Interrupt)
}

// Draw implements workspace.View.
func (v *Picker) Draw(width, height int) text.Page {
	const hintRows = 3
	page := text.Page{Title: title("Open a model")}
	if v.lack != "" {
		page.Title = title("Choose the model's data")
	} else if v.folder != "." {
		page.Title = page.Title.Add(theme.Faint, "  in "+v.folder)
	}
	if typed := v.menu.FilterValue(); typed != "" {
		page.Title = page.Title.Add(theme.Faint, "  filter: ").Add(theme.Changed, typed)
	}
	v.menu.SetSize(width, max(1, height-hintRows))
	count, perPage := len(v.menu.VisibleItems()), v.menu.Paginator.PerPage
	page.Foot = shownRows(v.menu.Paginator.Page*perPage, perPage, count)
	if len(v.data) > 0 {
		page.Foot = footnote(page.Foot, text.In(theme.Good, "with "+strings.Join(v.data, " ")))
	}
	if count == 0 {
		page.Lines = paragraph(theme.Faint, "Nothing here has these letters in its name. esc clears them.", width)
		return page
	}
	var hint []text.Line
	if chosen, ok := v.menu.SelectedItem().(offer); ok && chosen.kind == sample {
		hint = append([]text.Line{nil}, paragraph(theme.Plain, chosen.note, width)...)
	}
	if v.lack != "" {
		hint = append([]text.Line{nil}, paragraph(theme.Changed, v.lack, width)...)
	}
	below := strings.Join(text.Block(v.Theme, hint, width, hintRows), "\n")
	page.Laid = lipgloss.JoinVertical(lipgloss.Left, v.menu.View(), below)
	return page
}

// offerRows draws the entries for the list.
type offerRows struct{ *Picker }

func (offerRows) Height() int                         { return 1 }
func (offerRows) Spacing() int                        { return 0 }
func (offerRows) Update(tea.Msg, *menu.Model) tea.Cmd { return nil }

func (v offerRows) Render(out io.Writer, m menu.Model, index int, item menu.Item) {
	entry, _ := item.(offer)
	name, ink := entry.name, theme.Strong
	if entry.kind == subfolder {
		name, ink = name+"/", theme.Plain
	}
	if index == m.Index() {
		ink = theme.Cursor
	}
	ticked := entry.kind == dataFile && slices.Contains(v.data, filepath.Join(v.folder, entry.name))
	line := mark(index == m.Index(), theme.Accent, v.Theme.Cursor).Then(mark(ticked, theme.Good, v.Theme.Solved)).
		Then(text.In(ink, name).Fit(min(v.nameWidth+2, m.Width()/2))).Add(theme.Faint, entry.note)
	_, _ = io.WriteString(out, line.Render(v.Theme, m.Width()))
}
