package model

// InstanceID identifies an instance. Those of a model mean the same in a model that extends it.
type InstanceID int32

// Instance is the least piece of a source constraint that has to hold by itself: one conjunct, in one turn of the
// loops around it.
type Instance struct {
	Source SourceID
	// Position is the conjunct in the source constraint. Its end may be unknown.
	Position Position
	// Body is the conjunct in a predicate that is called there. Its Line is 0 if there is none.
	Body    Position
	Indices string // the loop variables, as in "i=3, j=1"
	Role    Role
}

// Role says what kind of statement an instance is.
type Role uint8

// The roles.
const (
	Rule     Role = iota // a part of a constraint item
	Given                // a value that the data gives to a variable, whose name Indices holds
	Declared             // a part of a declaration, or of the objective
)

// conjunct is what the turns of an instance have in common.
type conjunct struct {
	source         SourceID
	position, body storedPosition
	role           Role
}

type storedPosition struct{ file, line, column, endLine, endColumn int32 }

func (b *Builder) storePosition(at Position) storedPosition {
	if at.Line == 0 {
		return storedPosition{}
	}
	return storedPosition{b.fileNumber(at.File), int32(at.Line), int32(at.Column), int32(at.EndLine), int32(at.EndColumn)}
}

func (m *Model) position(at storedPosition) Position {
	if at.line == 0 {
		return Position{}
	}
	return Position{m.files[at.file].name, int(at.line), int(at.column), int(at.endLine), int(at.endColumn)}
}

// WithinInstance follows Within, and gives the fields of the instance that the constraints belong to. Without it, each
// origin is an instance. Helpers only give a meaning to introduced variables that have no one definition.
func (b *Builder) WithinInstance(at, body Position, indices string, role Role, areHelpers bool) {
	origin := &b.m.origins[b.origin]
	key := conjunct{origin.source, b.storePosition(at), b.storePosition(body), role}
	number, known := b.conjuncts[key]
	if !known {
		b.m.conjuncts = append(b.m.conjuncts, key)
		number = int32(len(b.m.conjuncts))
		b.conjuncts[key] = number
	}
	origin.conjunct, origin.isHelper = number, areHelpers
	if string(b.m.labelArena[origin.turn.start:origin.turn.end]) != indices {
		origin.turn = b.storeLabel(indices)
	}
}

// crossReferences is worked out when it is first needed.
type crossReferences struct {
	definitions []ConstraintID // by variable; negative for none
	instances   []int32        // an origin of each
	instanceOf  []InstanceID
	statements  []statements // by instance
}

type statements struct {
	first ConstraintID
	count int32
}

func (m *Model) references() *crossReferences {
	m.referencesOnce.Do(func() {
		m.findDefinitions()
		m.numberInstances()
	})
	return &m.crossReferences
}

func (m *Model) findDefinitions() {
	m.definitions = make([]ConstraintID, len(m.variables))
	for v := range m.definitions {
		m.definitions[v] = -1
	}
	for id, c := range m.constraints {
		if c.defines && m.definitions[c.defined] < 0 {
			m.definitions[c.defined] = ConstraintID(id)
		}
	}
}

func (m *Model) numberInstances() {
	type key struct {
		conjunct
		turn string
	}
	numbers := map[key]InstanceID{}
	m.instanceOf = make([]InstanceID, len(m.constraints))
	for id, origin := range m.deciders() {
		o := m.origins[origin]
		k := key{m.conjunctOf(o), m.label(o.turn)}
		number, known := numbers[k]
		if !known {
			number = InstanceID(len(m.instances))
			numbers[k], m.instances = number, append(m.instances, origin)
			m.statements = append(m.statements, statements{first: ConstraintID(id)})
		}
		m.instanceOf[id] = number
		if own := &m.statements[number]; !m.constraints[id].defines && !m.IsHelper(ConstraintID(id)) {
			if own.count == 0 {
				own.first = ConstraintID(id)
			}
			own.count++
		}
	}
}

// deciders returns for each constraint the origin that decides its instance. A definition goes with the first
// constraint of its source that uses it.
func (m *Model) deciders() []int32 {
	origins := make([]int32, len(m.constraints))
	for id, c := range m.constraints {
		origins[id] = c.origin
	}
	for id := ConstraintID(len(origins)) - 1; id >= 0; id-- {
		for v := range m.Constraint(id).Operands() {
			if definition := m.definitions[v]; definition >= 0 && m.SourceOf(definition) == m.SourceOf(id) {
				origins[definition] = origins[id]
			}
		}
	}
	return origins
}

func (m *Model) conjunctOf(o storedOrigin) conjunct {
	if o.conjunct != 0 {
		return m.conjuncts[o.conjunct-1]
	}
	return conjunct{source: o.source, position: storedPosition{file: m.sources[o.source].file, line: o.line, column: o.column}}
}

// NumInstances counts the instances. They are numbered in the order of their first constraints.
func (m *Model) NumInstances() int { return len(m.references().instances) }

// Instance returns the instance with the given identity.
func (m *Model) Instance(id InstanceID) Instance {
	o := m.origins[m.references().instances[id]]
	c := m.conjunctOf(o)
	return Instance{c.source, m.position(c.position), m.position(c.body), m.label(o.turn), c.role}
}

// InstanceOf returns the instance that a constraint belongs to.
func (m *Model) InstanceOf(id ConstraintID) InstanceID { return m.references().instanceOf[id] }

// Statements counts the constraints of an instance that are neither definitions nor helpers, and returns the first.
// If there is none, it returns the first of the others.
func (m *Model) Statements(id InstanceID) (first ConstraintID, count int) {
	own := m.references().statements[id]
	return own.first, int(own.count)
}

// IsHelper reports whether a constraint was posted as a helper. Like a definition, it serves whatever uses its
// introduced variables.
func (m *Model) IsHelper(id ConstraintID) bool { return m.origins[m.constraints[id].origin].isHelper }

// Definition returns the constraint that gives an introduced variable its meaning, if there is one.
func (m *Model) Definition(v Var) (ConstraintID, bool) {
	id := m.references().definitions[v]
	return id, id >= 0
}
