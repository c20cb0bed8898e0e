package handover

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fdtui/model/internal/textfile"
	"fdtui/model/minizinc/internal/outline"
)

// include copies a file from an include folder, or from beside the one that includes it. Where it can, the copy keeps
// its relative name, so that MiniZinc makes its usual choice between that file and a library file of the same name.
func (w *workspace) include(parent *source, line outline.Item) error {
	name := filepath.FromSlash(line.Name)
	path, natural, identity := w.findInclude(parent, name)
	if identity == nil {
		w.leaveOutForeign(parent, line)
		return nil
	}
	keepsName := filepath.IsLocal(name)
	var child *source
	if i := slices.IndexFunc(w.sources, func(s *source) bool { return os.SameFile(s.identity, identity) }); i >= 0 {
		child = w.sources[i]
	} else {
		text, err := textfile.Read(path)
		if err != nil {
			return err
		}
		text = cmp.Or(w.Included[path], text)
		place := natural
		if !keepsName || w.byCopy[place] != nil {
			place = w.newPlace("included.mzn")
		}
		child = w.add(File{Name: path, Text: text, OnDisk: true}, place)
		w.included = append(w.included, path)
	}
	// A model that includes a library file of its own name means that file, and not itself.
	mayMeanLibrary := keepsName && slices.Contains(w.models, child)
	if child.copyPath != natural && !mayMeanLibrary {
		parent.redirect(line, child.copyPath)
	}
	return nil
}

// findInclude looks where MiniZinc would, and says where it would expect the copy. The identity is nil if there is no
// such file of the author's.
func (w *workspace) findInclude(parent *source, name string) (path, natural string, identity os.FileInfo) {
	if filepath.IsAbs(name) {
		return name, "", regularFile(name)
	}
	for i, folder := range w.IncludeDirs {
		path = filepath.Join(folder, name)
		if identity = regularFile(path); identity != nil {
			return path, filepath.Join(w.includeCopies(i), name), identity
		}
	}
	if !parent.OnDisk {
		return "", "", nil
	}
	path = filepath.Join(filepath.Dir(parent.Name), name)
	return path, filepath.Join(filepath.Dir(parent.copyPath), name), regularFile(path)
}

func (w *workspace) includeCopies(folder int) string { return w.path("include", strconv.Itoa(folder)) }

func regularFile(path string) os.FileInfo {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		return info
	}
	return nil
}

func (s *source) redirect(include outline.Item, path string) {
	name := include.Tokens[1]
	s.standingEdits = append(s.standingEdits, edit{name, name.Offset, name.End(), quote(filepath.ToSlash(path))})
}

func quote(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
}

// prepareIncludes returns the flags for the include folders. Each follows its copies, since it may also hold files
// that only the standard library includes.
func (w *workspace) prepareIncludes() ([]string, error) {
	var flags []string
	for i, folder := range w.IncludeDirs {
		if err := os.MkdirAll(w.includeCopies(i), 0o700); err != nil {
			return nil, err
		}
		// Written so, MiniZinc cannot take the name for a flag or for a parameter file.
		absolute, err := filepath.Abs(folder)
		if err != nil {
			return nil, err
		}
		flags = append(flags, "-I", w.includeCopies(i), "-I", absolute+string(filepath.Separator))
	}
	return flags, w.writeForeign()
}

// includeAdvice says what to do about an error that comes from a file that is not there.
func (w *workspace) includeAdvice(m message) string {
	switch {
	case strings.Contains(strings.ToLower(m.Message), "cannot open"):
		return "\n-I DIR adds a folder in which to look for included files"
	case len(w.foreign.included) > 0 && unknownName.MatchString(m.Message):
		return "\nif this comes from " + w.foreign.included[0] + ", use a constraint of globals.mzn in its place: " +
			"of another solver's library, only annotations can be left out"
	}
	return ""
}
