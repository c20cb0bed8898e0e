package handover

import (
	"context"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"fdtui/model/minizinc/internal/solverconfig"
)

// rerun prints for a model whose output model MiniZinc cannot read back, as 2.10 cannot with an array of arrays. It
// compiles the model once more, for a solver that only passes on our solutions, so that the output model never leaves
// MiniZinc's memory.
type rerun struct {
	program   string
	folder    string            // that the files and the arguments name
	files     map[string]string // by their paths in it
	arguments []string
	// tracedToStderr and tracedToStream count the lines that compiling traces, which the user has seen.
	tracedToStderr, tracedToStream int
}

// relay is that solver. MiniZinc gives it no input, so it reads from the next descriptor.
var relay = []string{"/bin/sh", "-c", "exec cat <&3"}

// newRerun keeps the files of the latest compilation. It returns nil where there can be no relay.
func (w *workspace) newRerun() (*rerun, error) {
	if runtime.GOOS == "windows" {
		return nil, nil
	}
	r := &rerun{
		program: w.Program, folder: w.folder, files: map[string]string{}, arguments: w.compiledWith,
		tracedToStderr: w.traces.fromStderr, tracedToStream: w.traces.fromStream,
	}
	if w.hasWideSets {
		r.arguments = append(slices.Clip(r.arguments), "--only-range-domains")
	}
	if _, err := solverconfig.WriteConfiguration(w.path(solverFolder), relay, "0"); err != nil {
		return nil, err
	}
	files := os.DirFS(w.folder)
	return r, fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || path == "model.fzn" || path == "model.ozn" {
			return err
		}
		text, err := fs.ReadFile(files, path)
		r.files[path] = string(text)
		return err
	})
}

// command is a launcher.
func (r *rerun) command(ctx context.Context, folder string, solutions *os.File) (*exec.Cmd, error) {
	moved := strings.NewReplacer(r.folder, folder)
	for path, text := range r.files {
		path = filepath.Join(folder, path)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			return nil, err
		}
		if err := os.WriteFile(path, []byte(moved.Replace(text)), 0o600); err != nil {
			return nil, err
		}
	}
	arguments := []string{"--all-solutions"}
	for _, argument := range r.arguments {
		arguments = append(arguments, moved.Replace(argument))
	}
	cmd := command(ctx, r.program, arguments...)
	// MiniZinc's own temporary files go with the folder, even if it is killed.
	cmd.ExtraFiles, cmd.Env = []*os.File{solutions}, append(os.Environ(), "TMPDIR="+folder)
	return cmd, nil
}
