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
	// palette is the commands that the offers stand for, while a name is being typed, and pageRows how many are in sight.
	palette  []Command
	pageRows int
	// named counts those of them that have the name.
	named int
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
	case msg.Type == tea.KeyTab && l.chosen < 0 && l.palette != nil && l.named == 1:
		l.put(l.offers[0])
		l.complete()
	case msg.Type == tea.KeyTab, msg.Type == tea.KeyDown && l.recalled == 0:
		l.pick(1)
	case msg.Type == tea.KeyShiftTab, msg.Type == tea.KeyUp && l.chosen >= 0:
		l.pick(-1)
	case msg.Type == tea.KeyPgDown:
		l.pick(min(l.pageRows, len(l.offers)-1-max(l.chosen, 0)) + max(-l.chosen, 0))
	case msg.Type == tea.KeyPgUp:
		l.pick(-min(l.pageRows, max(l.chosen, 0)))
	case (msg.Type == tea.KeyUp || msg.Type == tea.KeyDown) && !l.finding:
		l.recall(msg.Type == tea.KeyUp)
		l.complete()
	default:
		msg.Runes = []rune(model.Printable(string(msg.Runes)))
		l.input, _ = l.input.Update(msg)
		l.complete()
	}
}

// pick puts another of the offers on the line.
func (l *Line) pick(step int) {
	if len(l.offers) == 0 || step == 0 {
		return
	}
	if l.chosen < 0 && step < 0 {
		l.chosen = 0
	}
	l.chosen = (l.chosen + step + len(l.offers)) % len(l.offers)
	l.put(l.offers[l.chosen])
	if len(l.offers) == 1 {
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
	l.offers, l.chosen, l.usage, l.palette, l.pageRows = nil, -1, "", nil, 0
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
	l.palette, l.named = l.set.matching(strings.TrimSuffix(typed, "!"))
	for _, c := range l.palette {
		offer := c.Name()
		if c.arguments() != "" {
			offer += " "
		}
		l.offers = append(l.offers, offer)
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

// Draw returns at most that many rows of offers, and the line being typed.
func (l *Line) Draw(width, height int) (offers []string, typed string) {
	l.input.Width = max(1, width-2)
	l.input.SetCursor(l.input.Position())
	if l.palette != nil {
		return l.drawPalette(width, height), l.input.View()
	}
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
	if line.Width() > 1 && height > 0 {
		offers = []string{line.Render(l.set.Theme, width)}
	}
	return offers, l.input.View()
}
