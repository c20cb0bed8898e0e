package phrase

import (
	"regexp"
	"strings"

	"fdtui/model"
)

// spelling is the author's text of an instance. Flattening rewrites "seats > 4 -> ..." as "seats <= 4 \/ ...". The text
// only ever chooses among forms that mean the same, so a bad guess is no more than awkward.
type spelling string

var identifier = regexp.MustCompile(`\w+`)

// longestSpelled keeps a page-long rule from being searched for each of its parts.
const longestSpelled = 600

func spellingOf(m *model.Model, id model.ConstraintID) spelling {
	instance := m.Instance(m.InstanceOf(id))
	at := instance.Position
	if instance.Body.Line != 0 {
		at = instance.Body
	} else if instance.Role == model.Declared {
		at = m.Source(instance.Source).Position
	}
	if at.EndLine == 0 || at.EndLine == at.Line && at.EndColumn-at.Column > longestSpelled {
		return ""
	}
	text := m.Text(at)
	if len(text) > longestSpelled {
		return ""
	}
	loops := map[string]string{}
	for loop := range strings.SplitSeq(m.Origin(id).Indices, ", ") {
		if name, value, ok := strings.Cut(loop, "="); ok {
			loops[name] = value
		}
	}
	if len(loops) == 0 {
		return spelling(text)
	}
	return spelling(identifier.ReplaceAllStringFunc(text, func(name string) string {
		if value, isLoop := loops[name]; isLoop {
			return value
		}
		return name
	}))
}

var squeezer = strings.NewReplacer(" ", "", "==", "=", "(", "", ")", "")

func (s spelling) has(t term) bool {
	return strings.Contains(squeezer.Replace(string(s)), squeezer.Replace(t.text))
}

// names reports whether the text has the first name of a term.
func (s spelling) names(t term) bool {
	first := identifier.FindString(strings.TrimPrefix(t.text, "not "))
	for _, name := range identifier.FindAllString(string(s), -1) {
		if name == first {
			return true
		}
	}
	return false
}

var equated = regexp.MustCompile(`(?:^|: ?)(\w+(?:\[[\w, ]*\])?) ?==? ?`)

// subject returns the variable that stands alone on the left of an equation or a declaration.
func (s spelling) subject() string {
	if match := equated.FindStringSubmatch(string(s)); match != nil {
		return strings.ReplaceAll(match[1], " ", "")
	}
	return ""
}

// isPremise reports whether the author put a condition before an arrow.
func (s spelling) isPremise(condition term) bool {
	before, after, found := strings.Cut(strings.ReplaceAll(string(s), "<->", " "), "->")
	premise, conclusion := spelling(before), spelling(after)
	return found && (premise.has(condition) || premise.names(condition) && !conclusion.names(condition))
}

// comparedWith matches a comparison's operator and all that follows it, if that is one number or name.
var comparedWith = regexp.MustCompile(`(?:^|[^-<>=!])(<=|>=|!=|==|=|<|>) ?(-?\w+) ?(?:$|[)\],;]|/\\|\\/|->|<-|\b(?:then|else|endif|xor)\b)`)

// bound returns the author's way to compare with a value of v, such as "> 4" for ">= 5", or "= butler" for "= 2".
func (s spelling) bound(m *model.Model, v model.Var, c comparator, value int64) (comparator, string, bool) {
	wanted, wantedValue := c.weakened(value)
	for _, match := range comparedWith.FindAllStringSubmatch(string(s), -1) {
		written := comparator(strings.Replace(match[1], "==", "=", 1))
		_, isVariable := m.FindVar(match[2])
		if number, isValue := m.FindValue(v, match[2]); isValue && !isVariable {
			if weak, weakValue := written.weakened(number); weak == wanted && weakValue == wantedValue {
				return written, match[2], true
			}
		}
	}
	return c, "", false
}
