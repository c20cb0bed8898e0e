package pane

import (
	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// entry is a paragraph of an answer, which is put into words only while it is in sight.
type entry struct {
	lines func(width int) []text.Line
	// isStop is set if the cursor can rest on it.
	isStop bool
	// instances are what it names, and fold, if set, shows or hides its details.
	instances []model.InstanceID
	fold      func()
	// try, if set, makes a what-if of it.
	try func()
	// item is the place in its view's list of what it belongs to.
	item int
}

// remark is an entry of plain words, which the cursor passes over.
func remark(ink theme.Ink, words string) entry {
	return entry{lines: func(width int) []text.Line { return text.In(ink, words).Wrap(width, 0) }}
}

var blank = remark(theme.Plain, "")

// entries is a cursor over paragraphs of any height, and the window that shows some of them.
type entries struct {
	all         []entry
	cursor, top int
	// shown holds, for each line that was last drawn, its entry.
	shown []int
}

// replace keeps the cursor near where it was.
func (e *entries) replace(all []entry) {
	e.all, e.top = all, max(0, min(e.top, len(all)-1))
	e.cursor = max(0, min(e.cursor, len(all)-1))
	if !e.current().isStop && !e.step(1) {
		e.step(-1)
	}
}

func (e *entries) current() entry {
	if len(e.all) == 0 {
		return entry{}
	}
	return e.all[e.cursor]
}

// step moves to the next stop in a direction, if there is one.
func (e *entries) step(direction int) bool {
	for i := e.cursor + direction; i >= 0 && i < len(e.all); i += direction {
		if e.all[i].isStop {
			e.cursor = i
			return true
		}
	}
	return false
}

// move obeys the keys that move a cursor, and reports whether this was one.
func (e *entries) move(k *keys.Map, msg tea.KeyMsg) bool {
	direction, count := 1, 1
	if key.Matches(msg, k.Up, k.PageUp, k.Top) {
		direction = -1
	}
	switch {
	case key.Matches(msg, k.PageUp, k.PageDown):
		count = max(1, len(e.shown)/3)
	case key.Matches(msg, k.Top, k.Bottom):
		count = len(e.all)
	case !key.Matches(msg, k.Up, k.Down):
		return false
	}
	for count > 0 && e.step(direction) {
		count--
	}
	return true
}

func (e *entries) click(row int) bool {
	if row < 0 || row >= len(e.shown) || !e.all[min(e.shown[row], len(e.all)-1)].isStop {
		return false
	}
	e.cursor = min(e.shown[row], len(e.all)-1)
	return true
}

// margin is the cells before an entry, which hold the cursor.
const margin = 2

// scroll brings the cursor's entry into sight, with the remarks around it as far as they fit.
func (e *entries) scroll(width, height int) {
	first, last := e.cursor, e.cursor
	for first > 0 && !e.all[first-1].isStop {
		first--
	}
	for last+1 < len(e.all) && !e.all[last+1].isStop {
		last++
	}
	lowest, used := last, len(e.all[last].lines(width))
	for lowest > 0 && used+len(e.all[lowest-1].lines(width)) <= height {
		lowest--
		used += len(e.all[lowest].lines(width))
	}
	e.top = min(max(min(e.top, first), lowest), e.cursor)
}

func (e *entries) draw(t *theme.Theme, width, height int) (lines []text.Line, foot text.Line) {
	e.shown = e.shown[:0]
	if len(e.all) == 0 {
		return nil, nil
	}
	e.scroll(width-margin, height)
	next := e.top
	for ; next < len(e.all) && len(lines) < height; next++ {
		for i, line := range e.all[next].lines(width - margin) {
			pointer := mark(i == 0 && next == e.cursor && e.all[next].isStop, theme.Accent, t.Cursor)
			lines, e.shown = append(lines, pointer.Add(theme.Plain, " ").Then(line)), append(e.shown, next)
		}
	}
	if next < len(e.all) || len(lines) > height {
		foot = text.In(theme.Faint, t.Down+" "+phrase.Percent(int64(next-1), int64(len(e.all))))
	}
	return lines[:min(len(lines), height)], foot
}

// wrapped breaks a line into at most so many, each of which begins with an indent.
func wrapped(line text.Line, width, indent, most int) []text.Line {
	lines := text.In(theme.Plain, text.Spaces(indent)).Then(line).Wrap(width, indent)
	if len(lines) > most {
		lines = lines[:most]
		lines[most-1] = lines[most-1].Add(theme.Plain, " "+text.Spaces(width)).Cut(width)
	}
	return lines
}
