package slip

import (
	"slices"

	"fdtui/engine/internal/diagnose"
	"fdtui/engine/internal/slip/source"
	"fdtui/model"
)

// rule is a conjunct of the model in all its turns, tied to its text.
type rule struct {
	model.Instance // without indices
	instances      diagnose.Instances
	// conjunct is nil if the rule has no known place, and body unless it lies in a predicate that is called there.
	conjunct, body *source.Node
	// reached holds the names on which the rule depends.
	reached map[*source.Symbol]bool
	size    int // in flat constraints
}

// rulesOf groups instances by conjunct.
func rulesOf(program *source.Program, m *model.Model, instances diagnose.Instances) (rules []*rule) {
	byConjunct, byInstance := map[model.Instance]*rule{}, make([]*rule, m.NumInstances())
	for _, id := range instances {
		key := m.Instance(id)
		if key.Indices = ""; byConjunct[key] == nil {
			byConjunct[key] = newRule(program, m, key)
			rules = append(rules, byConjunct[key])
		}
		byInstance[id], byConjunct[key].instances = byConjunct[key], append(byConjunct[key].instances, id)
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		if r := byInstance[m.InstanceOf(id)]; r != nil {
			r.size++
		}
	}
	return rules
}

func newRule(program *source.Program, m *model.Model, key model.Instance) *rule {
	r := &rule{Instance: key, reached: map[*source.Symbol]bool{}}
	if r.conjunct = conjunctAt(program, key.Position); r.conjunct == nil {
		r.conjunct = conjunctAt(program, m.Source(key.Source).Position)
	}
	if r.body = conjunctAt(program, key.Body); r.conjunct == nil {
		return r
	}
	for _, s := range r.conjunct.Declared {
		r.reached[s] = true
	}
	r.conjunct.Reach(r.reached)
	for n := r.conjunct; n.Parent != nil; n = n.Parent {
		// What the loops, lets and conditions around a conjunct use bears on it too.
		if !n.Parent.Is(source.Binary, `/\`) {
			for _, before := range n.Parent.Args[:n.Place()] {
				before.Reach(r.reached)
			}
		}
	}
	return r
}

func nodeAt(program *source.Program, at model.Position) *source.Node {
	if file := program.File(at.File); file != nil && at.Line > 0 {
		return file.At(at)
	}
	return nil
}

func conjunctAt(program *source.Program, at model.Position) *source.Node {
	if n := nodeAt(program, at); n != nil {
		return conjunctOf(n)
	}
	return nil
}

// conjunctOf returns the least part of an item that holds a node, and has to be true by itself. In an item that is no
// constraint or predicate, that is the item.
func conjunctOf(n *source.Node) *source.Node {
	conjunct := n
	for ; n.Parent != nil; n = n.Parent {
		if !isRequiredByParent(n) {
			conjunct = n.Parent
		}
	}
	if conjunct.Kind == source.Constraint {
		return conjunct.Args[0]
	}
	return conjunct
}

// isRequiredByParent reports whether a node has to be true if its parent has, in each turn or under a fixed condition.
func isRequiredByParent(n *source.Node) bool {
	switch parent := n.Parent; {
	case parent.Kind == source.Constraint || parent.Kind == source.Brackets || parent.Is(source.Binary, `/\`):
		return true
	case parent.Kind == source.If:
		return isBranch(n) && !parent.Args[0].HasVariables()
	case n != parent.Last():
		return false
	case parent.Kind == source.Declaration:
		return isPredicate(parent.Declared[0]) && n == parent.Declared[0].Value
	case parent.Kind == source.Comprehension:
		return parent.Parent.Is(source.Call, "forall")
	default:
		return parent.Kind == source.Let || parent.Text == "forall" && (parent.Kind == source.Loop || n.Kind == source.Comprehension)
	}
}

func isPredicate(s *source.Symbol) bool {
	return s.Role == source.Function && s.Shape == source.Shape{Base: source.Bool, IsVar: true}
}

func overlap(a, b *source.Node) bool { return a.Holds(b) || b.Holds(a) }

// subjectOf returns what an item declares or assigns, or nil.
func subjectOf(item *source.Node) *source.Symbol {
	if item.Kind == source.Declaration {
		return item.Declared[0]
	}
	return item.Symbol
}

// dependsOn reports whether an edit of a conjunct, or of a declaration, may change the rule.
func (r *rule) dependsOn(conjunct *source.Node) bool {
	item := conjunct.Item()
	switch s := subjectOf(item); {
	case r.conjunct == nil || overlap(r.conjunct, conjunct):
		return true
	case s == nil || !r.reached[s]:
		return false
	case item.Holds(r.narrowest()):
		return overlap(r.body, conjunct)
	}
	return true
}

// narrowest returns the text that states the rule.
func (r *rule) narrowest() *source.Node {
	if r.body != nil {
		return r.body
	}
	return r.conjunct
}

// dependents returns the numbers of the rules that an edit of a conjunct may change.
func dependents(rules []*rule, conjunct *source.Node) (numbers []int) {
	for ; conjunct != nil; conjunct = conjunct.Parent {
		numbers = nil
		for number, r := range rules {
			if r.dependsOn(conjunct) {
				numbers = append(numbers, number)
			}
		}
		// A compiler may give what comes of one conjunct the place of its neighbour.
		if slices.ContainsFunc(numbers, func(number int) bool { return rules[number].conjunct != nil }) {
			break
		}
	}
	return numbers
}
