package command

import (
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/phrase"
)

func (s *Set) looking() []Command {
	k := s.KeyMap
	return []Command{
		{Key: k.Find, Usage: "find [TEXT]", Help: "select the next variable, constraint or BCC so named",
			run: s.find, offers: s.varNames},
		{Key: k.Structure, Usage: "structure", Help: "what holds the model together? Constraints against arrays",
			run: plain(func() { pane.OpenStructure(s.Workspace) })},
		{Key: k.Splitter, Usage: "splitter", Help: "select the variable, or the few, that split a BCC best",
			run: plain(s.FindSplitter)},
		{Usage: "forecast", Help: "say what fixing the selected variable would split", run: s.forecast},
		{Key: k.Strip, Usage: "strip", Help: "show the tour as a strip under the tree", run: toggle(&s.ShowStrip)},
		{Key: k.Introduced, Usage: "introduced", Help: "show or hide the variables that flattening introduced",
			run: toggle(&s.ShowIntroduced)},
		{Usage: "lookahead", Help: "stop or resume counting solutions and marking dead ends", run: plain(s.ToggleLookahead)},
		{Key: k.Zoom, Usage: "zoom", Help: "give the whole screen to this pane, or stop",
			run: plain(s.screen.ToggleZoom)},
		{Key: k.Log, Usage: "log", Help: "read the whole log", run: plain(s.showLog)},
	}
}

func toggle(setting *bool) func(string) error {
	return plain(func() { *setting = !*setting })
}

func (s *Set) showLog() { s.Open(pane.NewLog(s.Workspace)) }

func (s *Set) forecast(string) error {
	v, _, err := s.varAndValue("")
	if err == nil {
		forecast, _ := s.Forecast(v, true)
		s.Say(s.Model().VarName(v) + ": " + phrase.Forecast(forecast))
	}
	return err
}
