package source

import (
	"strings"
	"unicode/utf8"
)

// Token is a word, a number, a string, an operator or a comment.
type Token struct {
	Text string
	At   int
}

// End is the offset after the token.
func (t Token) End() int { return t.At + len(t.Text) }

// IsWord reports whether the token is a name or a keyword.
func (t Token) IsWord() bool {
	return t.Text != "" && (isLetter(t.Text[0]) || t.Text[0] == '\'')
}

// IsNumber reports whether the token is an integer in decimal.
func (t Token) IsNumber() bool { return t.Text != "" && run(t.Text, isDigit) == len(t.Text) }

// marks has the operators of several characters, a longer one before any that begins it.
var marks = strings.Fields(`<..< <-> <.. ..< -> <- <= >= == != /\ \/ .. ++ :: [| |] <> ~= ~+ ~- ~*`)

func isDigit(c byte) bool    { return c-'0' <= 9 }
func isLetter(c byte) bool   { return c == '_' || c == '$' || (c|0x20)-'a' <= 'z'-'a' }
func isWordPart(c byte) bool { return isLetter(c) || isDigit(c) }

func run(text string, belongs func(byte) bool) (length int) {
	for length < len(text) && belongs(text[length]) {
		length++
	}
	return length
}

func (f *File) scan() {
	f.lineStarts = []int{0}
	for offset := range len(f.Text) {
		if f.Text[offset] == '\n' {
			f.lineStarts = append(f.lineStarts, offset+1)
		}
	}
	for offset := 0; offset < len(f.Text); {
		rest := f.Text[offset:]
		token := Token{rest[:lengthOf(rest)], offset}
		switch offset = token.End(); {
		case rest[0] <= ' ':
		case rest[0] == '%' || strings.HasPrefix(rest, "/*"):
			f.Comments = append(f.Comments, token)
		default:
			f.Tokens = append(f.Tokens, token)
		}
	}
}

// lengthOf measures the token, the comment or the space that a text begins with.
func lengthOf(text string) int {
	through := func(from int, closer string) int {
		if end := strings.Index(text[from:], closer); end >= 0 {
			return from + end + len(closer)
		}
		return len(text)
	}
	switch c := text[0]; {
	case c <= ' ' || c == ',':
		return 1
	case c == '%':
		return through(1, "\n")
	case strings.HasPrefix(text, "/*"):
		return through(2, "*/")
	case c == '\'' || c == '`':
		return through(1, text[:1])
	case c == '"':
		return stringLength(text)
	case isWordPart(c):
		length := run(text, isWordPart)
		if isDigit(c) && length+1 < len(text) && text[length] == '.' && isDigit(text[length+1]) {
			length += 1 + run(text[length+1:], isWordPart)
		}
		return length
	}
	for _, mark := range marks {
		if strings.HasPrefix(text, mark) {
			return len(mark)
		}
	}
	_, length := utf8.DecodeRuneInString(text)
	return length
}

// stringLength follows interpolations, in which strings nest.
func stringLength(text string) int {
	open, i := []byte{'"'}, 1
	for ; i < len(text) && len(open) > 0; i++ {
		switch c, isInString := text[i], open[len(open)-1] == '"'; {
		case isInString && c == '\\':
			if i++; i < len(text) && text[i] == '(' {
				open = append(open, '(')
			}
		case isInString && c == '"', !isInString && c == ')':
			open = open[:len(open)-1]
		case !isInString && (c == '"' || c == '('):
			open = append(open, c)
		}
	}
	return min(i, len(text))
}
