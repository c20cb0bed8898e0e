// Package document is the open model with its files: loading it, reloading it when it is saved, editing it, and
// saving and replaying its exploration. Until a model has arrived whole, the one before it stays open.
package document

import (
	"path/filepath"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/files"
	"fdtui/tui/internal/workspace"
)

// Document ties the workspace to the disk.
type Document struct {
	*workspace.Workspace
	// Request is what the open model was loaded from.
	Request minizinc.Request
	// Scheduler is the one that the next model opens under.
	Scheduler string

	adopted func(isEdit bool)
	watcher *files.Watcher
	watched []string
	// isBroken is set if the last save of the model has an error, and fault is where, if that is known.
	isBroken bool
	fault    model.Position
	// savedTo is this exploration's own file, which saving may replace unasked.
	savedTo string
}

// New returns a document without a model. It calls adopted whenever the workspace has got another.
func New(w *workspace.Workspace, scheduler string, adopted func(isEdit bool)) *Document {
	d := &Document{Workspace: w, Scheduler: scheduler, adopted: adopted}
	w.OnMended = d.adoptMended
	return d
}

// IsBroken reports whether the model's last save has an error, so that an older one is open.
func (d *Document) IsBroken() bool { return d.isBroken }

// Title names the model and its data files. A model that is only called "model" goes by its folder.
func (d *Document) Title() string {
	words := []string{d.Problem.Model.Name()}
	for _, path := range d.Request.Paths {
		switch {
		case files.IsData(path):
			words = append(words, filepath.Base(path))
		case words[0] == "model":
			absolute, _ := filepath.Abs(path)
			words[0] = filepath.Base(filepath.Dir(absolute))
		}
	}
	return strings.Join(words, " ")
}
