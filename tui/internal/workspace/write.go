package workspace

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fdtui/model/minizinc"
	"fdtui/tui/internal/files"
	"fdtui/tui/internal/phrase"
)

// writing is what it takes to write edits to the model's files, and to take that back.
type writing struct {
	// loaded is the problem as the files have it, without what-ifs.
	loaded *minizinc.Problem
	// written holds the changes that can be undone, the latest last.
	written []fileChange
	// hasJustWritten lasts until the next move by hand, so that undo then means the file.
	hasJustWritten bool
}

type fileChange struct {
	path          string
	before, after []byte
}

// Write puts the edits that have been tried, and some more, into their file. The save then reloads the model.
func (w *Workspace) Write(more ...minizinc.Edit) error {
	edits := append(w.Exploration.Edits(), more...)
	if len(edits) == 0 {
		return errors.New("no edit has been tried; F offers some if there is no solution")
	}
	last := edits[len(edits)-1]
	edits = slices.DeleteFunc(edits, func(edit minizinc.Edit) bool { return edit.File != last.File })
	if lineUpTo(w.loaded, edits[0]) != lineUpTo(w.Problem, edits[0]) {
		return errors.New("nothing was written, since a what-if has changed that line; u takes it back")
	}
	before, after, err := w.loaded.Rewritten(last.File, edits...)
	if err == nil {
		err = files.Write(last.File, after, true)
	}
	if err != nil {
		return fmt.Errorf("nothing was written: %w", err)
	}
	w.written, w.hasJustWritten = append(w.written, fileChange{last.File, before, after}), true
	w.Say(fmt.Sprintf("wrote %s to %s:%d; u takes it back", phrase.Edit(last), filepath.Base(last.File), last.Line))
	return nil
}

// lineUpTo returns what stands before an edit on its line.
func lineUpTo(problem *minizinc.Problem, edit minizinc.Edit) string {
	lines := strings.Split(maps.Collect(problem.Texts())[edit.File], "\n")
	line := []rune(lines[min(edit.Line, len(lines))-1])
	return string(line[:min(edit.Column-1, len(line))])
}

// unwrite gives the file that was written last its old bytes, unless it has been changed again.
func (w *Workspace) unwrite() {
	change := w.written[len(w.written)-1]
	w.written, w.hasJustWritten = w.written[:len(w.written)-1], false
	name := filepath.Base(change.path)
	if now, err := os.ReadFile(change.path); err != nil || !bytes.Equal(now, change.after) {
		w.Refuse(name + " has changed since the edit was written, so it stays as it is")
	} else if err := files.Write(change.path, change.before, true); err != nil {
		w.Fail(err)
	} else {
		w.Say("undone: " + name + " is as it was before the edit")
	}
}
