package document

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"fdtui/model"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/workspace"
)

// EditTarget is where a broken save is broken, or else the line being looked at.
func (d *Document) EditTarget() model.Position {
	if d.fault.Line > 0 {
		return d.fault
	}
	if view, ok := d.Top().(interface{ Position() model.Position }); ok {
		return view.Position()
	}
	if id, ok := d.Concerned(); ok {
		return d.Model().Origin(id).Position
	}
	return model.Position{}
}

// Edit hands the terminal to the user's editor, at EditTarget.
func (d *Document) Edit() error {
	if len(d.Problem.Files) == 0 {
		name := d.Model().Name()
		return fmt.Errorf("this sample is built in; to edit a copy, run: fdtui samples %s > %s.mzn", name, name)
	}
	at := d.EditTarget()
	if !slices.Contains(d.Problem.Files, at.File) {
		at = model.Position{File: d.Problem.Files[0]}
	}
	d.Perform(tea.ExecProcess(editorCommand(os.Getenv, at), func(err error) tea.Msg {
		return workspace.Call(func() { d.afterEditing(err) })
	}))
	return nil
}

func (d *Document) afterEditing(err error) {
	d.Perform(tea.EnableMouseCellMotion)
	if err != nil {
		d.Refuse("the editor failed (" + err.Error() + "); set EDITOR to the one that you use")
	}
}

func editorCommand(getenv func(string) string, at model.Position) *exec.Cmd {
	words := text.Words(cmp.Or(getenv("EDITOR"), getenv("VISUAL")))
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
