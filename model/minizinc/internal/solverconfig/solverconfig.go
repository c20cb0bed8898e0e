// Package solverconfig writes what MiniZinc needs to compile for fdtui: a solver configuration, and the
// library that keeps fdtui's global constraints whole.
package solverconfig

import (
	"embed"
	"encoding/json"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"fdtui/model"
)

//go:embed library reified
var files embed.FS

//go:embed ranged.mzn
var ranged string

//go:embed rounding.mzn
var rounding string

const libraryFolder = "fdtui-library"

// configuration leaves out the kind of input. FlatZinc is the default, and 2.6 and 2.10 name that field differently.
type configuration struct {
	ID             string     `json:"id"`
	Name           string     `json:"name"`
	Description    string     `json:"description"`
	Version        string     `json:"version"`
	Library        string     `json:"mznlib"`
	Executable     []string   `json:"executable"`
	Tags           []string   `json:"tags"`
	StandardFlags  []string   `json:"stdFlags"`
	ExtraFlags     [][]string `json:"extraFlags"`
	NeedsSolns2Out bool       `json:"needsSolns2Out"`
}

// Write puts fdtui.msc and the library into dir, over any earlier ones, and returns the path of the former.
func Write(dir, executable, version string) (string, error) {
	if err := copyFolder(dir, "library", func(string) bool { return true }); err != nil {
		return "", err
	}
	return WriteConfiguration(dir, []string{executable, "solve"}, version)
}

// WriteConfiguration writes only fdtui.msc, with any command as the solver.
func WriteConfiguration(dir string, command []string, version string) (string, error) {
	text, err := json.MarshalIndent(configuration{
		ID:            "org.fdtui.fdtui",
		Name:          "fdtui",
		Description:   "A finite-domain solver that schedules propagators by the constraint graph",
		Version:       version,
		Library:       "./" + libraryFolder,
		Executable:    command,
		Tags:          []string{"cp", "int"},
		StandardFlags: []string{"-a", "-n", "-i", "-s", "-t", "-f", "-r", "-p"},
		ExtraFlags: [][]string{
			{"--scheduler", "The order in which propagators run", "opt:auto:fifo:lifo:bcc:bcc-dynamic", "auto"},
			{"--learn", "Whether to learn nogoods; auto does where it pays", "opt:auto:on:off", "auto"},
			{"--relax", "Whether to use a linear relaxation; auto does where it pays", "opt:auto:on:off", "auto"},
		},
		NeedsSolns2Out: true,
	}, "", "  ")
	if err != nil {
		return "", err
	}
	// MiniZinc's JSON parser does not know the escapes that Go uses for these characters.
	unescaped := strings.NewReplacer(`\\`, `\\`, `\u0026`, "&", `\u003c`, "<", `\u003e`, ">").Replace(string(text))
	file := filepath.Join(dir, "fdtui.msc")
	return file, os.WriteFile(file, []byte(unescaped+"\n"), 0o644)
}

var reifiedFiles = map[model.Kind][]string{
	model.AllDifferent: {"all_different_int"},
	model.Table:        {"table_int", "table_bool"},
	model.Regular:      {"regular"},
	model.Cumulative:   {"cumulative"},
	model.Disjunctive:  {"disjunctive", "disjunctive_strict"},
	model.Circuit:      {"circuit"},
	model.Inverse:      {"inverse"},
	model.Subcircuit:   {"subcircuit"},
}

// KeepReified makes the library in dir keep globals whole under a condition too, but for those of the
// given kinds. No model can hold such a constraint, so the caller has to take the conditions off again.
func KeepReified(dir string, except []model.Kind) error {
	return copyFolder(dir, "reified", func(name string) bool {
		global := strings.TrimSuffix(strings.TrimPrefix(name, "fzn_"), "_reif.mzn")
		return !slices.ContainsFunc(except, func(kind model.Kind) bool { return slices.Contains(reifiedFiles[kind], global) })
	})
}

// WriteSetsAsRanges makes the library in dir write the set of a membership as its ranges. That costs the compiler some
// simplifications.
func WriteSetsAsRanges(dir string) error { return extend(dir, ranged) }

// WriteRounding gives the library in dir the floor, ceil and round of a variable, which later releases have themselves.
func WriteRounding(dir string) error { return extend(dir, rounding) }

func extend(dir, items string) error {
	path := filepath.Join(dir, libraryFolder, "redefinitions.mzn")
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return os.WriteFile(path, append(text, items...), 0o644)
}

func copyFolder(dir, folder string, wanted func(name string) bool) error {
	target := filepath.Join(dir, libraryFolder)
	if err := os.MkdirAll(target, 0o755); err != nil {
		return err
	}
	entries, err := fs.ReadDir(files, folder)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if !wanted(entry.Name()) {
			continue
		}
		text, err := files.ReadFile(path.Join(folder, entry.Name()))
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(target, entry.Name()), text, 0o644); err != nil {
			return err
		}
	}
	return nil
}
