package minizinc

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/internal/flat"
	"fdtui/model/internal/textfile"
	"fdtui/model/minizinc/internal/handover"
	"fdtui/samples"
)

const samplesFolder = "samples"

// inputs is the decoded text of everything that a request names.
type inputs struct {
	models, data      []handover.File
	defaults, checker handover.File
	includeDirs       []string
	included          map[string]string // the texts of included files, by path, once an edit has been made
	isFlat            bool
	scales            handover.Scales // set where the inputs are read again with the same meaning
	seed              int64
	project           *project // nil unless the request names one
	onDisk            []string
	hint              string
	warnings          []*model.Error
}

func gather(r Request) (*inputs, error) {
	named, err := expand(r.Paths)
	if err != nil {
		return nil, err
	}
	in := &inputs{
		includeDirs: slices.Concat(r.IncludeDirs, named.includeDirs), project: named.project,
		onDisk: named.read, warnings: named.warnings, seed: named.seed(),
	}
	if r.Seed != nil {
		in.seed = *r.Seed
	}
	for _, folder := range in.includeDirs {
		if info, err := os.Stat(folder); err != nil || !info.IsDir() {
			return nil, fileFault(folder, "there is no such folder to look for included files in")
		}
	}
	for _, path := range named.paths {
		if err := in.add(path); err != nil {
			return nil, err
		}
	}
	in.data = append(in.data, named.data...)
	in.addDefines(r.Defines)
	return in, in.checkWhole(r.Paths)
}

func (in *inputs) addDefines(defines []string) {
	for i, text := range defines {
		// The name stands where a file's would in a fault, and has to tell the texts apart.
		name := "-D"
		if i > 0 {
			name = fmt.Sprintf("-D(%d)", i+1)
		}
		if text = textfile.Clean(text); strings.TrimSpace(text) != "" {
			in.data = append(in.data, handover.File{Name: name, Text: text})
		}
	}
}

// checkWhole refuses files that do not make one problem.
func (in *inputs) checkWhole(paths []string) error {
	switch {
	case len(paths) == 0:
		return errors.New("no model was named")
	case len(in.models) == 0:
		what := map[fileKind]string{checkerFile: "a solution checker", parameterFile: "a parameter file"}
		return fileFault(paths[0], fmt.Sprintf("this is %s; name its model too, as in `fdtui model.mzn %s`",
			cmp.Or(what[kindOf(paths[0])], "a data file"), filepath.Base(paths[0])))
	case in.isFlat && (len(in.models)+len(in.data) > 1 || in.checker.Text != ""):
		complete := in.models[slices.IndexFunc(in.models, isFlatZinc)]
		return fileFault(complete.Name, "a FlatZinc file is complete, and takes no other file and no -D")
	}
	return nil
}

func fileFault(path, message string) *model.Error {
	return &model.Error{Position: model.Position{File: path}, Message: message}
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// fileKind is what the name of a file says that it is.
type fileKind uint8

const (
	modelFile fileKind = iota
	dataFile
	checkerFile
	parameterFile
	projectFile
	solverFile
)

func kindOf(path string) fileKind {
	if strings.HasSuffix(strings.ToLower(path), ".mzc.mzn") {
		return checkerFile
	}
	return map[string]fileKind{
		".dzn": dataFile, ".json": dataFile, ".mzc": checkerFile,
		".mpc": parameterFile, ".mzp": projectFile, ".msc": solverFile,
	}[extension(path)]
}

func isFlatZinc(file handover.File) bool {
	name := strings.TrimSuffix(strings.ToLower(file.Name), ".json")
	return extension(name) == ".fzn" || file.IsJSON && flat.IsJSON(file.Text)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

func readFile(path string) (handover.File, error) {
	text, err := textfile.Read(path)
	if err == nil && strings.TrimSpace(text) == "" {
		err = fileFault(path, "the file is empty")
	}
	return handover.File{Name: path, Text: text, IsJSON: extension(path) == ".json", OnDisk: true}, err
}

func (in *inputs) add(path string) error {
	kind := kindOf(path)
	if kind == modelFile && !isFile(path) {
		completed := []string{path + ".mzn", path + ".MZN"}
		if i := slices.IndexFunc(completed, isFile); i >= 0 {
			path = completed[i]
		} else if sample, found := embeddedSample(path); found {
			in.models = append(in.models, handover.File{Name: sample.Name + ".mzn", Text: sample.Model})
			in.defaults, in.hint = handover.File{Name: sample.Name + ".dzn", Text: sample.Defaults}, sample.Hint
			return nil
		} else if _, err := os.Stat(path); errors.Is(err, os.ErrNotExist) && extension(path) == "" {
			return fileFault(path, "no such file or sample; `fdtui samples` lists the samples")
		}
	}
	file, err := readFile(path)
	if err != nil {
		return err
	}
	in.onDisk = append(in.onDisk, path)
	switch {
	case isFlatZinc(file):
		in.models, in.isFlat = append(in.models, file), true
	case kind == dataFile:
		in.data = append(in.data, file)
	case kind == checkerFile:
		return in.addChecker(file)
	default:
		in.models = append(in.models, file)
		return in.adoptSample(file)
	}
	return nil
}

// embeddedSample takes "sendmoney" or "samples/sendmoney", and the latter with ".mzn" too.
func embeddedSample(path string) (samples.Sample, bool) {
	name := filepath.ToSlash(filepath.Clean(path))
	if rest, ok := strings.CutPrefix(name, samplesFolder+"/"); ok {
		name = strings.TrimSuffix(rest, ".mzn")
	}
	return samples.Find(name)
}

// adoptSample gives a sample that was opened from disk its hint and defaults. A model of someone else's
// can have the same name and folder, so it must also have the sample's text or lie in fdtui's checkout.
func (in *inputs) adoptSample(file handover.File) error {
	name, isModel := strings.CutSuffix(filepath.Base(file.Name), ".mzn")
	sample, found := samples.Find(name)
	if !isModel || !found {
		return nil
	}
	folder, err := filepath.Abs(filepath.Dir(file.Name))
	if err != nil {
		return err
	}
	if filepath.Base(folder) != samplesFolder || file.Text != sample.Model && !isCheckout(filepath.Dir(folder)) {
		return nil
	}
	beside := strings.TrimSuffix(file.Name, ".mzn") + ".dzn"
	in.defaults, in.hint = handover.File{Name: beside, Text: sample.Defaults}, sample.Hint
	if isFile(beside) {
		in.onDisk = append(in.onDisk, beside)
		in.defaults.Text, err = textfile.Read(beside)
	}
	return err
}

func isCheckout(folder string) bool {
	text, err := textfile.Read(filepath.Join(folder, "go.mod"))
	return err == nil && strings.HasPrefix(text, "module fdtui\n")
}
