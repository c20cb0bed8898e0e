package command

import (
	"cmp"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/samples"
	"fdtui/tui/internal/files"
)

// This file lists what tab offers for the arguments of commands. The prompt keeps those that fit.

// mostLookedAt keeps completion quick on a huge model.
const mostLookedAt = 5000

func (s *Set) varNames(typed string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, d := range s.Model().Declarations() {
			if !strings.HasPrefix(d.Name, typed) && !strings.HasPrefix(typed, d.Name+"[") {
				continue
			}
			for offset := range min(len(d.Vars), mostLookedAt) {
				if !yield(d.ElementName(offset)) {
					return
				}
			}
		}
	}
}

func (s *Set) sourceNames(string) iter.Seq[string] {
	var names []string
	for source := range model.SourceID(min(s.Model().NumSources(), mostLookedAt)) {
		names = append(names, cmp.Or(s.Words().Title(source), s.Model().SourceName(source)))
	}
	return slices.Values(names)
}

func (s *Set) breakpoints(typed string) iter.Seq[string] {
	return func(yield func(string) bool) {
		events := slices.Values([]string{"split", "fail"})
		for _, names := range []iter.Seq[string]{events, s.varNames(typed), s.sourceNames(typed)} {
			for name := range names {
				if !yield(name) {
					return
				}
			}
		}
	}
}

func (s *Set) bookmarkNames(string) iter.Seq[string] {
	var names []string
	for _, node := range s.Exploration.Bookmarks() {
		names = append(names, node.Bookmark())
	}
	return slices.Values(names)
}

func schedulerNames(string) iter.Seq[string] { return slices.Values(engine.Schedulers()) }

// pathOffers completes the last word as a path.
func pathOffers(typed string) iter.Seq[string] {
	before := typed[:strings.LastIndex(typed, " ")+1]
	folder, _ := filepath.Split(typed[len(before):])
	entries, _ := os.ReadDir(files.Expand(folder + "."))
	var paths []string
	for _, entry := range entries {
		switch path := before + folder + entry.Name(); {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			paths = append(paths, path+"/")
		default:
			paths = append(paths, path)
		}
	}
	return slices.Values(paths)
}

func modelOffers(typed string) iter.Seq[string] {
	var names []string
	for _, sample := range samples.All() {
		names = append(names, sample.Name)
	}
	return slices.Values(slices.AppendSeq(names, pathOffers(typed)))
}
