package document

import (
	"cmp"
	"errors"
	"path/filepath"
	"strings"

	"fdtui/engine/explore"
	"fdtui/tui/internal/files"
)

// Save writes the exploration to path, or without one to its own file. Another file is replaced only if
// the user insists.
func (d *Document) Save(path string, insists bool) error {
	path = cmp.Or(path, d.savedTo)
	if path == "" {
		return errors.New("name a file, as in :save " + d.Model().Name() + ".fdtui")
	}
	// The file may have become something else since it was this exploration's.
	_, unreadable := files.ReadScript(path)
	isOwn := unreadable == nil && filepath.Clean(path) == filepath.Clean(d.savedTo)
	subject := explore.Subject{Paths: files.SeenFrom(path, d.Request.Paths), Defines: d.Request.Defines}
	if err := files.WriteFor("save", path, []byte(d.Exploration.Script(subject)), isOwn || insists); err != nil {
		return err
	}
	d.savedTo = path
	call := "fdtui " + strings.Join(d.Request.Paths, " ")
	for _, folder := range d.Request.IncludeDirs {
		call += " -I " + folder
	}
	d.Say("saved " + path + "; to restore it: " + call + " --replay " + path)
	return nil
}

// Replay restores a saved exploration on the open model.
func (d *Document) Replay(path string) error {
	script, err := files.ReadScript(path)
	if err != nil {
		return err
	}
	d.adopt(&Opening{Request: d.Request, Problem: d.Problem, Script: script}, func() {
		d.savedTo = path
		d.Say("replayed " + path)
		d.LogProgress()
	}, d.Fail)
	return nil
}
