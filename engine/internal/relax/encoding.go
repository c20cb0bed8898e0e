package relax

import (
	"iter"
	"math"
	"slices"

	"fdtui/model"
)

// encoding is an indicator column for each value of a variable. They are consecutive, by rising value.
type encoding struct {
	first  int32
	values []int64
}

const (
	widestEncoding = 1000
	// A disequality or a table alone is not worth more columns than this for a variable.
	widestCasual   = 32
	mostIndicators = 400_000
	// A variable is encoded for its tests of equality if there is one for every few values.
	valuesForEachTest = 4
)

// chooseEncodings gives indicators to the variables that name something, such as a machine or a shift. A line through
// their numbers would mean nothing.
func (b *builder) chooseEncodings() {
	tests := make([]int32, b.model.NumVars())
	for _, c := range b.constraints() {
		switch c.Kind {
		case model.Lookup, model.Element:
			b.encode(widestEncoding, c.Vars[0])
		case model.Circuit, model.Subcircuit, model.Inverse:
			b.encode(widestEncoding, c.Vars...)
		case model.AllDifferent:
			b.encode(min(widestEncoding, max(widestCasual, 2*uint64(len(c.Vars)))), c.Vars...)
		case model.Table, model.Regular:
			b.encode(widestCasual, c.Vars...)
		case model.LinearEq, model.LinearNe, model.Member:
			b.countTest(c, tests)
		}
	}
	for x, count := range tests {
		if count > 0 && b.store.Size(model.Var(x)) > 2 {
			b.encode(min(widestEncoding, valuesForEachTest*uint64(count)), model.Var(x))
		}
	}
}

// countTest notes a comparison that bounds cannot express.
func (b *builder) countTest(c model.Constraint, tests []int32) {
	if c.Reify == model.Always && c.Kind != model.LinearNe {
		return
	}
	if x, holds, ok := b.asMember(c); ok {
		bounds := b.store.Bounds(x)
		holds = holds.Intersect(model.Interval(bounds.Min, bounds.Max))
		if len(holds) > 1 || len(holds) == 1 && holds[0].Min > bounds.Min && holds[0].Max < bounds.Max {
			tests[b.viewOf(x).base] += int32(min(1+len(holds), widestCasual))
		}
	} else if l, ok := b.asLinear(c); ok && len(l.terms) == 2 {
		for _, t := range l.terms {
			if b.store.Size(t.Var) > 2 {
				b.encode(widestCasual, t.Var)
			}
		}
	}
}

func (b *builder) encode(widest uint64, vars ...model.Var) {
	for _, x := range vars {
		base := b.viewOf(x).base
		count := b.store.Size(base)
		if b.encodings[base] != nil || count < 2 || count > widest || len(b.columns)+int(count) > mostIndicators ||
			size(b.store.Bounds(base)) > largestView {
			continue
		}
		e := &encoding{first: int32(len(b.columns))}
		for v := b.store.Min(base); v <= b.store.Max(base); v = b.store.Next(base, v+1) {
			e.values = append(e.values, v)
			b.addOwn(1, b.newColumn(column{x: base, isIndicator: true, value: v, root: model.Range{Max: 1}}))
		}
		b.encodings[base] = e
		b.post(1, 1)
	}
}

func (b *builder) isEncoded(x model.Var) bool { return b.encodings[b.viewOf(x).base] != nil }

// indicators yields each value of an encoded variable with its column. A view may lack some of those values.
func (b *builder) indicators(x model.Var) iter.Seq2[int64, int32] {
	v := b.viewOf(x)
	e := b.encodings[v.base]
	return func(yield func(int64, int32) bool) {
		for k, value := range e.values {
			if !yield(v.scale*value+v.offset, e.first+int32(k)) {
				return
			}
		}
	}
}

// addIndicator adds a multiple of whether a variable, encoded or fixed, has a value.
func (b *builder) addIndicator(times int64, x model.Var, value int64) {
	if b.store.IsFixed(x) {
		b.addConstant(times * truth(b.store.Min(x) == value))
		return
	}
	v := b.viewOf(x)
	if e := b.encodings[v.base]; (value-v.offset)%v.scale == 0 {
		if k, isValue := slices.BinarySearch(e.values, (value-v.offset)/v.scale); isValue {
			b.addOwn(times, e.first+int32(k))
		}
	}
}

// expression is a sum of columns that a variable equals.
type expression struct {
	columns      []int32
	coefficients []int64
	constant     int64
	size         float64
}

// tabulate returns a function of an encoded variable. One indicator is always 1, so the commonest value needs no terms.
func (b *builder) tabulate(x model.Var, f func(int64) int64) *expression {
	e := &expression{}
	lead := 0
	for value, j := range b.indicators(x) {
		result := f(value)
		e.columns, e.coefficients = append(e.columns, j), append(e.coefficients, result)
		if lead == 0 {
			e.constant = result
		}
		lead += int(2*truth(result == e.constant) - 1)
	}
	if lead < 2 {
		e.constant = slices.Min(e.coefficients)
	}
	e.size = math.Abs(float64(e.constant))
	kept := 0
	for k, result := range e.coefficients {
		if result != e.constant {
			e.columns[kept], e.coefficients[kept] = e.columns[k], result-e.constant
			e.size += math.Abs(float64(result) - float64(e.constant))
			kept++
		}
	}
	e.columns, e.coefficients = e.columns[:kept], e.coefficients[:kept]
	return e
}

// define lets a function of an encoded variable stand for its result, which then needs neither a column nor a row.
func (b *builder) define(f function) bool {
	v := b.viewOf(f.y)
	if !b.isEncoded(f.x) || b.store.IsFixed(f.y) || b.isEncoded(f.y) || b.expressions[v.base] != nil || v.scale*v.scale != 1 {
		return false
	}
	b.expressions[v.base] = b.tabulate(f.x, func(value int64) int64 {
		result, ok := f.of(value)
		if !ok || !b.store.Contains(f.y, result) {
			return b.store.Min(v.base)
		}
		return (result - v.offset) * v.scale
	})
	return true
}

// expressionOf returns a variable that is no view as a sum of columns, and gives it a column if it is nothing else.
func (b *builder) expressionOf(x model.Var) *expression {
	switch {
	case b.expressions[x] != nil:
	case b.isEncoded(x):
		b.expressions[x] = b.tabulate(x, func(value int64) int64 { return value })
	case size(b.store.Bounds(x)) > largestRow:
		b.expressions[x] = &expression{size: math.Inf(1)}
	default:
		j := b.newColumn(column{x: x, root: b.store.Bounds(x)})
		b.expressions[x] = &expression{[]int32{j}, []int64{1}, 0, size(b.store.Bounds(x))}
	}
	return b.expressions[x]
}
