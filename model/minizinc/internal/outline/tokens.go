package outline

import (
	"slices"
	"strings"
	"unicode/utf8"

	"fdtui/model"
)

// Token is a word, a string, "::", a logical connective, or one character of anything else.
type Token struct {
	Text         string
	Offset       int
	Line, Column int
	Depth        int // of the brackets around it; a bracket itself is outside its pair
}

// End is the offset after the token.
func (t Token) End() int { return t.Offset + len(t.Text) }

func (t Token) isName() bool { return (t.Text[0]|0x20)-'a' <= 'z'-'a' }

func (t Token) isString() bool {
	return len(t.Text) > 1 && t.Text[0] == '"' && t.Text[len(t.Text)-1] == '"'
}

func span(file string, first, last Token) model.Position {
	return model.Position{
		File: file, Line: first.Line, Column: first.Column,
		EndLine: last.Line, EndColumn: last.Column + utf8.RuneCountInString(last.Text) - 1,
	}
}

func isWordPart(c byte) bool { return c == '_' || c-'0' <= 9 || (c|0x20)-'a' <= 'z'-'a' }

func tokens(text string) []Token {
	var all []Token
	line, column, depth := 1, 1, 0
	for offset := 0; offset < len(text); {
		length, isToken := lexeme(text[offset:])
		piece := text[offset : offset+length]
		if isToken {
			if piece == ")" || piece == "]" || piece == "}" {
				depth = max(0, depth-1)
			}
			all = append(all, Token{piece, offset, line, column, depth})
			if piece == "(" || piece == "[" || piece == "{" {
				depth++
			}
		}
		if lastBreak := strings.LastIndexByte(piece, '\n'); lastBreak >= 0 {
			line, column, piece = line+strings.Count(piece, "\n"), 1, piece[lastBreak+1:]
		}
		offset, column = offset+length, column+utf8.RuneCountInString(piece)
	}
	return all
}

// lexeme measures the token, the comment or the space that text begins with.
func lexeme(text string) (length int, isToken bool) {
	through := func(from int, closer string) int {
		if end := strings.Index(text[from:], closer); end >= 0 {
			return from + end + len(closer)
		}
		return len(text)
	}
	switch c := text[0]; {
	case c <= ' ':
		return 1, false
	case c == '%':
		return through(1, "\n"), false
	case strings.HasPrefix(text, "/*"):
		return through(2, "*/"), false
	case len(text) > 1 && slices.Contains([]string{"::", `/\`, `\/`, "->", "<-"}, text[:2]):
		return 2, true
	case c == '\'':
		return through(1, "'"), true
	case c == '"':
		return stringLength(text), true
	case isWordPart(c):
		for length < len(text) && isWordPart(text[length]) {
			length++
		}
		return length, true
	}
	_, length = utf8.DecodeRuneInString(text)
	return length, true
}

// stringLength follows interpolations such as "\(f("x"))", in which strings nest.
func stringLength(text string) int {
	open := []byte{'"'}
	i := 1
	for ; i < len(text) && len(open) > 0; i++ {
		switch c, inString := text[i], open[len(open)-1] == '"'; {
		case inString && c == '\n':
			return i
		case inString && c == '\\':
			if i++; i < len(text) && text[i] == '(' {
				open = append(open, '(')
			}
		case inString && c == '"', !inString && c == ')':
			open = open[:len(open)-1]
		case !inString && (c == '"' || c == '('):
			open = append(open, c)
		}
	}
	return min(i, len(text))
}

// HasFloat reports whether there is a literal such as 0.5 or 1e3 among some tokens.
func HasFloat(tokens []Token) bool {
	isNumber := func(t Token) bool { return t.Text[0]-'0' <= 9 && !strings.HasPrefix(t.Text, "0x") }
	for i, t := range tokens {
		hasPoint := i+2 < len(tokens) && tokens[i+1].Text == "." && isNumber(tokens[i+2])
		if isNumber(t) && (hasPoint || strings.ContainsAny(t.Text, "eE")) {
			return true
		}
	}
	return false
}
