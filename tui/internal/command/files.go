package command

import (
	"errors"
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
		{Key: k.Open, Usage: "open [MODEL [DATA] [-D ...]]", Help: "open another model",
			run: s.open, offers: modelOffers, needs: nothing},
		{Usage: "reload", Help: "read the model again, and replay the decisions",
			run: plain(s.document.Reload), needs: aModel},
		{Usage: "save [FILE]", Help: "save the exploration; :save! replaces another file",
			run: s.save, offers: pathOffers, needs: aModel},
		{Usage: "replay FILE", Help: "restore a saved exploration on this model", run: s.replay, offers: pathOffers},
		{Usage: "tutorial", Help: "learn the keys and the idea in two minutes",
			run: plain(s.tutorial.Begin), needs: nothing, formerly: "tour"},
		{Key: k.Help, Usage: "help", Help: "show this", run: plain(s.showHelp), needs: nothing},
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
	s.document.Load(document.Opening{Request: request}, func() {})
}

// requestIn reads paths and -D as the command line has them.
func requestIn(argument string) (request minizinc.Request) {
	for words := text.Words(argument); len(words) > 0; words = words[1:] {
		define, isDefine := strings.CutPrefix(words[0], "-D")
		switch {
		case !isDefine:
			request.Paths = append(request.Paths, files.Expand(words[0]))
		case define != "":
			request.Defines = append(request.Defines, define)
		case len(words) > 1:
			words = words[1:]
			request.Defines = append(request.Defines, words[0])
		}
	}
	return request
}

// pathIn reads an argument that is one path.
func pathIn(argument string) string { return files.Expand(strings.Trim(argument, `"`)) }

func (s *Set) save(argument string) error { return s.document.Save(pathIn(argument), s.insists) }

func (s *Set) replay(argument string) error { return s.document.Replay(pathIn(argument)) }
