package command

import (
	"strings"

	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// This file lists the commands above the line while a name is being typed.

// leastWord is the length from which a word is looked for in what the commands do.
const leastWord = 3

// matching lists the commands whose name begins with a word, of which there are named, and then those that it describes.
func (s *Set) matching(typed string) (commands []Command, named int) {
	var described []Command
	for _, c := range s.All() {
		switch {
		case strings.HasPrefix(c.Name(), typed):
			commands = append(commands, c)
		case len(typed) >= leastWord && strings.Contains(strings.ToLower(c.Help), strings.ToLower(typed)):
			described = append(described, c)
		}
	}
	return append(commands, described...), len(commands)
}

const (
	paletteNameWidth = 12
	paletteKeyWidth  = 6
)

// drawPalette returns a box of at most that height, with the command that tab has chosen in sight.
func (l *Line) drawPalette(width, height int) []string {
	rows := min(len(l.palette), height-2)
	if rows < 1 {
		return nil
	}
	first := max(0, l.chosen) / rows * rows
	page := text.Page{Title: text.In(theme.Strong, "Commands").Add(theme.Faint, "  type a name or a word, and pick with down or tab")}
	for i, c := range l.palette[first:min(first+rows, len(l.palette))] {
		ink := theme.Strong
		if first+i == l.chosen {
			ink = theme.Cursor
		}
		line := text.In(theme.Plain, " ").Add(ink, c.Name()).Fit(paletteNameWidth)
		line = line.Then(text.In(theme.Accent, c.Key.Help().Key).Fit(paletteKeyWidth)).Add(theme.Plain, c.Help)
		if whole := line.Add(theme.Faint, "  "+c.arguments()); whole.Width() <= width-2 {
			line = whole
		}
		page.Lines = append(page.Lines, line)
	}
	if rows < len(l.palette) {
		page.Foot = text.In(theme.Faint, phrase.Shown(first, rows, len(l.palette))+"  pgdn for more")
	}
	l.pageRows = rows
	return page.Box(l.set.Theme, width, rows+2, false)
}
