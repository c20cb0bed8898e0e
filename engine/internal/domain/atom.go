package domain

// Relation is how an atom compares a variable with a value.
type Relation uint8

// The relations. Opposite relies on their coming in pairs.
const (
	Equal Relation = iota
	NotEqual
	AtMost
	AtLeast
)

// Atom is a statement about one variable. Decisions, reasons and nogoods are all made of atoms.
type Atom struct {
	Var      Var
	Relation Relation
	Value    int64
}

// Opposite returns the atom that allows exactly the other values.
func (a Atom) Opposite() Atom {
	return Atom{a.Var, a.Relation ^ 1, a.Value + [...]int64{AtMost: 1, AtLeast: -1}[a.Relation&3]}
}

// Allows reports whether the atom holds when its variable has the value.
func (a Atom) Allows(value int64) bool {
	switch a.Relation {
	case Equal:
		return value == a.Value
	case NotEqual:
		return value != a.Value
	case AtMost:
		return value <= a.Value
	}
	return value >= a.Value
}

// Implies reports whether b, an atom on the same variable, holds whenever a does.
func (a Atom) Implies(b Atom) bool {
	switch {
	case a.Relation == Equal:
		return b.Allows(a.Value)
	case a.Relation == b.Relation && a.Relation != NotEqual:
		return b.Allows(a.Value)
	case b.Relation == NotEqual:
		return !a.Allows(b.Value)
	}
	return false
}

// Impose removes the values that an atom does not allow.
func (s *Store) Impose(a Atom) bool {
	switch a.Relation {
	case Equal:
		return s.Fix(a.Var, a.Value)
	case NotEqual:
		return s.Remove(a.Var, a.Value)
	case AtMost:
		return s.AtMost(a.Var, a.Value)
	}
	return s.AtLeast(a.Var, a.Value)
}

// Holds reports whether an atom allows every value that is left.
func (s *Store) Holds(a Atom) bool {
	bounds := s.bounds[a.Var]
	switch a.Relation {
	case Equal:
		return bounds.Min == a.Value && bounds.Max == a.Value
	case NotEqual:
		return !s.Contains(a.Var, a.Value)
	case AtMost:
		return bounds.Max <= a.Value
	}
	return bounds.Min >= a.Value
}

// Condense shortens, in place, a list of atoms that hold. The result holds too, and implies them: all that is said of
// one bound of a variable becomes that bound.
func (s *Store) Condense(atoms []Atom) []Atom {
	kept, isKept := atoms[:0], map[Atom]bool{}
	for _, a := range atoms {
		switch bounds := s.bounds[a.Var]; {
		case a.Relation == AtLeast || a.Relation == NotEqual && a.Value < bounds.Min:
			a.Relation, a.Value = AtLeast, bounds.Min
		case a.Relation == AtMost || a.Relation == NotEqual && a.Value > bounds.Max:
			a.Relation, a.Value = AtMost, bounds.Max
		}
		if !isKept[a] {
			isKept[a], kept = true, append(kept, a)
		}
	}
	return kept
}
