package text

// Words splits a line at the spaces outside quotes, and drops the quotes.
func Words(line string) (words []string) {
	var quote rune
	inWord := false
	for _, r := range line {
		switch {
		case r == ' ' && quote == 0:
			inWord = false
			continue
		case !inWord:
			words, inWord = append(words, ""), true
		}
		switch {
		case r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		default:
			words[len(words)-1] += string(r)
		}
	}
	return words
}
