package pane

import (
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/tui/internal/lookahead"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// remarks says what there is to know of the place under the cursor, in at most that many lines.
func (p *Choose) remarks(width, height int) (lines []text.Line) {
	var paragraphs []text.Line
	switch o, isOption := p.option(); {
	case p.Ahead.Total().IsNone() && (!isOption || p.Ahead.Status(o.Var, o.Value) != lookahead.Live):
		reason, isKnown := p.Ahead.WhyNone()
		paragraphs = p.reasonLines(text.In(theme.Bad, "There is no solution"), reason, isKnown)
	case isOption:
		paragraphs = append(p.optionLines(o), p.partLine(o.Var, width)...)
	case p.isRange(p.cursor.row):
		paragraphs = p.rangeLines(p.all[p.cursor.row].v)
	case p.all[p.cursor.row].isHeading():
		paragraphs = []text.Line{text.In(theme.Faint, "enter folds or unfolds the array, and / finds a variable by its name.")}
	}
	if doubt := p.Ahead.Doubt(); doubt != "" {
		paragraphs = append(paragraphs, text.In(theme.Changed, "This is unconfirmed, since "+doubt))
	}
	if choices := p.Ahead.Choices(); len(choices) > 0 && height > fewRemarks {
		paragraphs = append(paragraphs, text.In(theme.Faint, "So far you chose "+p.choiceWords(choices)+"."))
	}
	for _, each := range paragraphs {
		if len(lines) < height {
			lines = append(lines, wrapped(each, width, 1, height-len(lines))...)
		}
	}
	return lines
}

func (p *Choose) optionLines(o option) []text.Line {
	name := text.In(theme.Strong, p.Fact(o.Decision))
	if p.Model().IsConstant(o.Var) {
		return []text.Line{text.In(theme.Strong, o.label).Add(theme.Plain, " is what the model declares.")}
	}
	switch status := p.stateOf(o); status {
	case dead:
		reason, isKnown := p.Ahead.WhyDead(o.Decision)
		return p.reasonLines(name.Add(theme.Bad, " is a dead end"), reason, isKnown)
	case unknown:
		return []text.Line{name.Add(theme.Plain, ": it is not known"+p.yet()+" whether a solution has this.")}
	case forced:
		return []text.Line{name.Add(theme.Plain, " is in every solution that is left; w says why.")}
	case ruledOut:
		return []text.Line{name.Add(theme.Plain, " is what you ruled out; ! allows it again.")}
	case open, chosen:
	}
	line, count := name, p.Ahead.CountOf(o.Var, o.Value)
	if own := p.ChoicesOn(o.Var); len(own) > 0 && !slices.Contains(own, o.Decision) {
		line = line.Add(theme.Plain, " instead")
	}
	if count.IsUnknown() || count.IsNone() {
		return []text.Line{line.Add(theme.Plain, " is your choice; enter takes it back.")}
	}
	return []text.Line{line.Add(theme.Plain, " leaves "+count.Words()).Then(p.cost(o))}
}

func (p *Choose) yet() string {
	if p.Ahead.IsWorking() {
		return " yet"
	}
	return ""
}

// cost says how good the aim can get with an option, and how that differs from now.
func (p *Choose) cost(o option) text.Line {
	m, aim := p.Model(), p.Aim()
	with, now := p.Ahead.BestWith(aim, o.Decision), p.Ahead.Best(aim)
	if !aim.IsSet() || !with.IsFound {
		return nil
	}
	if !with.IsProved {
		return text.In(theme.Plain, "; the best found has ").Add(theme.Changed, valueWords(m, aim.Var, with.Value))
	}
	line := text.In(theme.Plain, "; "+p.AimWords()+" ").Add(theme.Changed, valueWords(m, aim.Var, with.Value))
	// The difference of two names is no name, and that of two huge numbers may be no number.
	difference := with.Value - now.Value
	isNumber := strings.Trim(m.ValueName(aim.Var, 1), "0123456789.") == "" && difference > 0 == (with.Value > now.Value)
	switch {
	case !now.IsProved || !isNumber || difference == 0:
	case difference > 0:
		line = line.Add(theme.Plain, " (+"+valueWords(m, aim.Var, difference)+")")
	default:
		line = line.Add(theme.Plain, " ("+valueWords(m, aim.Var, difference)+")")
	}
	return line
}

// reasonLines writes ": shower headroom, since you chose bath = WetRoom", and then the text of each rule.
func (p *Choose) reasonLines(head text.Line, reason lookahead.Reason, isKnown bool) []text.Line {
	if !isKnown && p.Ahead.IsWorking() {
		return []text.Line{head.Add(theme.Faint, "; looking for the reason"+p.Theme.Ellipsis)}
	} else if !isKnown {
		return []text.Line{head.Add(theme.Plain, "; w looks for the reason.")}
	}
	// A rule says more than the definition of a total that it limits.
	m, words := p.Model(), p.Words()
	var rules, definitions []model.SourceID
	for _, source := range reason.Rules {
		if first, found := p.Index().First(source); found && m.Instance(m.InstanceOf(first)).Role == model.Declared {
			definitions = append(definitions, source)
		} else {
			rules = append(rules, source)
		}
	}
	var labels []string
	var quotations []text.Line
	for i, source := range slices.Concat(rules, definitions) {
		if labels = append(labels, words.Label(source)); i < manyRemarks {
			quotation := text.In(theme.Faint, words.Place(source)+"  "+words.SourceText(source))
			quotations = append(quotations, quotation.Cut(p.width-2))
		}
	}
	if len(labels) == 0 {
		labels = []string{"the declarations"}
	}
	head = head.Add(theme.Plain, ": ").Add(theme.Strong, phrase.InWords(labels))
	if len(reason.Choices) > 0 {
		head = head.Add(theme.Plain, ", since you chose ").Add(theme.Accent, p.choiceWords(reason.Choices))
	}
	return append([]text.Line{head}, quotations...)
}

func (p *Choose) rangeLines(v model.Var) []text.Line {
	line := text.In(theme.Strong, p.Words().Var(v))
	switch ends, isLeast, isGreatest := p.Ahead.Range(v); {
	case ends.Min == ends.Max && isLeast:
		return []text.Line{line.Add(theme.Plain, " has this value in every solution that is left.")}
	case isLeast && isGreatest:
		line = line.Add(theme.Plain, " reaches both these ends, though perhaps not each value between.")
	default:
		line = line.Add(theme.Plain, " lies between these ends. No solution is known"+p.yet()+" to reach one with a ?.")
	}
	return []text.Line{line, text.In(theme.Faint, "enter limits it, and a makes it the aim.")}
}

// partLine names the variables that a choice here can bear on, if there are others on which it cannot.
func (p *Choose) partLine(v model.Var, width int) []text.Line {
	parts := p.Ahead.Parts()
	if parts == nil || len(parts.All) < 2 {
		return nil
	}
	place, found := parts.PlaceOf(v)
	if !found {
		return nil
	}
	part := parts.All[place]
	if len(part.Vars) == 1 {
		return []text.Line{text.In(theme.Faint, "It is independent of all other choices.")}
	}
	if place == 0 && len(part.Vars) > 2*len(parts.All[1].Vars) {
		return nil // it is nearly the whole model
	}
	names := make([]string, len(part.Vars))
	for i, other := range part.Vars[:min(len(names), width)] {
		names[i] = p.Model().VarName(other)
	}
	lead := "Its part, with " + part.Count.Words() + ", is "
	return []text.Line{text.In(theme.Faint, lead+phrase.ListWithin(names, width-len(lead)-2))}
}
