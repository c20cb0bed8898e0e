package source

import (
	"iter"
	"slices"
)

// Role says what declares a symbol.
type Role uint8

// The roles.
const (
	Global Role = iota
	Function
	Parameter
	Local
	LoopVariable
	Member // of an enum
)

// Symbol is something that the author named.
type Symbol struct {
	Name string
	Role Role
	Shape
	IsEnum bool
	// Declaration is a Generator for a loop variable, and the name itself for a member.
	Declaration *Node
	IndexSets   []*Node
	// Domain and Value may be nil. The value may stand in an assignment, and that of a function is its body.
	Domain, Value *Node
	Parameters    []*Symbol
	Uses          []*Node
	// Overloads holds the later functions of the same name, which a call may mean too.
	Overloads []*Symbol
}

// Program is the files of a model and its data.
type Program struct {
	Files   []*File
	Globals []*Symbol
	byName  map[string]*Symbol
}

// longestText bounds the files that are parsed. A longer one is generated, and has no slips of the hand.
const longestText = 1 << 20

// Parse reads some named texts, and finds what each name in them refers to.
func Parse(texts iter.Seq2[string, string]) *Program {
	p := &Program{byName: map[string]*Symbol{}}
	for name, text := range texts {
		if len(text) <= longestText {
			file := &File{Name: name, Text: text}
			file.parse()
			p.Files = append(p.Files, file)
		}
	}
	for item := range p.Items() {
		if item.Kind == Declaration {
			p.declare(item.Declared[0])
		}
	}
	for item := range p.Items() {
		// A sample's defaults come last, and count only for what nothing else assigns.
		if s := p.byName[item.Text]; item.Kind == Assignment && s != nil && s.Value == nil {
			item.Symbol, s.Value = s, item.Args[0]
		}
	}
	for _, s := range slices.Clone(p.Globals) {
		if s.IsEnum && s.Value.Is(List) {
			for _, name := range s.Value.Args {
				p.declare(&Symbol{Name: name.Text, Role: Member, Shape: Shape{Base: Int}, Declaration: name, Domain: s.Value})
			}
		}
	}
	for item := range p.Items() {
		p.resolve(item, nil)
	}
	return p
}

// Items yields the items of all files.
func (p *Program) Items() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for _, file := range p.Files {
			if slices.ContainsFunc(file.Items, func(item *Node) bool { return !yield(item) }) {
				return
			}
		}
	}
}

// File returns the file of a name, or nil.
func (p *Program) File(name string) *File {
	if i := slices.IndexFunc(p.Files, func(f *File) bool { return f.Name == name }); i >= 0 {
		return p.Files[i]
	}
	return nil
}

// Global returns the variable, parameter or enum of a name, or nil.
func (p *Program) Global(name string) *Symbol { return p.byName[name] }

// functionKey keeps functions apart from variables, which may have the same names.
func functionKey(name string) string { return name + "(" }

func (p *Program) declare(s *Symbol) {
	key := s.Name
	if s.Role == Function {
		key = functionKey(key)
	}
	if first := p.byName[key]; first != nil {
		first.Overloads = append(first.Overloads, s)
		return
	}
	p.byName[key], p.Globals = s, append(p.Globals, s)
}

// resolve links a node's parts to it and its names to their symbols. The innermost of the locals comes last.
func (p *Program) resolve(n *Node, locals []*Symbol) {
	switch n.Kind {
	case Name:
		n.Symbol = p.byName[n.Text]
		for _, s := range locals {
			if s.Name == n.Text {
				n.Symbol = s
			}
		}
	case Call, Loop:
		n.Symbol = p.byName[functionKey(n.Text)]
	}
	if n.Symbol != nil && n.Kind != Assignment && n.Symbol.Declaration != n {
		n.Symbol.Uses = append(n.Symbol.Uses, n)
	}
	for _, s := range n.Declared {
		s.Declaration = n
	}
	for i, part := range n.Args {
		part.Parent = n
		p.resolve(part, locals)
		if locals = append(slices.Clip(locals), part.Declared...); n.Kind == Generator && i == 0 {
			locals = append(locals, n.Declared...)
			for _, s := range n.Declared {
				if s.Shape = ShapeOf(part); n.Text == "in" {
					s.Domain, s.Shape = part, s.element()
				}
			}
		}
	}
}

// Locals returns the loop variables, parameters and let names that can be used at a node, the innermost first.
func (n *Node) Locals() (locals []*Symbol) {
	for ; n.Parent != nil; n = n.Parent {
		switch n.Parent.Kind {
		case Generator:
			if n != n.Parent.Args[0] {
				locals = append(locals, n.Parent.Declared...)
			}
		case Loop, Comprehension, Let, Declaration:
			for _, before := range slices.Backward(n.Parent.Args[:n.Place()]) {
				locals = append(locals, before.Declared...)
			}
		}
	}
	return locals
}

// Reach adds to a set the symbols that a node uses, and in turn those that their declarations and values use.
func (n *Node) Reach(reached map[*Symbol]bool) {
	for part := range n.All() {
		s := part.Symbol
		if s == nil || reached[s] {
			continue
		}
		for _, each := range append([]*Symbol{s}, s.Overloads...) {
			reached[each] = true
			if each.Declaration.Reach(reached); each.Value != nil && !each.Declaration.Holds(each.Value) {
				each.Value.Reach(reached)
			}
		}
	}
}
