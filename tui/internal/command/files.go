package command

import (
	"errors"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"fdtui/model/minizinc"
	"fdtui/tui/internal/document"
	"fdtui/tui/internal/files"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/text"
)

func (s *Set) filing() []Command {
	k := s.KeyMap
	return []Command{
		{Key: k.Open, Usage: "open [MODEL [DATA] [-D ...]]", Help: "open another model; -I adds a folder for includes",
			run: s.open, offers: modelOffers, needs: nothing},
		{Usage: "reload", Help: "read the model again, as a save does",
			run: plain(s.document.Reload), needs: aModel},
		{Usage: "save [FILE]", Help: "save the exploration; :save! replaces another file",
			run: s.save, offers: pathOffers, needs: aModel},
		{Usage: "replay FILE", Help: "restore a saved exploration on this model", run: s.replay, offers: pathOffers},
		{Usage: "tutorial", Help: "learn the keys and the idea in two minutes",
			run: plain(s.tutorial.Begin), needs: nothing, formerly: "tour"},
		{Key: k.Help, Usage: "help", Help: "list the keys of the view that you are in", run: plain(s.showHelp), needs: nothing},
		{Key: k.Quit, Usage: "quit", Help: "leave fdtui", run: plain(func() { s.Perform(tea.Quit) }), needs: nothing},
	}
}

func (s *Set) open(argument string) error {
	if argument == "" {
		s.pick()
		return nil
	}
	request := requestIn(argument)
	// With only -D, the open model is meant.
	if len(request.Paths) == 0 {
		request.Paths, request.Reader = s.document.Request.Paths, s.document.Request.Reader
	}
	if len(request.Paths) == 0 {
		return errors.New("name a model to open")
	}
	s.load(request)
	return nil
}

func (s *Set) pick() {
	if _, picking := s.Top().(*pane.Picker); !picking {
		s.Open(pane.NewPicker(s.Workspace, func(paths []string) { s.load(minizinc.Request{Paths: paths}) }))
	}
}

func (s *Set) load(request minizinc.Request) {
	// The include folders are a search path, which serves every model.
	for _, folder := range s.document.Request.IncludeDirs {
		if !slices.Contains(request.IncludeDirs, folder) {
			request.IncludeDirs = append(request.IncludeDirs, folder)
		}
	}
	request.Solve = s.document.Request.Solve
	s.document.Load(document.Opening{Request: request}, func() {})
}

// requestIn reads paths, -D and -I as the command line has them.
func requestIn(argument string) (request minizinc.Request) {
	for words := text.Words(argument); len(words) > 0; words = words[1:] {
		flag := words[0][:min(len("-D"), len(words[0]))]
		if flag != "-D" && flag != "-I" {
			request.Paths = append(request.Paths, files.Expand(words[0]))
			continue
		}
		value := strings.TrimPrefix(words[0], flag)
		if value == "" && len(words) > 1 {
			words = words[1:]
			value = words[0]
		}
		switch {
		case value == "":
		case flag == "-D":
			request.Defines = append(request.Defines, value)
		default:
			request.IncludeDirs = append(request.IncludeDirs, files.Expand(value))
		}
	}
	return request
}

// pathIn reads an argument that is one path.
func pathIn(argument string) string { return files.Expand(strings.Trim(argument, `"`)) }

func (s *Set) save(argument string) error { return s.document.Save(pathIn(argument), s.insists) }

func (s *Set) replay(argument string) error { return s.document.Replay(pathIn(argument)) }
