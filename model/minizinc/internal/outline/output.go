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
