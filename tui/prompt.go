package tui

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

// prompt is the line on which commands and searches are typed.
type prompt struct {
	active  bool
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

const longestLine = 4096

func newPrompt(t *theme.Theme) prompt {
	input := textinput.New()
	input.CharLimit, input.PromptStyle, input.Cursor.Style = longestLine, t.Style(theme.Accent), t.Style(theme.Plain)
	input.Cursor.SetMode(cursor.CursorStatic)
	input.KeyMap.Paste.SetEnabled(false)
	input.Focus()
	return prompt{input: input}
}

// Prompt implements bench.Host.
func (a *app) Prompt(line string) {
	a.prompt.active, a.prompt.finding, a.prompt.recalled, a.prompt.input.Prompt = true, false, 0, ":"
	a.prompt.set(line)
	a.complete()
}

func (a *app) promptToFind() {
	a.Prompt("")
	a.prompt.finding, a.prompt.input.Prompt = true, "/"
	a.complete()
}

func (p *prompt) set(line string) {
	p.input.SetValue(model.Printable(line))
	p.input.CursorEnd()
}

func (a *app) pressInPrompt(msg tea.KeyMsg) {
	p := &a.prompt
	switch line := p.input.Value(); {
	case msg.Type == tea.KeyEsc, msg.Type == tea.KeyBackspace && line == "":
		p.active = false
	case msg.Type == tea.KeyEnter && p.finding:
		p.active = false
		a.Command("find " + cmp.Or(strings.TrimSpace(line), a.lastSought))
	case msg.Type == tea.KeyEnter:
		p.active = false
		if last := len(p.history) - 1; strings.TrimSpace(line) != "" && (last < 0 || p.history[last] != line) {
			p.history = append(p.history, line)
		}
		a.Command(line)
	case msg.Type == tea.KeyTab && len(p.offers) > 0:
		p.chosen = (p.chosen + 1) % len(p.offers)
		if p.set(p.offers[p.chosen]); len(p.offers) == 1 {
			a.complete()
		}
	case (msg.Type == tea.KeyUp || msg.Type == tea.KeyDown) && !p.finding:
		p.recall(msg.Type == tea.KeyUp)
		a.complete()
	default:
		msg.Runes = []rune(model.Printable(string(msg.Runes)))
		p.input, _ = p.input.Update(msg)
		a.complete()
	}
}

func (p *prompt) recall(older bool) {
	if older {
		p.recalled = min(p.recalled+1, len(p.history))
	} else {
		p.recalled = max(p.recalled-1, 0)
	}
	if p.set(""); p.recalled > 0 {
		p.set(p.history[len(p.history)-p.recalled])
	}
}

const mostOffers = 60

// complete works out the ways to go on with the line.
func (a *app) complete() {
	p := &a.prompt
	p.offers, p.chosen, p.usage = nil, -1, ""
	line, stem := p.input.Value(), ""
	if p.finding {
		line, stem = "find "+line, "find "
	}
	name, argument, hasArgument := strings.Cut(line, " ")
	for _, c := range a.commands {
		switch {
		case !hasArgument && strings.HasPrefix(c.name, name):
			p.offers = append(p.offers, c.name+strings.Repeat(" ", min(len(c.arguments), 1)))
			p.usage = c.usage()
		case hasArgument && c.name == strings.TrimSuffix(name, "!"):
			p.usage = c.usage()
			if c.offers == nil || a.Exploration == nil && c.needs != nothing {
				continue
			}
			for offer := range c.offers(argument) {
				if strings.HasPrefix(offer, argument) {
					p.offers = append(p.offers, strings.TrimPrefix(name+" "+offer, stem))
				}
				if len(p.offers) == mostOffers {
					break
				}
			}
		}
	}
	if !hasArgument && len(p.offers) > 1 {
		p.usage = ""
	}
}

// draw returns the line of offers and the line being typed.
func (p *prompt) draw(t *theme.Theme, width int) (offers, typed string) {
	line := text.In(theme.Plain, " "+p.usage)
	if p.usage != "" && len(p.offers) > 0 {
		line = line.Cut(width*2/3).Add(theme.Plain, "  ")
	}
	if len(p.offers) > 0 {
		line = line.Add(theme.Accent, "tab:")
	}
	for i := max(0, p.chosen-1); i < len(p.offers); i++ {
		offer := strings.TrimSpace(p.offers[i])
		if _, argument, ok := strings.Cut(offer, " "); ok && !p.finding {
			offer = argument
		}
		if i == p.chosen {
			line = line.Add(theme.Strong, " ["+offer+"]")
		} else {
			line = line.Add(theme.Faint, " "+offer)
		}
	}
	if line.Width() > 1 {
		offers = line.Render(t, width)
	}
	p.input.Width = max(1, width-2)
	p.input.SetCursor(p.input.Position())
	return offers, p.input.View()
}
