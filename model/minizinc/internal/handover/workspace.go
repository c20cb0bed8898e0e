package handover

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/outline"
	"fdtui/model/minizinc/internal/solverconfig"
)

// workspace is the temporary folder, and what it takes to get from the copies there to the author's files.
type workspace struct {
	Input
	folder              string
	models, data        []*source
	sources             []*source          // models, then the files that they include, then data
	byCopy              map[string]*source // by the path of the copy
	included            []string
	items               []*item      // of the models and the included files
	deleted             map[int]bool // the constraint items to leave out, by number
	flags               []string     // for every run of MiniZinc
	compiledWith        []string     // the files and flags of the latest run, but for those that say what to write
	hasWideSets         bool
	hasFloatConstraints bool // in the FlatZinc that was last read
	needsRounding       bool
	floatNames          *vocabulary // nil unless exactEdits are made

	foreign   foreignLibraries
	checker   *checker
	itemFault *model.Error   // why the output items are left out
	remarks   []*model.Error // warnings of fdtui's own
	traces    *traces
}

// item is an item of the author's, with its place in workspace.items.
type item struct {
	outline.Item
	number int
	parts  []outline.Item // the conjuncts of a constraint

	isLeftInexact bool // MiniZinc refuses its exactEdits
}

func newWorkspace(in Input) (*workspace, error) {
	folder, err := os.MkdirTemp("", "fdtui-")
	if err != nil {
		return nil, fmt.Errorf("the hand-over to MiniZinc needs a temporary folder: %w", err)
	}
	w := &workspace{Input: in, folder: folder, byCopy: map[string]*source{}, traces: &traces{log: in.Log}}
	// MiniZinc 2.6 takes no seed beyond 31 bits, and 2.10 no negative one.
	w.flags = []string{"--random-seed", strconv.FormatInt(in.Seed&math.MaxInt32, 10)}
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
	w.findFloats()
	w.checker = w.newChecker()
	return w.conformJSON()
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
		if found.Kind == outline.Include {
			if err := w.include(s, found); err != nil {
				return err
			}
		}
	}
	return nil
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
		for _, name := range file.AssignedNames() {
			delete(needed, name)
		}
	}
	return []File{w.Defaults.only(needed)}
}

const solverFolder = "solver"

// prepare writes the files of an attempt, and returns the arguments that name them.
func (w *workspace) prepare(how attempt) ([]string, error) {
	solver := w.path(solverFolder)
	if err := os.RemoveAll(solver); err != nil {
		return nil, err
	}
	// The solver is never run, so any program that exists will do as its executable.
	configuration, err := solverconfig.Write(solver, w.Program, "0")
	if err == nil && len(how.guarded) > 0 {
		err = solverconfig.KeepReified(solver, how.decomposed)
	}
	if err == nil && w.hasWideSets {
		err = solverconfig.WriteSetsAsRanges(solver)
	}
	if err == nil && w.needsRounding {
		err = solverconfig.WriteRounding(solver)
	}
	if err != nil {
		return nil, err
	}
	for _, s := range w.sources {
		edits := slices.Clone(s.standingEdits)
		for _, candidate := range w.items[s.firstItem:][:len(s.items)] {
			edits = append(edits, w.itemEdits(candidate, how)...)
		}
		if err := s.write(edits); err != nil {
			return nil, err
		}
	}
	searched, err := w.prepareIncludes()
	if err != nil {
		return nil, err
	}
	arguments := append([]string{"--solver", configuration}, searched...)
	if how.notes != "" {
		// Coming first, the notes unfold set and optional variables before any constraint item can.
		arguments, err = append(arguments, w.path(notesFile)), os.WriteFile(w.path(notesFile), []byte(how.notes), 0o600)
	}
	for _, s := range slices.Concat(w.models, w.data) {
		arguments = append(arguments, s.copyPath)
	}
	if err == nil && w.checker != nil {
		path := w.path("checked.mzn")
		arguments, err = append(arguments, path), os.WriteFile(path, []byte(w.checker.request), 0o600)
	}
	return arguments, err
}

// itemEdits returns all that an attempt changes in one of the author's items.
func (w *workspace) itemEdits(each *item, how attempt) []edit {
	switch {
	case each.Kind == outline.Output:
		return w.outputEdits(each)
	case each.Kind == outline.Constraint && w.Output.alone:
		return replaceBody(each, "true")
	case each.Kind == outline.Solve && w.Output.alone:
		return withoutSearch(each)
	}
	closing, exact := w.exactEdits(each)
	return slices.Concat(closing, w.foreign.edits(each), w.guardEdits(each, how), exact, w.setSearchEdits(each))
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
