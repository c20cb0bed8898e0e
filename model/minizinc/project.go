package minizinc

import (
	"path/filepath"
	"slices"
	"strings"
)

// project is what the MiniZinc IDE saves, in versions 105 and 106 of its format.
type project struct {
	ProjectFiles, OpenFiles []string
	OpenTab                 int

	SelectedSolverConfigFile string
	ProjectSolverConfigs     []struct {
		AdditionalData string
		FreeSearch     bool
	}
	SelectedProjectConfig *int

	path string
}

func (e *expansion) addProject(path string) error {
	if e.project != nil {
		return fileFault(path, "only one project can be open, and "+e.project.path+" is named already")
	}
	p, err := readJSON[project](path, "a project of the MiniZinc IDE")
	if err != nil {
		return err
	}
	for _, files := range [][]string{p.ProjectFiles, p.OpenFiles} {
		for i, name := range files {
			files[i] = beside(path, name)
		}
	}
	p.path = path
	e.project, e.read = &p, append(e.read, path)
	if i := p.SelectedProjectConfig; i != nil && *i >= 0 && *i < len(p.ProjectSolverConfigs) {
		e.addData(path, p.ProjectSolverConfigs[*i].AdditionalData, false)
		if p.ProjectSolverConfigs[*i].FreeSearch {
			e.options = append(e.options, Option{Flag: "free-search", Value: "true", File: path})
		}
	}
	if p.SelectedSolverConfigFile == "" {
		return nil
	}
	return e.addParameters(beside(path, p.SelectedSolverConfigFile))
}

// completeFromProject adds what the IDE's Run button would: the model in front, and the checker that has its name.
func (e *expansion) completeFromProject() error {
	p := e.project
	if p == nil {
		return nil
	}
	named := func(kind fileKind) int {
		return slices.IndexFunc(e.paths, func(path string) bool { return kindOf(path) == kind })
	}
	if named(modelFile) < 0 {
		chosen, err := p.model()
		if err != nil {
			return err
		}
		e.paths = append(e.paths, chosen)
	}
	modelPath := filepath.Clean(e.paths[named(modelFile)])
	stem := strings.TrimSuffix(modelPath, filepath.Ext(modelPath))
	for _, checker := range []string{stem + ".mzc.mzn", stem + ".mzc"} {
		if named(checkerFile) < 0 && slices.Contains(p.ProjectFiles, checker) {
			e.paths = append(e.paths, checker)
		}
	}
	return nil
}

// inFront returns the file of the selected tab, or "".
func (p *project) inFront() string {
	if p.OpenTab < 0 || p.OpenTab >= len(p.OpenFiles) {
		return ""
	}
	return p.OpenFiles[p.OpenTab]
}

// model is the one in front, or else the only one that is open, or else the only one.
func (p *project) model() (string, error) {
	var models []string
	for _, files := range [][]string{{p.inFront()}, p.OpenFiles, p.ProjectFiles} {
		models = slices.DeleteFunc(slices.Clone(files), func(path string) bool {
			return kindOf(path) != modelFile || extension(path) != ".mzn" && extension(path) != ".fzn"
		})
		if len(models) == 1 {
			return models[0], nil
		}
	}
	if len(models) == 0 {
		return "", fileFault(p.path, "this project has no model")
	}
	return "", fileFault(p.path, "this project has several models; name one after it: "+someOf(models))
}
