package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// sniffed is how much of a file decides whether it is text, and in which encoding.
const sniffed = 4096

var errBinary = errors.New("this is a binary file, not the text of a model or of data")

func decode(data []byte) ([]byte, error) {
	if wide := wideEncoding(data[:min(len(data), sniffed)]); wide != nil {
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return nil, errBinary
		}
	}
	// Old Windows tools end a file with Ctrl-Z.
	data = bytes.TrimRight(data, "\x1a")
	if bytes.IndexByte(data, 0) >= 0 || isMostlyControls(data[:min(len(data), sniffed)]) {
		return nil, errBinary
	}
	return normalize(data), nil
}

// wideEncoding recognises UTF-16 without a byte-order mark too: in a model, most high bytes are zero.
func wideEncoding(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch marked := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }; {
	case marked("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case marked("\xff\xfe") || zeros[1] > len(head)/8 && zeros[0] <= zeros[1]/8:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case marked("\xfe\xff") || zeros[0] > len(head)/8 && zeros[1] <= zeros[0]/8:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

func isMostlyControls(head []byte) bool {
	const escape = 0x1b
	controls := 0
	for _, c := range head {
		if c < ' ' && c != escape && !unicode.IsSpace(rune(c)) {
			controls++
		}
	}
	return controls > 2 && controls > len(head)/16
}

// normalize returns data itself when that is ASCII with "\n" line ends, as large generated files are.
func normalize(data []byte) []byte {
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(data, []byte("\r\r\n"), []byte("\n"))
		data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	if isASCII(data) {
		return data
	}
	return plainSpaces(bytes.TrimLeft(toUTF8(data), "\ufeff"))
}

func isASCII(data []byte) bool {
	var seen uint64
	for ; len(data) >= 8; data = data[8:] {
		seen |= binary.LittleEndian.Uint64(data)
	}
	for _, c := range data {
		seen |= uint64(c)
	}
	return seen&0x8080808080808080 == 0
}

// toUTF8 reads each byte that is not UTF-8 as Windows-1252. A wrong guess can only garble a comment or a
// string, since the language itself is ASCII.
func toUTF8(data []byte) []byte {
	if utf8.Valid(data) {
		return data
	}
	text := make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return text
}

// plainSpaces replaces no-break and invisible spaces in place, except in strings, where they are meant.
// It follows comments only so that a quotation mark in one opens no string.
func plainSpaces(data []byte) []byte {
	const (
		inCode = iota
		inString
		inLineComment
		inBlockComment
	)
	text, state, previous := data[:0], inCode, rune(0)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if state != inString && isOddSpace(r) {
			r = ' '
		}
		text, data = utf8.AppendRune(text, r), data[size:]
		switch {
		case state == inString && previous == '\\' && r != '\n':
			r = 0
		case state == inCode && r == '"':
			state = inString
		case state == inCode && r == '%':
			state = inLineComment
		case state == inCode && previous == '/' && r == '*':
			state, r = inBlockComment, 0
		case state == inString && r == '"', state != inBlockComment && r == '\n',
			state == inBlockComment && previous == '*' && r == '/':
			state, r = inCode, 0
		}
		previous = r
	}
	return text
}

func isOddSpace(r rune) bool {
	return r >= utf8.RuneSelf && (unicode.Is(unicode.Zs, r) || r == '\u200b' || r == '\u2060' || r == '\ufeff')
}
