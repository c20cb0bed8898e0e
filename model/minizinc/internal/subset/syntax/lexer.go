package syntax

import (
	"strings"
	"unicode/utf8"

	"fdtui/model/internal/limit"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	nameToken
	numberToken
	stringToken
	symbolToken  // a keyword or punctuation of the subset
	foreignToken // what MiniZinc may know and the subset does not
	strayToken   // a character that MiniZinc has no use for
)

type token struct {
	Span
	kind tokenKind
	text string
}

var words = func() map[string]tokenKind {
	kinds := map[string]tokenKind{}
	for _, word := range strings.Fields(`array bool constraint div else elseif endif enum false if in include int
		maximize minimize mod not of output par satisfy set solve then true var where xor`) {
		kinds[word] = symbolToken
	}
	for _, word := range strings.Fields(`_ ann annotation any case default diff float function infinity intersect let
		list op opt predicate record string subset superset symdiff test tuple type union variant_record`) {
		kinds[word] = foreignToken
	}
	return kinds
}()

// punctuation lists the marks by their first character, a longer one before any that begins it.
var punctuation = func() (marks [utf8.RuneSelf][]token) {
	add := func(kind tokenKind, texts string) {
		for _, text := range strings.Fields(texts) {
			marks[text[0]] = append(marks[text[0]], token{kind: kind, text: text})
		}
	}
	add(foreignToken, `..< <.. <>`)
	add(symbolToken, `<-> -> <- <= >= == != /\ \/ .. ++ :: [| |] < > = + - * : ; , | ( ) [ ] { }`)
	add(foreignToken, "/ ^ ~ . $ `")
	return marks
}()

type cursor struct{ offset, line, column int32 }

// lexer gives any text a token, so that an output item can be skipped whatever it holds.
type lexer struct {
	file *File
	cursor
	interpolations int
}

func (l *lexer) rest() string { return l.file.Text[l.offset:] }

func (l *lexer) skip(bytes int) {
	for _, b := range []byte(l.rest()[:bytes]) {
		if b == '\n' {
			l.line, l.column = l.line+1, 1
		} else if utf8.RuneStart(b) {
			l.column++
		}
	}
	l.offset += int32(bytes)
}

func (l *lexer) here() Span { return Span{l.file, l.line, l.column, l.line, l.column} }

func (l *lexer) next() token {
	l.skipBlanks()
	t, start := token{Span: l.here()}, l.offset
	switch rest := l.rest(); {
	case rest == "":
		return t
	case rest[0] == '"':
		t.kind = l.skipString()
	default:
		var length int
		t.kind, length = classify(rest)
		l.skip(length)
	}
	t.text, t.EndLine, t.EndColumn = l.file.Text[start:l.offset], l.line, l.column-1
	return t
}

func (l *lexer) skipBlanks() {
	for rest := l.rest(); rest != ""; rest = l.rest() {
		switch {
		case rest[0] == ' ' || rest[0] >= '\t' && rest[0] <= '\r':
			l.skip(1)
		case strings.HasPrefix(rest, "\u00a0"):
			l.skip(len("\u00a0"))
		case rest[0] == '%':
			comment, _, _ := strings.Cut(rest, "\n")
			l.skip(len(comment))
		case strings.HasPrefix(rest, "/*"):
			// As in MiniZinc, the end of the file closes a comment too.
			_, after, _ := strings.Cut(rest[len("/*"):], "*/")
			l.skip(len(rest) - len(after))
		default:
			return
		}
	}
}

// skipString passes a string. One that interpolates expressions is foreign.
func (l *lexer) skipString() tokenKind {
	opening, kind := l.here(), stringToken
	l.skip(1)
	for {
		switch rest := l.rest(); {
		case rest == "" || rest[0] == '\n':
			Stop(opening.Fault("this string is not closed on its line"))
		case rest[0] == '"':
			l.skip(1)
			return kind
		case strings.HasPrefix(rest, `\(`):
			l.skip(2)
			l.skipInterpolation(opening)
			kind = foreignToken
		case rest[0] == '\\' && len(rest) > 1:
			l.skip(2)
		default:
			l.skip(1)
		}
	}
}

func (l *lexer) skipInterpolation(opening Span) {
	if l.interpolations++; l.interpolations > limit.Nesting {
		Stop(TooDeep(opening))
	}
	for depth := 1; depth > 0; {
		switch l.next().text {
		case "":
			Stop(opening.Fault(`a "\(" in this string is not closed`))
		case "(":
			depth++
		case ")":
			depth--
		}
	}
	l.interpolations--
}

// classify returns the kind and length of the token that begins the text.
func classify(text string) (tokenKind, int) {
	switch first := text[0]; {
	case isDigit(first):
		return classifyNumber(text)
	case isWordPart(first):
		length := run(text, isWordPart)
		if kind, reserved := words[text[:length]]; reserved {
			return kind, length
		}
		return nameToken, length
	case first >= utf8.RuneSelf:
		_, length := utf8.DecodeRuneInString(text)
		return foreignToken, length
	case first == '\'':
		if end := strings.IndexAny(text[1:], "'\n") + 1; end > 0 && text[end] == '\'' {
			return foreignToken, end + 1
		}
	}
	for _, mark := range punctuation[text[0]] {
		if strings.HasPrefix(text, mark.text) {
			return mark.kind, len(mark.text)
		}
	}
	return strayToken, 1
}

// classifyNumber takes decimal integers. Floats and other bases are foreign.
func classifyNumber(text string) (tokenKind, int) {
	length := run(text, isDigit)
	if rest := text[length:]; len(rest) > 1 {
		fraction := rest[0] == '.' && isDigit(rest[1])
		exponent := (rest[0] == 'e' || rest[0] == 'E') && (isDigit(rest[1]) || rest[1] == '+' || rest[1] == '-')
		base := text[:length] == "0" && strings.IndexByte("xXob", rest[0]) >= 0
		if fraction || exponent || base {
			return foreignToken, length + 1 + run(rest[1:], isWordPart)
		}
	}
	return numberToken, length
}

func run(text string, belongs func(byte) bool) int {
	length := 0
	for length < len(text) && belongs(text[length]) {
		length++
	}
	return length
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

func isWordPart(b byte) bool {
	return b >= 'a' && b <= 'z' || b >= 'A' && b <= 'Z' || b == '_' || isDigit(b)
}
