package handover

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"fdtui/model"
	"fdtui/model/minizinc/internal/outline"
)

// elementType is what a declaration asks of the values at the bottom of its arrays and sets.
type elementType uint8

const (
	unknownElement elementType = iota // a record, a tuple, or whatever else only MiniZinc can judge
	intElement
	boolElement
	floatElement
	enumElement
)

var elementWanted = map[elementType]string{
	intElement: "integers", boolElement: "true or false", floatElement: "numbers", enumElement: "members of an enum",
}

// conformJSON makes the copies of JSON data say 1000 for 1000.0, as spreadsheets write an integer, and refuses any
// other value of the wrong type. MiniZinc would take true for 1, and seldom names the key.
func (w *workspace) conformJSON() error {
	for _, s := range w.data {
		if !s.IsJSON || !json.Valid([]byte(s.Text)) {
			continue
		}
		c := &conformer{workspace: w, file: s, decoder: json.NewDecoder(strings.NewReader(s.Text)), line: 1, column: 1}
		c.decoder.UseNumber()
		if err := c.fields(); err != nil {
			return err
		}
	}
	return nil
}

// conformer walks one file of valid JSON.
type conformer struct {
	*workspace
	file    *source
	decoder *json.Decoder

	key        string
	wanted     elementType
	isOptional bool

	offset, line, column int // as far as positions have been counted
}

func (c *conformer) fields() error {
	if opening, _ := c.decoder.Token(); opening != json.Delim('{') {
		const advice = `JSON data is an object with a key for each parameter, as in {"n": 5}`
		return c.fault(model.Position{File: c.file.Name}, advice)
	}
	for c.decoder.More() {
		key, _ := c.decoder.Token()
		c.key, c.wanted, c.isOptional = fmt.Sprint(key), unknownElement, false
		if declared := c.declaration(c.key); declared != nil && !declared.TypeHas("enum") {
			c.wanted, c.isOptional = c.elementOf(declared, len(c.items)), declared.TypeHas("opt")
		}
		if err := c.value(c.wanted); err != nil {
			return err
		}
	}
	return nil
}

func (w *workspace) declaration(name string) *item {
	i := slices.IndexFunc(w.items, func(each *item) bool {
		return each.Kind == outline.Declaration && strings.Trim(each.Name, "'") == name
	})
	if i < 0 {
		return nil
	}
	return w.items[i]
}

// elementOf reads the end of a declaration's type, and follows a name there, at most so many times.
func (w *workspace) elementOf(declared *item, steps int) elementType {
	if declared.TypeHas("enum") {
		return enumElement
	}
	tokens := declared.Tokens[:declared.Body-1]
	for i, token := range slices.Backward(tokens) {
		if token.Depth == 0 && slices.Contains([]string{"of", "var", "par", "opt"}, token.Text) {
			tokens = tokens[i+1:]
			break
		}
	}
	if len(tokens) != 1 {
		return w.elementOfRange(tokens, steps)
	}
	named := w.declaration(tokens[0].Text)
	if named != nil && steps > 0 {
		return w.elementOf(named, steps-1)
	}
	return map[string]elementType{"int": intElement, "bool": boolElement, "float": floatElement}[tokens[0].Text]
}

// elementOfRange knows ranges whose bounds are integer literals and parameters, such as 0..n-1.
func (w *workspace) elementOfRange(tokens []outline.Token, steps int) elementType {
	dots := 0
	for _, token := range tokens {
		_, notNumber := strconv.Atoi(token.Text)
		named := w.declaration(token.Text)
		switch {
		case token.Text == ".":
			dots++
		case notNumber == nil || slices.Contains([]string{"+", "-", "*", "(", ")"}, token.Text):
		case named == nil || steps == 0 || w.elementOf(named, steps-1) != intElement:
			return unknownElement
		}
	}
	if dots != 2 {
		return unknownElement
	}
	return intElement
}

func (c *conformer) value(wanted elementType) error {
	before := int(c.decoder.InputOffset())
	token, _ := c.decoder.Token()
	written := strings.TrimLeft(c.file.Text[before:c.decoder.InputOffset()], " \t\n,:")
	fits, given := wanted == unknownElement, written
	switch token := token.(type) {
	case json.Delim:
		return c.members(token, wanted)
	case json.Number:
		whole, isWhole := wholeNumber(written)
		fits = fits || wanted == floatElement || isWhole && wanted != boolElement
		if isWhole && whole != written && wanted != floatElement {
			at := c.place(written)
			c.file.standingEdits = append(c.file.standingEdits, edit{at, at.Offset, at.End(), whole})
		}
	case bool:
		fits = fits || wanted == boolElement
	case string:
		fits, given = fits || wanted == enumElement, "the string "+written
	case nil:
		fits = fits || c.isOptional
	}
	if fits {
		return nil
	}
	at := c.place(written)
	return c.fault(model.Position{
		File: c.file.Name, Line: at.Line, Column: at.Column,
		EndLine: at.Line, EndColumn: at.Column + utf8.RuneCountInString(written) - 1,
	}, fmt.Sprintf("%q takes %s, but is given %s", c.key, elementWanted[wanted], given))
}

// members walks an array or an object. Of objects, only a set is known to hold elements.
func (c *conformer) members(opening json.Delim, wanted elementType) error {
	for c.decoder.More() {
		within := wanted
		if opening == '{' {
			if key, _ := c.decoder.Token(); key != "set" {
				within = unknownElement
			}
		}
		if err := c.value(within); err != nil {
			return err
		}
	}
	_, err := c.decoder.Token()
	return err
}

// place returns the token that was just read.
func (c *conformer) place(written string) outline.Token {
	start := int(c.decoder.InputOffset()) - len(written)
	for _, character := range c.file.Text[c.offset:start] {
		c.column++
		if character == '\n' {
			c.line, c.column = c.line+1, 1
		}
	}
	c.offset = start
	return outline.Token{Text: written, Offset: start, Line: c.line, Column: c.column}
}

// wholeNumber writes a number such as 1000.0 or 1E+3 as an integer, if it is exactly one that 64 bits can hold.
func wholeNumber(written string) (string, bool) {
	const longestExponent = len("+100")
	if !strings.ContainsAny(written, ".eE") {
		return written, true
	}
	if _, exponent, _ := strings.Cut(strings.ToLower(written), "e"); len(exponent) > longestExponent {
		return "", false
	}
	number, ok := new(big.Rat).SetString(written)
	if !ok || !number.IsInt() || !number.Num().IsInt64() {
		return "", false
	}
	return number.Num().String(), true
}
