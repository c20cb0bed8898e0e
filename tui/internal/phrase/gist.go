package phrase

import (
	"regexp"
	"strings"

	"fdtui/model"
)

// Gist says what a source constraint is about, with the telling words first, for where only a few will fit. That
// is the author's comment on it, or else its text from within the loops around it.
func (b Book) Gist(id model.SourceID) string {
	if source := b.Model.Source(id); source.Name == "" {
		if comment := commentAbove(b.Model.Lines(source.Position.File), source.Position.Line); comment != "" {
			return comment
		}
	}
	return withoutLoops(preamble.ReplaceAllString(b.SourceText(id), "$1"))
}

var (
	preamble      = regexp.MustCompile(`^(?:array|var|any)\b[^:]*:\s*|^solve\b.*\b(minimize|maximize)\b`)
	loopOrWrapper = regexp.MustCompile(`^(forall|redundant_constraint|symmetry_breaking_constraint)\s*\(`)
	// A comment is prose if it has two words in a row, and is neither code nor a rule across the page.
	prose    = regexp.MustCompile(`\pL{2} \pL{2}`)
	notProse = regexp.MustCompile(`^(constraint|forall)\b|;$|^[-=*#]{3}`)
)

// longestComment is how many lines a comment on one item has. A longer one is about more than that.
const longestComment = 3

func commentAbove(lines []string, line int) string {
	var words []string
	first := min(line, len(lines)+1) - 1
	for ; first > 0 && strings.HasPrefix(strings.TrimSpace(lines[first-1]), "%"); first-- {
		text := strings.Trim(lines[first-1], "% \t")
		if notProse.MatchString(text) {
			return ""
		}
		words = append([]string{text}, words...)
	}
	// The comment at the head of a file is about the whole model.
	comment := strings.TrimSpace(strings.Join(words, " "))
	if first <= 0 || len(words) > longestComment || !prose.MatchString(comment) {
		return ""
	}
	return comment
}

// withoutLoops returns the body of "forall(i in S)(body)", again and again.
func withoutLoops(text string) string {
	for loopOrWrapper.MatchString(text) {
		inside, rest := inBrackets(text[len(loopOrWrapper.FindString(text))-1:])
		if strings.HasPrefix(rest, "(") {
			inside, rest = inBrackets(rest)
		}
		if rest != "" || inside == "" {
			break
		}
		text = inside
	}
	return text
}

// inBrackets splits a text that begins with a bracket after the one that closes it.
func inBrackets(text string) (inside, rest string) {
	depth := 0
	for i, r := range text {
		switch r {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth == 0 {
			return strings.TrimSpace(text[1:i]), strings.TrimSpace(text[i+1:])
		}
	}
	return "", text
}
