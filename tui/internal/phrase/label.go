package phrase

import (
	"cmp"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"fdtui/model"
)

// longestLabel is the length at which a comment stops being a label, and longestTightLabel is the room in a list.
const (
	longestLabel      = 56
	longestTightLabel = 24
)

// Title returns what the author calls a source constraint: its name, what it defines, or the first sentence of the
// comment on it. It is empty if there is none of these.
func (b Book) Title(id model.SourceID) string {
	return b.remembered(aTitle, int32(id), func() string { return b.findTitle(id) })
}

func (b Book) findTitle(id model.SourceID) string {
	source := b.Model.Source(id)
	at, lines := source.Position, b.Model.Lines(source.Position.File)
	if source.Name != "" || at.Line < 1 || at.Line > len(lines) || filepath.Ext(at.File) == ".fzn" {
		return source.Name
	}
	// The head of an item says what it is, and a declaration may go on for pages.
	head := at
	head.EndLine, head.EndColumn = min(at.EndLine, at.Line+1), longestSpelled
	if text := b.Model.Text(head); !strings.HasPrefix(text, "constraint") {
		// Under the bare name, the definition would be taken for the variable.
		if identifier.FindString(text) == "solve" {
			return "objective's definition"
		} else if match := declaredName.FindStringSubmatch(text); match != nil {
			return match[1] + "'s definition"
		}
	}
	comment := cmp.Or(commentAbove(lines, at.Line), commentAfter(lines[at.Line-1]))
	if comment == "" && at.EndLine > at.Line && at.EndLine <= len(lines) {
		comment = commentAfter(lines[at.EndLine-1])
	}
	if end := sentenceEnd.FindStringIndex(comment); end != nil {
		comment = comment[:end[0]+strings.IndexByte(comment[end[0]:], '.')]
	}
	return shortened(strings.TrimRight(comment, ".:"), longestLabel)
}

func shortened(text string, width int) string {
	if len(text) <= width {
		return text
	}
	// A word that is cut off reads worse than one that is left out, if that costs little.
	const mostSpared = 5
	cut := ansi.Truncate(text, width, "…")
	if space := strings.LastIndexByte(cut, ' '); cut != text && space > 0 && len(cut)-len("…")-space <= mostSpared {
		return cut[:space] + "…"
	}
	return cut
}

// Label is what every view calls a source constraint: its title, or else its place.
func (b Book) Label(id model.SourceID) string {
	if title := b.Title(id); title != "" {
		return title
	}
	return b.Place(id)
}

// SourceLabel is Label for a tight place.
func (b Book) SourceLabel(id model.SourceID) string {
	if title := b.Title(id); title != "" {
		return shortened(title, longestTightLabel)
	}
	return b.Place(id)
}

// Place says briefly where a source constraint is, as in "L169-175" or "rules.mzn:14".
func (b Book) Place(id model.SourceID) string {
	at := b.Model.Source(id).Position
	if at.Line == 0 {
		return b.Model.SourceName(id)
	}
	where := model.Origin{Position: at}.String()
	if b.isMain(at.File) {
		where = "L" + strconv.Itoa(at.Line)
	}
	if at.EndLine > at.Line {
		return where + "-" + strconv.Itoa(at.EndLine)
	}
	return where
}

func (b Book) isMain(file string) bool {
	files := b.Model.Files()
	return len(files) > 0 && files[0] == file
}

// Source is Label with the file and the line, as in "deadline (jobs.mzn:14)".
func (b Book) Source(id model.SourceID) string {
	source := b.Model.Source(id)
	if source.Position.Line == 0 || strings.HasPrefix(source.Name, "posted: ") {
		return b.Model.SourceName(id)
	}
	where := model.Origin{Position: source.Position}.String()
	if source.Position.EndLine > source.Position.Line {
		where += "-" + strconv.Itoa(source.Position.EndLine)
	}
	if title := b.Title(id); title != "" {
		return title + " (" + where + ")"
	}
	return where
}

// Turn writes loop variables. One that runs over variables is known by its place among them.
func Turn(indices string) string {
	if !strings.Contains(indices, "=#") {
		return indices
	}
	return strings.ReplaceAll(indices, "=#", "=no.")
}

// Gist returns the text of a source constraint from within the loops around it, so that the telling words come first.
func (b Book) Gist(id model.SourceID) string {
	return withoutLoops(preamble.ReplaceAllString(b.SourceText(id), "$1"))
}

var (
	preamble      = regexp.MustCompile(`^(?:array|var|any)\b[^:]*:\s*|^solve\b.*\b(minimize|maximize)\b`)
	declaredName  = regexp.MustCompile(`^(?:[^=]*?[^:]: *)?(\w+) *(?:::[^=]*)?(?:=|;|$)`)
	sentenceEnd   = regexp.MustCompile(`\pL{2}\. +\p{Lu}`)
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

// commentAfter returns the comment that ends a line of code.
func commentAfter(line string) string {
	code, comment, _ := strings.Cut(line, "%")
	comment = strings.Trim(comment, "% \t\r")
	if strings.Count(code, `"`)%2 == 1 || notProse.MatchString(comment) || !prose.MatchString(comment) {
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
