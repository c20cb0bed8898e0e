package outline

import "strings"

// HasOutput reports whether a file has an output item. Unlike Items it keeps no tokens, so it suits a file of any size.
func HasOutput(text string) bool {
	if !strings.Contains(text, "output") {
		return false
	}
	for previous := ";"; text != ""; {
		length, isToken := lexeme(text)
		if previous == ";" && text[:length] == "output" {
			return true
		}
		if isToken {
			previous = text[:length]
		}
		text = text[length:]
	}
	return false
}

// IsVariable reports whether the item declares a variable, or an array of them.
func (item *Item) IsVariable() bool { return item.Kind == Declaration && item.TypeHas("var") }

// MentionedByOutput returns the names in the output items, and in the functions and parameters that those use.
func MentionedByOutput(items []Item) (names map[string]bool, hasOutput bool) {
	var pending []Token
	bodies := map[string][]Token{}
	for _, item := range items {
		if item.Kind == Output {
			pending, hasOutput = append(pending, item.Tokens...), true
		} else if item.Kind == Function || item.Kind == Declaration && !item.IsVariable() {
			bodies[item.Name] = append(bodies[item.Name], item.Tokens...)
		}
	}
	names = map[string]bool{}
	for next := 0; next < len(pending); next++ {
		token := pending[next]
		if _, interpolated, found := strings.Cut(token.Text, `\(`); found && token.isString() {
			// The words between two interpolations may pass for names, which only makes the item seem to show more.
			pending = append(pending, tokens(strings.NewReplacer(`"`, " ", "%", " ", `\`, " ").Replace(interpolated))...)
		} else if !names[token.Text] {
			names[token.Text] = true
			pending = append(pending, bodies[token.Text]...)
		}
	}
	return names, hasOutput
}
