package flat

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/internal/decimal"
	"fdtui/model/internal/limit"
	"fdtui/model/internal/scaling"
)

// A float's scale depends on constraints that come later, so floats are only collected until the solve item.
type floats struct {
	problem   scaling.Problem
	scaleOf   func(name string) int64
	scalars   []*scaling.Float
	rows      [][]*scaling.Float
	literals  map[string]*scaling.Float
	converted map[*scaling.Float]model.Var // the integer that each was made of
	items     []floatItem
	count     int // of the variables
	// unfinished holds what needs the variables of some floats.
	unfinished []func()
}

// floatItem is what it takes to go back to an item.
type floatItem struct {
	start, end place
	annotated  annotations
	// name and at are those of a declared variable, or at is the place of a constraint's name.
	name string
	at   place
}

// keepItem returns a number for the item that has just been read.
func (r *reader) keepItem(name string, at place) int {
	r.floats.items = append(r.floats.items, floatItem{r.item, r.here(), r.annotated, name, at})
	return len(r.floats.items) - 1
}

// floatLiteral takes a number. It is approximate if its digits were cut off, as those of a root are.
func (r *reader) floatLiteral() (number *big.Rat, isApproximate bool) {
	at, text := r.next(), r.numeral()
	if strings.HasSuffix(text, "infinity") {
		text = strings.Replace(text, "infinity", "1e999", 1)
	}
	number, isApproximate, ok := decimal.Recover(text)
	if !ok {
		r.moveTo(at)
		r.expected("a number in decimal notation")
	}
	return number, isApproximate
}

// numeral takes the text of a number, which ends before any "..".
func (s *scanner) numeral() string {
	start := s.next().offset
	for ; s.offset < len(s.text); s.offset++ {
		c := s.text[s.offset]
		isSign := (c == '-' || c == '+') && (s.offset == start || s.text[s.offset-1]|0x20 == 'e')
		if !isNamePart(c) && !isSign && (c != '.' || strings.HasPrefix(s.text[s.offset:], "..")) {
			break
		}
	}
	return s.text[start:s.offset]
}

// float takes a float variable or a number.
func (r *reader) float() *scaling.Float {
	if first := r.peek(); !isLetter(first) && first != '\'' || r.isAtInfinity() {
		return r.floatConstant()
	}
	name := r.identifier()
	switch found := r.find(name); {
	case found.kind == floatSymbol:
		return r.floats.scalars[found.index]
	case found.kind == numberSymbol:
		return &scaling.Float{Value: big.NewRat(r.numbers[found.index], 1)}
	case found.kind == floatArraySymbol && r.accept('['):
		row := r.floats.rows[found.index]
		at, position := r.next(), r.integer()
		if r.expect(']'); position < 1 || position > int64(len(row)) {
			r.fail(at, fmt.Sprintf("index %d is outside 1..%d", position, len(row)))
		}
		return row[position-1]
	}
	r.misuse(name, "a float")
	return nil
}

func (r *reader) isAtInfinity() bool {
	ahead := r.scanner
	return ahead.keyword("infinity")
}

// floatConstant reads each literal once, since data repeat theirs and recovering one is slow.
func (r *reader) floatConstant() *scaling.Float {
	at, text := r.next(), r.numeral()
	if r.floats.literals[text] == nil {
		r.moveTo(at)
		number, _ := r.floatLiteral()
		r.floats.literals[text] = &scaling.Float{Value: number}
	}
	return r.floats.literals[text]
}

// floatArray returns a slice that must not be changed.
func (r *reader) floatArray() (row []*scaling.Float) {
	if r.accept('[') {
		for first := true; r.more(first, ']'); first = false {
			row = append(row, r.float())
		}
		return row
	}
	name := r.identifier()
	switch found := r.find(name); {
	case found.kind == floatArraySymbol:
		return r.floats.rows[found.index]
	case found.kind == arraySymbol && r.arrays[found.index].ofFixed:
		for _, number := range r.arrays[found.index].ints {
			row = append(row, &scaling.Float{Value: big.NewRat(number, 1)})
		}
		return row
	}
	r.misuse(name, "an array of floats")
	return nil
}

// floatDomain takes a range, a set of numbers, or a union of those.
func (r *reader) floatDomain() []scaling.Interval {
	domain := []scaling.Interval{}
	for isMore := true; isMore; isMore = r.keyword("union") {
		if !r.accept('{') {
			low := r.floatBound(-1)
			if !r.acceptTwice('.') {
				r.expected(`".."`)
			}
			domain = append(domain, scaling.Interval{Low: low, High: r.floatBound(1)})
			continue
		}
		for first := true; r.more(first, '}'); first = false {
			number, _ := r.floatLiteral()
			domain = append(domain, scaling.Interval{Low: number, High: number})
		}
	}
	domain = slices.DeleteFunc(domain, func(part scaling.Interval) bool { return part.Low.Cmp(part.High) > 0 })
	slices.SortFunc(domain, func(a, b scaling.Interval) int { return a.Low.Cmp(b.Low) })
	isSamePoint := func(a, b scaling.Interval) bool { return a.Low.Cmp(b.Low) == 0 && a.High.Cmp(b.High) == 0 }
	return slices.CompactFunc(domain, isSamePoint)
}

// floatBound moves an approximate bound outwards, since the compiler's rounding may have moved it inwards.
func (r *reader) floatBound(outwards int64) *big.Rat {
	const margin = 100_000_000_000_000 // one part in so many
	bound, isApproximate := r.floatLiteral()
	if isApproximate {
		bound = new(big.Rat).Mul(bound, big.NewRat(margin+outwards*int64(bound.Sign()), margin))
	}
	return bound
}

// floatValue reads the rest of a declaration of a float, or of an array of them if the length is not negative.
func (r *reader) floatValue(d *declared, length int) symbol {
	item := r.keepItem(d.name.text, d.at)
	var row []*scaling.Float
	switch hasValue := r.accept('='); {
	case hasValue && length >= 0:
		row = slices.Clone(r.floatArray())
	case hasValue:
		row = append(row, r.float())
	case !d.isVar:
		r.expect('=')
	case r.annotated.isZero:
		row = append(row, &scaling.Float{Value: new(big.Rat)})
	default:
		row = r.newFloats(d, item, max(length, -length))
		d.floatDomain = nil
	}
	r.checkLength(d, length, len(row))
	for _, f := range row {
		r.restrictFloat(f, d.floatDomain, item)
	}
	if r.annotated.output || d.isVar && r.isAuthors(d) {
		r.declareFloats(d, row, length, item)
	}
	if length < 0 {
		r.floats.scalars = append(r.floats.scalars, row[0])
		return symbol{floatSymbol, int32(len(r.floats.scalars) - 1)}
	}
	r.floats.rows = append(r.floats.rows, row)
	return symbol{floatArraySymbol, int32(len(r.floats.rows) - 1)}
}

func (r *reader) newFloats(d *declared, item, count int) (row []*scaling.Float) {
	if r.floats.count += count; r.floats.count > limit.Variables {
		r.tooManyVariables()
	}
	for range count {
		f := &scaling.Float{Domain: d.floatDomain, IsDefined: r.annotated.isDefined, Item: item}
		r.floats.problem.Declare(f)
		row = append(row, f)
	}
	return row
}

// restrictFloat holds a float to the domain of another name for it.
func (r *reader) restrictFloat(f *scaling.Float, domain []scaling.Interval, item int) {
	if domain == nil {
		return
	}
	twin := &scaling.Float{Domain: domain, IsDefined: true, Item: item}
	r.floats.problem.Declare(twin)
	r.floats.problem.Post(&scaling.Constraint{Op: scaling.Equal, Factors: difference, Args: []*scaling.Float{f, twin}, Item: item})
}

func (r *reader) declareFloats(d *declared, row []*scaling.Float, length, item int) {
	place := len(r.declarations)
	r.declarations = append(r.declarations, model.Declaration{Name: d.name.text, Scale: 1, Output: r.annotated.output})
	if length >= 0 {
		r.declarations[place].Dims = r.dimensions(length)
	}
	r.show(d.name.text, row, item, func(vars []model.Var, scale int64) {
		r.declarations[place].Vars, r.declarations[place].Scale = vars, scale
	})
}

// show asks for the variables of some floats, and calls use once they are known.
func (r *reader) show(name string, row []*scaling.Float, item int, use func(vars []model.Var, scale int64)) {
	r.countArguments(len(row))
	group := &scaling.Group{Floats: slices.Clone(row), Item: item, Scale: r.floats.scaleOf(name)}
	r.floats.problem.Show(group)
	r.floats.unfinished = append(r.floats.unfinished, func() { use(group.Vars, group.Scale) })
}

// objective takes the objective, and stores its variable, if it is a float only once the floats are scaled.
func (r *reader) objective(v *model.Var) {
	at, isFloat := r.next(), r.atFloat()
	if first := r.peek(); isLetter(first) || first == '\'' {
		kind := r.find(r.identifier()).kind
		isFloat = kind == floatSymbol || kind == floatArraySymbol
		r.moveTo(at)
	}
	if !isFloat {
		*v = r.variable()
		return
	}
	r.annotated = annotations{}
	r.show(ObjectiveName, []*scaling.Float{r.float()}, r.keepItem("", at), func(vars []model.Var, _ int64) { *v = vars[0] })
}
