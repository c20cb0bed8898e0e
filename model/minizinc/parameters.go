package minizinc

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fdtui/model"
	"fdtui/model/internal/textfile"
	"fdtui/model/minizinc/internal/handover"
)

// Option is a flag of `fdtui solve` that a parameter file or a project sets.
type Option struct {
	Flag, Value string // the flag by its long name, without dashes
	File        string
}

// Options returns the flags that the parameter files and projects among paths set. Load takes from those files only
// what makes the problem, and leaves these to whoever solves it.
func Options(paths []string) ([]Option, error) {
	named, err := expand(paths)
	if err != nil {
		return nil, err
	}
	return named.options, nil
}

// expansion is a list of paths, with each parameter file and project replaced by what it names. MiniZinc never sees
// those files, and only the keys that are listed here have any effect, so none can start a program.
type expansion struct {
	paths, includeDirs []string
	data               []handover.File
	options            []Option
	project            *project
	read               []string // the parameter files and the project
	warnings           []*model.Error
}

// solveFlags maps MiniZinc's names for an option to the flag of `fdtui solve`.
var solveFlags = map[string]string{
	"a": "all-solutions", "all": "all-solutions", "all-solutions": "all-solutions", "all-solns": "all-solutions",
	"n": "num-solutions", "num-solutions": "num-solutions",
	"i": "intermediate", "intermediate": "intermediate", "intermediate-solutions": "intermediate",
	"f": "free-search", "free-search": "free-search",
	"s": "statistics", "statistics": "statistics", "solver-statistics": "statistics",
	"t": "time-limit", "time-limit": "time-limit", "solver-time-limit": "time-limit",
	"r": "random-seed", "random-seed": "random-seed", "seed": "random-seed",
	"p": "parallel", "parallel": "parallel",
	"output-mode": "output-mode", "output-objective": "output-objective", "all-satisfaction": "all-satisfaction",
	"scheduler": "scheduler", "learn": "learn", "relax": "relax",
}

func expand(paths []string) (*expansion, error) {
	e := &expansion{}
	for _, path := range paths {
		if err := e.add(path); err != nil {
			return nil, err
		}
	}
	return e, e.completeFromProject()
}

func (e *expansion) add(path string) error {
	switch kindOf(path) {
	case parameterFile:
		return e.addParameters(path)
	case projectFile:
		return e.addProject(path)
	case solverFile:
		e.warn(path, "this names a solver to run, and is ignored: fdtui is the solver")
	default:
		e.paths = append(e.paths, path)
	}
	return nil
}

// seed returns the last one that a parameter file gives, or else a random one.
func (e *expansion) seed() int64 {
	seed := int64(rand.Int32())
	for _, option := range e.options {
		if given, err := strconv.ParseInt(option.Value, 10, 64); err == nil && option.Flag == "random-seed" {
			seed = given
		}
	}
	return seed
}

func (e *expansion) warn(path, message string) {
	e.warnings = append(e.warnings, fileFault(path, message))
}

// readJSON decodes a file that holds one object.
func readJSON[T any](path, what string) (object T, err error) {
	file, err := readFile(path)
	if err != nil {
		return object, err
	}
	if err := json.Unmarshal([]byte(file.Text), &object); err != nil {
		return object, textfile.JSONFault(path, file.Text, what, err)
	}
	return object, nil
}

func (e *expansion) addParameters(path string) error {
	const most = 100
	if slices.Contains(e.read, filepath.Clean(path)) {
		return nil
	}
	if len(e.read) >= most {
		return fileFault(path, "the parameter files name each other without end")
	}
	e.read = append(e.read, filepath.Clean(path))
	fields, err := readJSON[map[string]json.RawMessage](path, "a parameter file")
	if err != nil {
		return err
	}
	var ignored []string
	for _, key := range parametersFirst(slices.Sorted(maps.Keys(fields))) {
		for _, value := range parameterValues(fields[key]) {
			known, err := e.addParameter(path, strings.TrimLeft(key, "-"), value)
			if err != nil {
				return err
			}
			if !known && value != "false" && !slices.Contains(ignored, key) {
				ignored = append(ignored, key)
			}
		}
	}
	if len(ignored) > 0 {
		keys := strings.Join(ignored, ", ")
		e.warn(path, "these keys mean nothing to fdtui, which is the solver and runs no other: "+keys)
	}
	return nil
}

// parametersFirst lets a file override the parameter files that it names.
func parametersFirst(keys []string) []string {
	isOther := func(key string) bool { return strings.TrimLeft(key, "-") != "param-file" }
	first := slices.DeleteFunc(slices.Clone(keys), isOther)
	return append(first, slices.DeleteFunc(keys, func(key string) bool { return !isOther(key) })...)
}

// parameterValues writes a value, or each in an array, as it would be typed.
func parameterValues(raw json.RawMessage) []string {
	var list []json.RawMessage
	if json.Unmarshal(raw, &list) != nil {
		list = []json.RawMessage{raw}
	}
	values := make([]string, len(list))
	for i, value := range list {
		if json.Unmarshal(value, &values[i]) != nil {
			values[i] = strings.TrimSuffix(string(value), ".0")
		}
	}
	return values
}

func (e *expansion) addParameter(file, key, value string) (known bool, err error) {
	switch key {
	case "m", "model", "d", "data", "checker", "solution-checker":
		return true, e.add(beside(file, value))
	case "param-file":
		return true, e.addParameters(beside(file, value))
	case "I", "search-dir":
		e.includeDirs = append(e.includeDirs, beside(file, value))
	case "D", "cmdline-data", "cmdline-json-data":
		e.addData(file, value, key == "cmdline-json-data")
	case "solver":
		return strings.Contains(value, "fdtui"), nil
	default:
		flag, isFlag := solveFlags[key]
		if isFlag {
			e.options = append(e.options, Option{Flag: flag, Value: value, File: file})
		}
		return isFlag, nil
	}
	return true, nil
}

func (e *expansion) addData(file, text string, isJSON bool) {
	if strings.TrimSpace(text) != "" {
		name := fmt.Sprintf("%s(data %d)", file, len(e.data)+1)
		e.data = append(e.data, handover.File{Name: name, Text: textfile.Clean(text), IsJSON: isJSON})
	}
}

// beside resolves a path that a file names, perhaps as Windows wrote it.
func beside(file, path string) string {
	path = filepath.FromSlash(strings.ReplaceAll(cmp.Or(path, "."), `\`, "/"))
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(file), path)
}
