package pane

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/samples"
	"fdtui/tui/internal/files"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Picker offers the tutorial, the samples, and the models in a folder.
type Picker struct {
	*workspace.Workspace
	snapshot
	list
	open    func(paths []string)
	folder  string
	entries []offer
	data    []string // the data files ticked
}

type offer struct {
	kind       offerKind
	name, note string
}

type offerKind uint8

const (
	theTutorial offerKind = iota
	sample
	modelFile
	dataFile
	subfolder
)

// NewPicker returns the view. It calls open with the chosen model and data.
func NewPicker(w *workspace.Workspace, open func(paths []string)) *Picker {
	v := &Picker{Workspace: w, open: open}
	v.enter(".")
	return v
}

func (v *Picker) enter(folder string) {
	listing, err := os.ReadDir(folder)
	if err != nil {
		v.Refuse(err.Error())
		if len(v.entries) > 0 {
			return
		}
	}
	v.folder, v.list, v.entries = folder, list{}, nil
	if folder == "." {
		v.entries = []offer{{theTutorial, "tutorial", "New here? Learn the keys and the idea in two minutes."}}
		for _, s := range samples.All() {
			v.entries = append(v.entries, offer{sample, s.Name, s.Hint})
		}
	}
	v.entries = append(v.entries, offer{subfolder, "..", "folder"})
	for _, file := range listing {
		info, err := os.Stat(filepath.Join(folder, file.Name()))
		switch extension := strings.ToLower(filepath.Ext(file.Name())); {
		case err != nil || strings.HasPrefix(file.Name(), "."):
		case info.IsDir():
			v.entries = append(v.entries, offer{subfolder, file.Name(), "folder"})
		case extension == ".mzn" || extension == ".fzn":
			v.entries = append(v.entries, offer{modelFile, file.Name(), "model"})
		case files.IsData(file.Name()):
			v.entries = append(v.entries, offer{dataFile, file.Name(), "data: tick it with enter, then open its model"})
		}
	}
	slices.SortStableFunc(v.entries, func(a, b offer) int { return cmp.Compare(a.kind, b.kind) })
	v.rows = len(v.entries)
}

// Key implements workspace.View.
func (v *Picker) Key(msg tea.KeyMsg) bool {
	if !key.Matches(msg, v.KeyMap.Enter, v.KeyMap.Play) {
		return v.move(v.KeyMap, msg)
	}
	chosen := v.entries[v.cursor]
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
		if i := slices.Index(v.data, path); i >= 0 {
			v.data = slices.Delete(v.data, i, i+1)
		} else {
			v.data = append(v.data, path)
		}
	}
	return true
}

// Click selects an entry.
func (v *Picker) Click(_, row int) { v.click(row) }

// Keys implements workspace.View.
func (v *Picker) Keys() []key.Binding {
	k := v.KeyMap
	return []key.Binding{keys.As(k.Enter, "open"), k.Down, k.Up, k.Command}
}

// Draw implements workspace.View.
func (v *Picker) Draw(width, height int) text.Page {
	page := text.Page{Title: title("Open a model")}
	if v.folder != "." {
		page.Title = page.Title.Add(theme.Faint, "  in "+v.folder)
	}
	first, end := v.window(len(v.entries), height-3)
	nameWidth := 0
	for _, entry := range v.entries[first:end] {
		nameWidth = max(nameWidth, min(text.Width(entry.name)+2, width/2))
	}
	for i, entry := range v.entries[first:end] {
		name, ink := entry.name, theme.Strong
		if entry.kind == subfolder {
			name, ink = name+"/", theme.Plain
		}
		if first+i == v.cursor {
			ink = theme.Cursor
		}
		ticked := entry.kind == dataFile && slices.Contains(v.data, filepath.Join(v.folder, entry.name))
		page.Lines = append(page.Lines, v.pointer(v.Theme, first+i).Then(mark(ticked, theme.Good, v.Theme.Solved)).
			Then(text.In(ink, name).Fit(nameWidth)).Add(theme.Faint, entry.note))
	}
	if chosen := v.entries[v.cursor]; chosen.kind == sample {
		page.Lines = append(append(page.Lines, nil), paragraph(theme.Plain, chosen.note, width)...)
	}
	page.Foot = v.position()
	if len(v.data) > 0 {
		page.Foot = footnote(page.Foot, text.In(theme.Good, "with "+strings.Join(v.data, " ")))
	}
	return page
}
