package handover

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fdtui/model"
	"fdtui/model/internal/textfile"
	"fdtui/model/minizinc/internal/outline"
	"fdtui/model/minizinc/internal/solverconfig"
)

// workspace is the temporary folder, and what it takes to get from the copies there to the author's files.
type workspace struct {
	Input
	folder       string
	models, data []*source
	sources      []*source          // models, then the files that they include, then data
	byCopy       map[string]*source // by the path of the copy
	included     []string
	items        []*item // of the models and the included files
}

// item is an item of the author's, with its place in workspace.items.
type item struct {
	outline.Item
	number int
	parts  []outline.Item // the conjuncts of a constraint
}

func newWorkspace(in Input) (*workspace, error) {
	folder, err := os.MkdirTemp("", "fdtui-")
	if err != nil {
		return nil, fmt.Errorf("the hand-over to MiniZinc needs a temporary folder: %w", err)
	}
	w := &workspace{Input: in, folder: folder, byCopy: map[string]*source{}}
	if err := w.fill(); err != nil {
		os.RemoveAll(folder)
		return nil, err
	}
	return w, nil
}

func (w *workspace) path(parts ...string) string {
	return filepath.Join(w.folder, filepath.Join(parts...))
}

func (w *workspace) fill() error {
	// MiniZinc reports paths with their links resolved.
	resolved, err := filepath.EvalSymlinks(w.folder)
	if err != nil {
		return err
	}
	if w.folder, err = filepath.Abs(resolved); err != nil {
		return err
	}
	for _, file := range w.Models {
		w.models = append(w.models, w.add(file, w.newPlace("model.mzn")))
	}
	// The list grows as includes are found.
	for i := 0; i < len(w.sources); i++ {
		if err := w.outline(w.sources[i]); err != nil {
			return err
		}
	}
	for _, file := range append(slices.Clone(w.Data), w.unusedDefaults()...) {
		name := "data.dzn"
		if file.IsJSON {
			name = "data.json"
		}
		w.data = append(w.data, w.add(file, w.newPlace(name)))
	}
	return nil
}

// newPlace gives a file a folder of its own, in which the files that it includes keep their names.
func (w *workspace) newPlace(name string) string {
	return w.path(strconv.Itoa(len(w.sources)), "_"+name)
}

func (w *workspace) add(file File, copyPath string) *source {
	s := &source{File: file, copyPath: copyPath}
	if file.OnDisk {
		s.identity, _ = os.Stat(file.Name)
	}
	w.sources, w.byCopy[copyPath] = append(w.sources, s), s
	return s
}

func (w *workspace) outline(s *source) error {
	s.items, s.firstItem = outline.Items(s.Name, s.Text), len(w.items)
	for _, found := range s.items {
		added := &item{Item: found, number: len(w.items)}
		if w.items = append(w.items, added); found.Kind == outline.Constraint {
			added.parts = found.Conjuncts()
		}
		if found.Kind == outline.Include && s.OnDisk {
			if err := w.include(s, found); err != nil {
				return err
			}
		}
	}
	return nil
}

// include copies a file that lies beside the one that includes it. Where it can, the copy keeps its relative
// name, so that MiniZinc makes its usual choice between that file and a library file of the same name.
func (w *workspace) include(parent *source, line outline.Item) error {
	path := filepath.FromSlash(line.Name)
	natural := filepath.Join(filepath.Dir(parent.copyPath), path)
	keepsName := filepath.IsLocal(path)
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(parent.Name), path)
	}
	identity, found := regularFile(path)
	if !found {
		return nil
	}
	var child *source
	if i := slices.IndexFunc(w.sources, func(s *source) bool { return os.SameFile(s.identity, identity) }); i >= 0 {
		child = w.sources[i]
	} else {
		text, err := textfile.Read(path)
		if err != nil {
			return err
		}
		place := natural
		if !keepsName || w.byCopy[place] != nil {
			place = w.newPlace("included.mzn")
		}
		child = w.add(File{Name: path, Text: text, OnDisk: true}, place)
		w.included = append(w.included, path)
	}
	if child.copyPath != natural && (!keepsName || !slices.Contains(w.models, child)) {
		name := line.Tokens[1]
		parent.includeEdits = append(parent.includeEdits, edit{name, name.Offset, name.End(), quote(filepath.ToSlash(child.copyPath))})
	}
	return nil
}

func regularFile(path string) (os.FileInfo, bool) {
	info, err := os.Stat(path)
	return info, err == nil && info.Mode().IsRegular()
}

func quote(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
}

// unusedDefaults blanks out each default that is not needed, since MiniZinc refuses a second assignment.
func (w *workspace) unusedDefaults() []File {
	if w.Defaults.Text == "" {
		return nil
	}
	needed := map[string]bool{}
	for _, declared := range w.items {
		if declared.Kind == outline.Declaration && !declared.HasValue() {
			needed[declared.Name] = true
		}
	}
	for _, file := range slices.Concat(w.Models, w.Data) {
		for _, name := range assignedNames(file) {
			delete(needed, name)
		}
	}
	text := []byte(w.Defaults.Text)
	for _, assigned := range outline.Items("", w.Defaults.Text) {
		if needed[assigned.Name] {
			continue
		}
		start, end := assigned.Tokens[0].Offset, assigned.Tokens[len(assigned.Tokens)-1].End()
		end += strings.IndexByte(w.Defaults.Text[end:], ';') + 1
		for i := start; i < end; i++ {
			if text[i] != '\n' {
				text[i] = ' '
			}
		}
	}
	return []File{{Name: w.Defaults.Name, Text: string(text)}}
}

func assignedNames(file File) []string {
	var names []string
	var fields map[string]json.RawMessage
	if file.IsJSON && json.Unmarshal([]byte(file.Text), &fields) == nil {
		for name := range fields {
			names = append(names, name)
		}
		return names
	}
	for _, assigned := range outline.Items("", file.Text) {
		if assigned.Kind == outline.Assignment {
			names = append(names, assigned.Name)
		}
	}
	return names
}

// prepare writes the files of an attempt, and returns the arguments that name them.
func (w *workspace) prepare(how attempt) ([]string, error) {
	solver := w.path("solver")
	if err := os.RemoveAll(solver); err != nil {
		return nil, err
	}
	// The solver is never run, so any program that exists will do as its executable.
	configuration, err := solverconfig.Write(solver, w.Program, "0")
	if err == nil && len(how.guarded) > 0 {
		err = solverconfig.KeepReified(solver, how.decomposed)
	}
	if err != nil {
		return nil, err
	}
	for _, s := range w.sources {
		edits := slices.Clone(s.includeEdits)
		for _, candidate := range w.items[s.firstItem:][:len(s.items)] {
			edits = append(edits, how.guardEdits(candidate)...)
		}
		if err := s.write(edits); err != nil {
			return nil, err
		}
	}
	arguments := []string{"--solver", configuration}
	if how.notes != "" {
		// Coming first, the notes unfold set and optional variables before any constraint item can.
		arguments, err = append(arguments, w.path(notesFile)), os.WriteFile(w.path(notesFile), []byte(how.notes), 0o600)
	}
	for _, s := range slices.Concat(w.models, w.data) {
		arguments = append(arguments, s.copyPath)
	}
	return arguments, err
}

// sourceOf finds the file that MiniZinc names. Old releases put "./" and the like into its paths.
func (w *workspace) sourceOf(copyPath string) *source {
	if s := w.byCopy[copyPath]; s != nil || !strings.Contains(copyPath, filepath.Base(w.folder)) {
		return s
	}
	return w.byCopy[filepath.Clean(copyPath)]
}

func (w *workspace) isAuthors(copyPath string) bool { return w.sourceOf(copyPath) != nil }

// original translates a position in a copy.
func (w *workspace) original(at model.Position) (model.Position, bool) {
	s := w.sourceOf(at.File)
	if s == nil {
		return at, false
	}
	at.File, at.Column, at.EndColumn = s.Name, s.column(at.Line, at.Column), s.column(at.EndLine, at.EndColumn)
	return at, true
}

// itemAt returns the item at a position in the author's files, or nil.
func (w *workspace) itemAt(at model.Position) *item {
	for _, s := range w.sources {
		if s.Name == at.File {
			if i := outline.Find(s.items, at.Line, at.Column); i >= 0 {
				return w.items[s.firstItem+i]
			}
		}
	}
	return nil
}
