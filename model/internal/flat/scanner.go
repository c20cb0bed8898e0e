package flat

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"fdtui/model"
)

// refusal carries a fault up to Read as a panic, which spares every token a test for errors.
type refusal struct{ error }

// place is a point in the text.
type place struct{ offset, line, lineStart int }

// column counts bytes, which are characters everywhere but in strings and comments.
func (p place) column() int { return p.offset - p.lineStart + 1 }

type scanner struct {
	file, text              string
	offset, line, lineStart int
	translated              *translation // nil unless the text was made from JSON
}

func isDigit(c byte) bool { return c-'0' <= 9 }

func isLetter(c byte) bool { return (c|0x20)-'a' <= 'z'-'a' || c == '_' }

func isNamePart(c byte) bool { return isLetter(c) || isDigit(c) }

func (s *scanner) here() place { return place{s.offset, s.line, s.lineStart} }

func (s *scanner) moveTo(at place) { s.offset, s.line, s.lineStart = at.offset, at.line, at.lineStart }

// next returns the place of the next token.
func (s *scanner) next() place {
	s.peek()
	return s.here()
}

// peek moves to the next token and returns its first byte, or 0 at the end.
func (s *scanner) peek() byte {
	if s.offset < len(s.text) && s.text[s.offset] > '%' {
		return s.text[s.offset]
	}
	return s.skipSpace()
}

func (s *scanner) skipSpace() byte {
	for ; s.offset < len(s.text); s.offset++ {
		switch c := s.text[s.offset]; c {
		case ' ', '\t', '\r', '\f':
		case '\n':
			s.line, s.lineStart = s.line+1, s.offset+1
		case '%':
			comment, _, _ := strings.Cut(s.text[s.offset:], "\n")
			s.offset += len(comment) - 1
		default:
			return c
		}
	}
	return 0
}

func (s *scanner) atEnd() bool { return s.peek() == 0 && s.offset == len(s.text) }

func (s *scanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.offset++
	return true
}

func (s *scanner) expect(c byte) {
	if s.peek() != c {
		s.expected(strconv.Quote(string(c)))
	}
	s.offset++
}

// acceptTwice takes "::" or "..".
func (s *scanner) acceptTwice(c byte) bool {
	if s.peek() != c || s.offset+1 >= len(s.text) || s.text[s.offset+1] != c {
		return false
	}
	s.offset += 2
	return true
}

// more steps through a list: it takes the comma before each item but the first, and the closing bracket.
func (s *scanner) more(first bool, closer byte) bool {
	if first || s.accept(',') {
		return !s.accept(closer)
	}
	if !s.accept(closer) {
		s.expected(fmt.Sprintf(`"," or "%c"`, closer))
	}
	return false
}

// keyword takes word if it is the whole of the next token.
func (s *scanner) keyword(word string) bool {
	if s.peek() != word[0] {
		return false
	}
	end := s.offset + len(word)
	if !strings.HasPrefix(s.text[s.offset:], word) || end < len(s.text) && isNamePart(s.text[end]) {
		return false
	}
	s.offset = end
	return true
}

func (s *scanner) expectKeyword(word string) {
	if !s.keyword(word) {
		s.expected(strconv.Quote(word))
	}
}

// expectName takes an identifier, plain or in single quotes.
func (s *scanner) expectName() string {
	first := s.peek()
	text, start, end := s.text, s.offset, s.offset+1
	switch {
	case isLetter(first):
		for end < len(text) && isNamePart(text[end]) {
			end++
		}
	case first == '\'':
		length := strings.IndexAny(text[end:], "'\n")
		if length < 0 || text[end+length] != '\'' {
			s.fail(s.here(), "this quoted name is never closed")
		}
		end += length + 1
	default:
		s.expected("a name")
	}
	s.offset = end
	return text[start:end]
}

// integer takes a decimal, hexadecimal or octal number.
func (s *scanner) integer() int64 {
	const safeDigits = 18
	first := s.peek()
	text, digits := s.text, s.offset
	if first == '-' || first == '+' {
		digits++
	}
	end, value := digits, int64(0)
	for ; end < len(text) && isDigit(text[end]); end++ {
		value = 10*value + int64(text[end]-'0')
	}
	if end == digits || end-digits > safeDigits || end < len(text) && isLetter(text[end]) {
		return s.unusualInteger(digits)
	}
	if s.offset = end; first == '-' {
		return -value
	}
	return value
}

func (s *scanner) unusualInteger(digits int) int64 {
	end := digits
	for end < len(s.text) && isNamePart(s.text[end]) {
		end++
	}
	word, base := s.text[digits:end], 10
	if rest, ok := strings.CutPrefix(word, "0x"); ok {
		word, base = rest, 16
	} else if rest, ok := strings.CutPrefix(word, "0o"); ok {
		word, base = rest, 8
	}
	value, err := strconv.ParseInt(s.text[s.offset:digits]+word, base, 64)
	switch {
	case err != nil && (value == math.MaxInt64 || value == math.MinInt64):
		s.fail(s.here(), "this number does not fit in 64 bits")
	case err != nil:
		s.expected("an integer")
	}
	s.offset = end
	return value
}

// atFloat reports whether the next token is a float literal.
func (s *scanner) atFloat() bool {
	if c := s.peek(); !isDigit(c) && c != '-' && c != '+' {
		return false
	}
	end := s.offset + 1
	for end < len(s.text) && isDigit(s.text[end]) {
		end++
	}
	return end+1 < len(s.text) && (s.text[end] == '.' && isDigit(s.text[end+1]) || s.text[end]|0x20 == 'e')
}

// word takes a number or a boolean as it is written.
func (s *scanner) word() string {
	at := s.next()
	if first := s.peek(); !isNamePart(first) && first != '-' && first != '+' {
		s.expected("a value")
	}
	s.skipValue()
	return strings.Fields(s.text[at.offset:s.offset])[0]
}

// quoted takes a string, and returns what lies between its quotes with the escapes left in.
func (s *scanner) quoted() string {
	at := s.next()
	s.expect('"')
	for end := s.offset; ; end++ {
		length := strings.IndexByte(s.text[end:], '"')
		if length < 0 || strings.Contains(s.text[end:end+length], "\n") {
			s.fail(at, "this string is never closed")
		}
		end += length
		if body := s.text[s.offset:end]; (len(body)-len(strings.TrimRight(body, `\`)))%2 == 0 {
			s.offset = end + 1
			return body
		}
	}
}

func unquote(body string) string {
	if !strings.Contains(body, `\`) {
		return body
	}
	return strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\'`, `'`, `\n`, "\n", `\t`, "\t").Replace(body)
}

// skipValue passes over a bracketed group, a string, or a run of names and numbers such as "-1.5..2e3".
func (s *scanner) skipValue() {
	at := s.next()
	for depth := 0; ; {
		switch c := s.peek(); {
		case c == '"':
			s.quoted()
		case c == '(' || c == '[' || c == '{':
			s.offset, depth = s.offset+1, depth+1
		case depth > 0 && (c == 0 || c == ';'):
			s.fail(at, "this bracket is never closed")
		case depth > 0 && (c == ')' || c == ']' || c == '}'):
			if s.offset, depth = s.offset+1, depth-1; depth == 0 {
				return
			}
		case depth > 0 || isNamePart(c) || c == '.' || c == '-' || c == '+':
			s.offset++
		case s.offset == at.offset:
			s.expected("a value")
		default:
			return
		}
	}
}

func (s *scanner) expected(what string) {
	found := "the end of the file"
	if !s.atEnd() {
		found = strconv.Quote(s.tokenAt(s.offset))
	}
	s.fail(s.here(), fmt.Sprintf("expected %s, found %s", what, found))
}

// tokenAt returns the word or the single character that a fault at offset is about.
func (s *scanner) tokenAt(offset int) string {
	const longest = 60
	_, size := utf8.DecodeRuneInString(s.text[offset:])
	end := offset + size
	if size > 0 && (isNamePart(s.text[offset]) || s.text[offset] == '-') {
		for end < min(len(s.text), offset+longest) && isNamePart(s.text[end]) {
			end++
		}
	}
	return s.text[offset:end]
}

func (s *scanner) fail(at place, message string) { panic(refusal{s.fault(at, message)}) }

func (s *scanner) fault(at place, message string) *model.Error {
	if s.translated != nil {
		start, _ := s.translated.span(at.line)
		return s.translated.original.fault(start, message)
	}
	line, column := max(at.line, 1), utf8.RuneCountInString(s.text[at.lineStart:at.offset])+1
	excerpt, _, _ := strings.Cut(s.text[at.lineStart:], "\n")
	return &model.Error{Message: message, Excerpt: excerpt, Position: model.Position{
		File: s.file, Line: line, Column: column,
		EndLine: line, EndColumn: column + max(0, utf8.RuneCountInString(s.tokenAt(at.offset))-1),
	}}
}
