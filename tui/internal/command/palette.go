package command

import (
	"slices"
	"strings"

	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// This file lists the commands above the line while a name is being typed.

// matching lists the commands whose name begins with a word. If there are none, it lists those that the word describes.
func (s *Set) matching(typed string) []Command {
	named := slices.DeleteFunc(s.All(), func(c Command) bool { return !strings.HasPrefix(c.Name(), typed) })
	if len(named) > 0 {
		return named
	}
	return slices.DeleteFunc(s.All(), func(c Command) bool {
		return !strings.Contains(strings.ToLower(c.Name()+" "+c.Help), strings.ToLower(typed))
	})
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
	page := text.Page{Title: text.In(theme.Strong, "Commands").Add(theme.Faint, "  type a name or a word; tab picks")}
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
