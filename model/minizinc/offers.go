package minizinc

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fdtui/model/minizinc/internal/missing"
)

// readWithData follows a load that failed for want of parameters. A project's data is taken if there is no doubt
// which to take. Anything else is only offered, since a wrong guess would answer another question.
func readWithData(ctx context.Context, r Request, in *inputs, lacking *missing.Error) (*Problem, error) {
	offers := fitting(ctx, in.nearbyData(), lacking.Parameters)
	if len(offers) == 0 {
		return nil, lacking
	}
	if in.project != nil {
		chosen := offers[max(0, slices.Index(offers, in.project.inFront()))]
		if len(offers) == 1 || chosen == in.project.inFront() {
			if err := in.add(chosen); err != nil {
				return nil, err
			}
			r.Log("the project's data is " + chosen)
			return read(ctx, r, in)
		}
	}
	r.OfferData(offers)
	return nil, extended(lacking.Fault, "name one of these data files with the model: "+someOf(offers))
}

// nearbyData lists the data files of the project, or else those beside the model and in the folders below it.
func (in *inputs) nearbyData() []string {
	var paths []string
	if in.project != nil {
		paths = slices.Clone(in.project.ProjectFiles)
	} else if in.models[0].OnDisk {
		paths = entries(filepath.Dir(in.models[0].Name))
		for _, path := range paths {
			if name := strings.ToLower(filepath.Base(path)); strings.Contains(name, "data") || name == "instances" {
				paths = append(paths, entries(path)...)
			}
		}
	}
	return slices.DeleteFunc(paths, func(path string) bool {
		isNamed := slices.ContainsFunc(in.onDisk, func(named string) bool { return filepath.Clean(named) == path })
		return kindOf(path) != dataFile || isNamed
	})
}

// entries returns nothing for what is no folder.
func entries(folder string) []string {
	found, _ := os.ReadDir(folder)
	paths := make([]string, len(found))
	for i, entry := range found {
		paths[i] = filepath.Join(folder, entry.Name())
	}
	return paths
}

// fitting keeps the files that give the most of the parameters. Past a budget, files are kept unread, after the others.
func fitting(ctx context.Context, paths, parameters []string) []string {
	budget := int64(16 << 20)
	var best, unread []string
	most := 1
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() || ctx.Err() != nil {
			continue
		}
		if info.Size() > budget {
			unread = append(unread, path)
			continue
		}
		budget -= info.Size()
		file, _ := readFile(path)
		isOther := func(name string) bool { return !slices.Contains(parameters, strings.Trim(name, "'")) }
		switch given := len(slices.DeleteFunc(file.AssignedNames(), isOther)); cmp.Compare(given, most) {
		case 1:
			best, most = []string{path}, given
		case 0:
			best = append(best, path)
		}
	}
	return append(best, unread...)
}

// someOf lists as many paths as a message can bear.
func someOf(paths []string) string {
	const most = 6
	if len(paths) <= most {
		return strings.Join(paths, ", ")
	}
	return fmt.Sprintf("%s, and %d more", strings.Join(paths[:most-1], ", "), len(paths)-most+1)
}
