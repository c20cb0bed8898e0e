package minizinc

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/internal/textfile"
	"fdtui/model/minizinc/internal/handover"
	"fdtui/samples"
)

const samplesFolder = "samples"

// inputs is the decoded text of everything that a request names.
type inputs struct {
	models, data []handover.File
	defaults     handover.File
	isFlat       bool
	onDisk       []string
	hint         string
}

func gather(paths, defines []string) (*inputs, error) {
	in := &inputs{}
	for _, path := range paths {
		if err := in.add(path); err != nil {
			return nil, err
		}
	}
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
	switch {
	case len(paths) == 0:
		return nil, errors.New("no model was named")
	case len(in.models) == 0:
		return nil, fileFault(paths[0], "this is a data file; name its model too, as in `fdtui model.mzn "+filepath.Base(paths[0])+"`")
	case in.isFlat && len(in.models)+len(in.data) > 1:
		flat := slices.IndexFunc(paths, func(path string) bool { return extension(path) == ".fzn" })
		return nil, fileFault(paths[flat], "a FlatZinc file is complete, and takes no other file and no -D")
	}
	return in, nil
}

func fileFault(path, message string) error {
	return &model.Error{Position: model.Position{File: path}, Message: message}
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

func (in *inputs) add(path string) error {
	kind := extension(path)
	isData := kind == ".dzn" || kind == ".json"
	if !isData && !isFile(path) {
		completed := []string{path + ".mzn", path + ".MZN"}
		if i := slices.IndexFunc(completed, isFile); i >= 0 {
			path = completed[i]
		} else if sample, found := embeddedSample(path); found {
			in.models = append(in.models, handover.File{Name: sample.Name + ".mzn", Text: sample.Model})
			in.defaults, in.hint = handover.File{Name: sample.Name + ".dzn", Text: sample.Defaults}, sample.Hint
			return nil
		} else if _, err := os.Stat(path); errors.Is(err, os.ErrNotExist) && kind == "" {
			return fileFault(path, "no such file or sample; `fdtui samples` lists the samples")
		}
	}
	text, err := textfile.Read(path)
	if err != nil {
		return err
	}
	if strings.TrimSpace(text) == "" {
		return fileFault(path, "the file is empty")
	}
	file := handover.File{Name: path, Text: text, IsJSON: kind == ".json", OnDisk: true}
	in.onDisk = append(in.onDisk, path)
	if isData {
		in.data = append(in.data, file)
		return nil
	}
	in.models, in.isFlat = append(in.models, file), in.isFlat || kind == ".fzn"
	return in.adoptSample(file)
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
