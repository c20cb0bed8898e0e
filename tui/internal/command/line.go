package command

import (
	"cmp"
	"strings"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/model"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// Line is the line on which commands and searches are typed.
type Line struct {
	Active  bool
	set     *Set
	finding bool
	input   textinput.Model
	history []string
	// recalled is how far back in the history the line is from.
	recalled int
	// offers is the ways to complete the line, and chosen the one that tab has put there, or -1.
	offers []string
	chosen int
	usage  string
}

const (
	longestLine = 4096
	mostOffers  = 60
)

func newLine(s *Set) Line {
	input := textinput.New()
	input.CharLimit = longestLine
	input.PromptStyle, input.Cursor.Style = s.Theme.Style(theme.Accent), s.Theme.Style(theme.Plain)
	input.Cursor.SetMode(cursor.CursorStatic)
	input.KeyMap.Paste.SetEnabled(false)
	input.Focus()
	return Line{set: s, input: input}
}

// Begin offers the start of a command for editing.
func (l *Line) Begin(typed string) {
	l.Active, l.finding, l.recalled, l.input.Prompt = true, false, 0, ":"
	l.put(typed)
	l.complete()
}

func (l *Line) beginFinding() {
	l.Begin("")
	l.finding, l.input.Prompt = true, "/"
	l.complete()
}

func (l *Line) put(typed string) {
	l.input.SetValue(model.Printable(typed))
	l.input.CursorEnd()
}

// Press takes a key while the line is active.
func (l *Line) Press(msg tea.KeyMsg) {
	switch typed := l.input.Value(); {
	case msg.Type == tea.KeyEsc, msg.Type == tea.KeyBackspace && typed == "":
		l.Active = false
	case msg.Type == tea.KeyEnter && l.finding:
		l.Active = false
		l.set.RunLine("find " + cmp.Or(strings.TrimSpace(typed), l.set.lastSought))
	case msg.Type == tea.KeyEnter:
		l.Active = false
		l.remember(typed)
		l.set.RunLine(typed)
	case msg.Type == tea.KeyTab && len(l.offers) > 0:
		l.chosen = (l.chosen + 1) % len(l.offers)
		l.put(l.offers[l.chosen])
		if len(l.offers) == 1 {
			l.complete()
		}
	case (msg.Type == tea.KeyUp || msg.Type == tea.KeyDown) && !l.finding:
		l.recall(msg.Type == tea.KeyUp)
		l.complete()
	default:
		msg.Runes = []rune(model.Printable(string(msg.Runes)))
		l.input, _ = l.input.Update(msg)
		l.complete()
	}
}

func (l *Line) remember(typed string) {
	isRepeated := len(l.history) > 0 && l.history[len(l.history)-1] == typed
	if strings.TrimSpace(typed) != "" && !isRepeated {
		l.history = append(l.history, typed)
	}
}

func (l *Line) recall(older bool) {
	if older {
		l.recalled = min(l.recalled+1, len(l.history))
	} else {
		l.recalled = max(l.recalled-1, 0)
	}
	if l.recalled == 0 {
		l.put("")
	} else {
		l.put(l.history[len(l.history)-l.recalled])
	}
}

// complete works out the ways to go on with the line.
func (l *Line) complete() {
	l.offers, l.chosen, l.usage = nil, -1, ""
	name, argument, hasArgument := strings.Cut(l.input.Value(), " ")
	switch {
	case l.finding:
		l.completeArgument("find", "", l.input.Value())
	case hasArgument:
		l.completeArgument(strings.TrimSuffix(name, "!"), name+" ", argument)
	default:
		l.completeName(name)
	}
}

func (l *Line) completeName(typed string) {
	for _, c := range l.set.All() {
		if !strings.HasPrefix(c.Name(), typed) {
			continue
		}
		offer := c.Name()
		if c.arguments() != "" {
			offer += " "
		}
		l.offers, l.usage = append(l.offers, offer), c.summary()
	}
	if len(l.offers) > 1 {
		l.usage = ""
	}
}

// completeArgument offers the arguments of a command, each after the part of the line that is before it.
func (l *Line) completeArgument(name, before, typed string) {
	c, found := l.set.named(name)
	if !found {
		return
	}
	l.usage = c.summary()
	if c.offers == nil || l.set.Exploration == nil && c.needs != nothing {
		return
	}
	for offer := range c.offers(typed) {
		if strings.HasPrefix(offer, typed) {
			l.offers = append(l.offers, before+offer)
		}
		if len(l.offers) == mostOffers {
			return
		}
	}
}

// Draw returns the line of offers and the line being typed.
func (l *Line) Draw(width int) (offers, typed string) {
	line := text.In(theme.Plain, " "+l.usage)
	if l.usage != "" && len(l.offers) > 0 {
		line = line.Cut(width*2/3).Add(theme.Plain, "  ")
	}
	if len(l.offers) > 0 {
		line = line.Add(theme.Accent, "tab:")
	}
	for i := max(0, l.chosen-1); i < len(l.offers); i++ {
		offer := strings.TrimSpace(l.offers[i])
		if _, argument, ok := strings.Cut(offer, " "); ok && !l.finding {
			offer = argument
		}
		if i == l.chosen {
			line = line.Add(theme.Strong, " ["+offer+"]")
		} else {
			line = line.Add(theme.Faint, " "+offer)
		}
	}
	if line.Width() > 1 {
		offers = line.Render(l.set.Theme, width)
	}
	l.input.Width = max(1, width-2)
	l.input.SetCursor(l.input.Position())
	return offers, l.input.View()
}
