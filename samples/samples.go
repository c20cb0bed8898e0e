// Package samples holds the models that are built into the program, so that they open from any folder.
//
// Each is valid MiniZinc inside the built-in reader's subset. Its first line is a comment that says what to
// watch for, and its parameters have defaults in a .dzn file of the same name.
package samples

import (
	"embed"
	"slices"
	"strings"
)

//go:embed *.mzn *.dzn
var files embed.FS

// names is the teaching order.
var names = []string{
	"sendmoney", "nplus1", "star", "wheel", "chain", "pathcondition", "queens", "sudoku", "schedule", "roster",
	"bicycle", "bakery",
	"jobshop", "packing", "roundtrip",
}

// Sample is one built-in model.
type Sample struct {
	Name     string
	Hint     string // one line on what to watch for
	Model    string // the MiniZinc text
	Defaults string // assignments for its parameters, if it has any
}

// All lists the samples in teaching order.
func All() []Sample {
	all := make([]Sample, len(names))
	for i, name := range names {
		all[i] = load(name)
	}
	return all
}

// Find returns the sample with the given name, such as "sendmoney".
func Find(name string) (Sample, bool) {
	if !slices.Contains(names, name) {
		return Sample{}, false
	}
	return load(name), true
}

func load(name string) Sample {
	text := read(name + ".mzn")
	firstLine, _, _ := strings.Cut(text, "\n")
	return Sample{Name: name, Hint: strings.TrimPrefix(firstLine, "% "), Model: text, Defaults: read(name + ".dzn")}
}

// read returns nothing for a file that is not there. A checkout on Windows may have changed the line ends.
func read(name string) string {
	text, _ := files.ReadFile(name)
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}
