package tui

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/files"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/results"
)

// disk is the workbench's ties to files: those that it watches, and the one that it saves to.
type disk struct {
	watcher *files.Watcher
	// isBroken is set if the last save of the model has an error, and fault is where, if that is known.
	isBroken bool
	fault    model.Position
	// savedTo is this exploration's own file, which saving may replace unasked.
	savedTo string
	// insists is set while a command runs whose name ended in "!".
	insists bool
}

func (d *disk) stopWatching() {
	if d.watcher != nil {
		d.watcher.Close()
	}
	d.watcher, d.isBroken, d.fault = nil, false, model.Position{}
}

func (a *app) watchFiles() {
	if a.disk.stopWatching(); len(a.Problem.Files) == 0 {
		return
	}
	watcher, err := files.Watch(a.Problem.Files)
	if err != nil {
		a.after(0, func() { a.Refuse("saves of the model will go unnoticed (" + err.Error() + "); use :reload") })
		return
	}
	a.disk.watcher = watcher
	a.awaitSave(watcher)
}

func (a *app) awaitSave(watcher *files.Watcher) {
	a.pending = append(a.pending, func() tea.Msg {
		if !watcher.Wait() {
			return nil
		}
		return call(func() {
			a.awaitSave(watcher)
			a.whenIdle(a.reload)
		})
	})
}

func write(path string, content []byte, replace bool, command string) error {
	err := files.Write(path, content, replace)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists, and is left as it is; :%s! %s replaces it", path, command, path)
	}
	return err
}

func (a *app) save(path string) error {
	if path = cmp.Or(files.Expand(strings.Trim(path, `"`)), a.disk.savedTo); path == "" {
		return errors.New("name a file, as in :save " + a.Model().Name() + ".fdtui")
	}
	// The file may have become something else since it was this exploration's.
	_, unreadable := files.ReadScript(path)
	isOwn := unreadable == nil && filepath.Clean(path) == filepath.Clean(a.disk.savedTo)
	subject := explore.Subject{Paths: files.SeenFrom(path, a.options.Request.Paths), Defines: a.options.Request.Defines}
	if err := write(path, []byte(a.Exploration.Script(subject)), isOwn || a.disk.insists, "save"); err != nil {
		return err
	}
	a.disk.savedTo = path
	a.Say("saved " + path + "; to restore it: fdtui " + strings.Join(a.options.Request.Paths, " ") + " --replay " + path)
	return nil
}

func (a *app) export(path string) error {
	comparison, ok := a.top().(*pane.Compare)
	if !ok {
		return errors.New("open the comparison first, with c")
	}
	var table bytes.Buffer
	path = files.Expand(strings.Trim(path, `"`))
	format, ok := map[string]func(io.Writer, []results.Row) error{".csv": results.CSV, ".json": results.JSON}[strings.ToLower(filepath.Ext(path))]
	if !ok {
		return errors.New("end the name in .csv or .json")
	}
	err := format(&table, comparison.Rows())
	if err == nil {
		err = write(path, table.Bytes(), a.disk.insists, "export")
	}
	if err == nil {
		a.Say("wrote " + path)
	}
	return err
}

// editTarget is where a broken save is broken, or else the line being looked at.
func (a *app) editTarget() model.Position {
	if a.disk.fault.Line > 0 {
		return a.disk.fault
	}
	if view, ok := a.top().(*pane.Source); ok {
		return view.Position()
	}
	if id, ok := a.Concerned(); ok {
		return a.Model().Origin(id).Position
	}
	return model.Position{}
}

func (a *app) edit(string) error {
	if len(a.Problem.Files) == 0 {
		name := a.Model().Name()
		return fmt.Errorf("this sample is built in; to edit a copy, run: fdtui samples %s > %s.mzn", name, name)
	}
	at := a.editTarget()
	if !slices.Contains(a.Problem.Files, at.File) {
		at = model.Position{File: a.Problem.Files[0]}
	}
	a.pending = append(a.pending, tea.ExecProcess(editorCommand(os.Getenv, at), func(err error) tea.Msg {
		return call(func() {
			a.pending = append(a.pending, tea.EnableMouseCellMotion)
			if err != nil {
				a.Refuse("the editor failed (" + err.Error() + "); set EDITOR to the one that you use")
			}
		})
	}))
	return nil
}

func editorCommand(getenv func(string) string, at model.Position) *exec.Cmd {
	words := splitWords(cmp.Or(getenv("EDITOR"), getenv("VISUAL")))
	if len(words) == 0 && runtime.GOOS == "windows" {
		words = []string{"notepad"}
	} else if len(words) == 0 {
		words = []string{"vi"}
	}
	// An absolute path cannot be taken for an option.
	path, err := filepath.Abs(at.File)
	if err != nil {
		path = at.File
	}
	switch line := strconv.Itoa(max(at.Line, 1)); strings.TrimSuffix(filepath.Base(words[0]), ".exe") {
	case "code", "codium":
		words = append(words, "--goto", path+":"+line)
	case "subl", "zed", "hx":
		words = append(words, path+":"+line)
	case "notepad":
		words = append(words, path)
	default:
		words = append(words, "+"+line, path)
	}
	return exec.Command(words[0], words[1:]...)
}
