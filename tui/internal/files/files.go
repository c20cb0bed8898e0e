// Package files is the workbench's dealings with the disk: saving, reading saved explorations, and noticing
// that a model has been saved.
package files

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"fdtui/engine/explore"
	"fdtui/model"
)

// Write puts content at path all at once. Unless told to replace a file that is there, it leaves that file
// as it is and returns an error that is fs.ErrExist.
func Write(path string, content []byte, replace bool) (err error) {
	mode := fs.FileMode(0o644)
	if info, err := os.Stat(path); err == nil && replace {
		if !info.Mode().IsRegular() {
			return fmt.Errorf("%s is not a plain file", path)
		}
		mode = info.Mode().Perm()
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".fdtui-*")
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	defer os.Remove(draft.Name())
	_, err = draft.Write(content)
	if err = errors.Join(err, draft.Chmod(mode), draft.Sync(), draft.Close()); err != nil {
		return err
	}
	if !replace {
		// A link fails if the name is taken, with no moment between looking and writing.
		if err = os.Link(draft.Name(), path); err == nil || errors.Is(err, fs.ErrExist) {
			return err
		}
		if _, err = os.Lstat(path); err == nil {
			return fs.ErrExist
		}
	}
	return os.Rename(draft.Name(), path)
}

// WriteFor is Write for a command of the workbench. Its error says how to insist.
func WriteFor(command, path string, content []byte, replace bool) error {
	err := Write(path, content, replace)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists, and is left as it is; :%s! %s replaces it", path, command, path)
	}
	return err
}

// longestScript is far beyond any exploration that can be saved.
const longestScript = 64 << 20

// ReadScript reads a saved exploration. The model files that it names become paths from the current folder.
func ReadScript(path string) (*explore.Script, error) {
	fault := func(message string) error {
		return &model.Error{Position: model.Position{File: path}, Message: message}
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fault(errors.Unwrap(err).Error())
	}
	defer file.Close()
	decoded := transform.NewReader(file, unicode.BOMOverride(transform.Nop))
	content, err := io.ReadAll(io.LimitReader(decoded, longestScript+1))
	if err != nil {
		return nil, fault("cannot be read as a saved exploration")
	}
	if len(content) > longestScript {
		return nil, fault("too large for a saved exploration: the limit is 64 MiB")
	}
	script, err := explore.ParseScript(path, string(content))
	if err != nil {
		return nil, err
	}
	for i, named := range script.Paths {
		beside := filepath.Join(filepath.Dir(path), filepath.FromSlash(named))
		if !filepath.IsAbs(named) && exists(beside) {
			script.Paths[i] = beside
		}
	}
	return script, nil
}

// exists follows the rule for MODEL, where ".mzn" may be left out.
func exists(path string) bool {
	_, plain := os.Stat(path)
	_, suffixed := os.Stat(path + ".mzn")
	return plain == nil || suffixed == nil
}

// SeenFrom returns the paths as a script at scriptPath should name them, so that they can move together.
func SeenFrom(scriptPath string, paths []string) []string {
	named := make([]string, len(paths))
	for i, path := range paths {
		named[i] = path
		folder, err := filepath.Abs(filepath.Dir(scriptPath))
		if absolute, otherErr := filepath.Abs(path); exists(path) && err == nil && otherErr == nil {
			if named[i], err = filepath.Rel(folder, absolute); err != nil {
				named[i] = absolute
			}
		}
		named[i] = filepath.ToSlash(named[i])
	}
	return named
}

// IsData reports whether a path names a file that goes with a model: data, a solution checker or parameters.
func IsData(path string) bool {
	endsIn := func(ending string) bool { return strings.HasSuffix(strings.ToLower(path), ending) }
	endings := []string{".dzn", ".json", ".mzc", ".mzc.mzn", ".mpc", ".msc"}
	return slices.ContainsFunc(endings, endsIn) && !endsIn(".fzn.json")
}

// Expand replaces a leading ~ by the home folder, as a shell would have.
func Expand(path string) string {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, "~/") {
		return filepath.Join(home, path[2:])
	}
	return path
}
