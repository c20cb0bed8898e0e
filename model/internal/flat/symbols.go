package flat

import (
	"fmt"
	"strings"

	"fdtui/model"
)

type symbolKind uint8

const (
	undeclared       symbolKind = iota
	variableSymbol              // index is a model.Var
	numberSymbol                // index is into numbers
	setSymbol                   // index is into sets
	arraySymbol                 // index is into arrays
	floatSymbol                 // index is into floats.scalars
	floatArraySymbol            // index is into floats.rows
	otherSymbol                 // a string, a set of floats or an array of sets, which no constraint here can use
)

type symbol struct {
	kind  symbolKind
	index int32
}

// array holds numbers, variables, or both once its numbers have been used as variables.
type array struct {
	ints    []int64
	vars    []model.Var
	dims    []model.Dimension // from output_array
	ofFixed bool
}

// role says whose a variable is.
type role uint8

const (
	authored   role = iota
	introduced      // by the compiler, and held by no declaration
	literal
)

const noVar model.Var = -1

// numberedPrefix begins nearly every name in a compiler's output, and a number and "_" end it.
const numberedPrefix = "X_INTRODUCED_"

type symbols struct {
	numbered []symbol // by the number in the name, which avoids hashing
	named    map[string]symbol
	numbers  []int64
	sets     []model.Set
	arrays   []array
	roles    []role // by variable
}

// identifier is a name as written. Its number is -1 unless it has a place in symbols.numbered.
type identifier struct {
	text   string
	number int
}

func (r *reader) identifier() identifier {
	const mostDigits = 9
	r.peek()
	if rest := r.text[r.offset:]; len(rest) > len(numberedPrefix) && rest[:len(numberedPrefix)] == numberedPrefix {
		end, number := len(numberedPrefix), 0
		for ; end < len(rest) && isDigit(rest[end]); end++ {
			number = 10*number + int(rest[end]-'0')
		}
		digits := end - len(numberedPrefix)
		canonical := digits == 1 || digits > 1 && digits <= mostDigits && rest[len(numberedPrefix)] != '0'
		// The bound on the number keeps a small file from claiming a large table.
		if canonical && number < len(r.text)/4 && end+1 < len(rest) && rest[end] == '_' && !isNamePart(rest[end+1]) {
			r.offset += end + 1
			return identifier{rest[:end+1], number}
		}
	}
	return identifier{r.expectName(), -1}
}

func (name identifier) isCompilers() bool {
	return name.number >= 0 || strings.HasPrefix(name.text, numberedPrefix)
}

func (s *symbols) find(name identifier) symbol {
	switch {
	case name.number < 0:
		return s.named[name.text]
	case name.number < len(s.numbered):
		return s.numbered[name.number]
	}
	return symbol{}
}

func (r *reader) define(at place, name identifier, meaning symbol) {
	if r.find(name).kind != undeclared {
		r.fail(at, fmt.Sprintf("%q is declared twice", name.text))
	}
	if name.number < 0 {
		r.named[name.text] = meaning
		return
	}
	for len(r.numbered) <= name.number {
		r.numbered = append(r.numbered, symbol{})
	}
	r.numbered[name.number] = meaning
}

// misuse refuses the name that was just read.
func (r *reader) misuse(name identifier, wanted string) {
	at := r.here()
	at.offset -= len(name.text)
	if r.find(name).kind == undeclared {
		r.fail(at, fmt.Sprintf("unknown name %q", name.text))
	}
	r.fail(at, fmt.Sprintf("expected %s, which %q is not", wanted, name.text))
}
