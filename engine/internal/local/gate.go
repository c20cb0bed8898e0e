package local

import "fdtui/model"

// gate is a constraint as a walk reads it. It says how far it is from holding, and may give one variable its value.
type gate struct {
	// reading is the sum of the terms of a linear constraint, clause or conjunction, and for other kinds what measure
	// returns. A test holds if that lies from low to high, or outside if isNegated.
	reading, low, high int64
	// harm is 0 while the gate is content, and else about 1 for each unit that it is off.
	harm, weight, perUnit float32
	// price is 0 for a constraint of the model. A term of the cost has one, for each of its pardons.
	price   int64
	pardons int64
	// output is the result of a function, or the control of a test. The gate sets it if defines.
	output model.Var
	level  int32 // above that of each gate whose output it reads
	place  int32 // among the harmed, while it is one
	role   role

	defines, isNegated, isMeasured, isDirty bool
	// wantsFalse says which truth of a priced test is the cheaper.
	wantsFalse bool
}

type role uint8

const (
	always   role = iota // a test that has to hold
	iff                  // a test whose truth is the output
	implied              // a test that has to hold if the output is true
	function             // the output is the reading
)

// distance says how far a test is from having a truth.
func (g *gate) distance(truth bool) int64 {
	outside := max(g.low-g.reading, g.reading-g.high, 0)
	switch {
	case truth != g.isNegated:
		return outside
	case outside > 0:
		return 0
	}
	return 1 + min(g.reading-g.low, g.high-g.reading)
}

// outputAt is what a gate would like its output to be at some reading.
func (g *gate) outputAt(reading int64) int64 {
	switch {
	case g.role == function:
		return reading
	case (reading >= g.low && reading <= g.high) != g.isNegated:
		return 1
	}
	return 0
}

// leastHarm keeps a sum with large coefficients from seeming content when it is a little off.
const leastHarm = 0.5

func (g *gate) harmOf(distance int64) float32 {
	if distance <= 0 {
		return 0
	}
	return max(float32(distance)*g.perUnit, leastHarm)
}

// unpardoned is the harm of a priced gate that has some pardons. One is enough for a test, however far that is off.
func (g *gate) unpardoned(pardons int64) float32 {
	switch {
	case g.role == always:
		return g.harmOf(g.distance(true) - pardons)
	case pardons > 0:
		return 0
	}
	return g.harmOf(g.distance(!g.wantsFalse))
}

// undefined is the reading of a function that has no value. It lies outside every domain, and beyond every product.
const undefined = 2 * largest * largest

// measure returns the value of a function, or for a test 0 if it holds.
func (n *network) measure(c *model.Constraint) int64 {
	first := n.values[c.Vars[0]]
	switch c.Kind {
	case model.Member:
		for i := 0; i < len(c.Ints) && c.Ints[i] <= first; i += 2 {
			if first <= c.Ints[i+1] {
				return 0
			}
		}
		return 1
	case model.AllDifferent:
		return n.countRepeats(c.Vars)
	case model.Abs:
		return max(first, -first)
	case model.Minimum, model.Maximum:
		extremum := n.values[c.Vars[1]]
		for _, x := range c.Vars[2:] {
			if n.values[x] < extremum == (c.Kind == model.Minimum) {
				extremum = n.values[x]
			}
		}
		return extremum
	case model.Lookup:
		if index := first - c.Const; index >= 0 && index < int64(len(c.Ints)) {
			return min(max(c.Ints[index], -2*largest), 2*largest)
		}
	case model.Element:
		if index := first - c.Const; index >= 0 && index < int64(len(c.Vars)-2) {
			return n.values[c.Vars[2+index]]
		}
	case model.Times:
		return first * n.values[c.Vars[1]]
	case model.Div:
		if divisor := n.values[c.Vars[1]]; divisor != 0 {
			return first / divisor
		}
	case model.Mod:
		if divisor := n.values[c.Vars[1]]; divisor != 0 {
			return first % divisor
		}
	}
	return undefined
}

func (n *network) countRepeats(vars []model.Var) (repeats int64) {
	clear(n.seen)
	for _, x := range vars {
		n.seen[n.values[x]] = struct{}{}
	}
	n.work += int64(2 * len(vars))
	return int64(len(vars) - len(n.seen))
}
