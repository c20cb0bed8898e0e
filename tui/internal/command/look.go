package command

import (
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/workspace"
)

func (s *Set) looking() []Command {
	k := s.KeyMap
	return []Command{
		{Usage: "view LAYOUT", Help: "turn to a layout, as 1, 2 and 3 do", run: s.view, offers: layoutNames, needs: aModel},
		{Key: k.Find, Usage: "find [TEXT]", Help: "select the next variable, constraint or BCC so named",
			run: s.find, offers: s.varNames, needs: aLook},
		{Key: k.Structure, Usage: "structure", Help: "what holds the model together? Constraints against arrays",
			run: plain(func() { pane.OpenStructure(s.Workspace) }), needs: aLook},
		{Key: k.Splitter, Usage: "splitter", Help: "select the variable, or the few, that split a BCC best",
			run: plain(s.FindSplitter), needs: aLook},
		{Usage: "forecast", Help: "say what fixing the selected variable would split", run: s.forecast, needs: aLook},
		{Usage: "strip", Help: "show the tour as a strip under the tree", run: toggle(&s.ShowStrip), needs: aLook},
		{Key: k.Introduced, Usage: "introduced", Help: "show or hide the variables that flattening introduced",
			run: toggle(&s.ShowIntroduced), needs: aLook},
		{Usage: "lookahead", Help: "turn to Choose, with its counts and dead ends, or back", run: s.lookahead, needs: aLook},
		{Key: k.Zoom, Usage: "zoom", Help: "give the whole screen to this pane, or stop",
			run: plain(s.screen.ToggleZoom), needs: aLook},
		{Usage: "log", Help: "read the whole log", run: plain(s.showLog), needs: aLook},
	}
}

func (s *Set) lookahead(string) error {
	if s.Layout == workspace.Choose {
		return s.view(workspace.Propagate.String())
	}
	return s.view(workspace.Choose.String())
}

func toggle(setting *bool) func(string) error {
	return plain(func() { *setting = !*setting })
}

func (s *Set) showLog() { s.Open(pane.NewLog(s.Workspace)) }

func (s *Set) forecast(string) error {
	v, _, err := s.varAndValue("")
	if err == nil {
		forecast, _ := s.Forecast(v, true)
		s.Say(s.Words().Var(v) + ": " + phrase.Forecast(forecast))
	}
	return err
}
