package source

import (
	"slices"
	"strings"
)

// Base is the type of a value, or of the elements of an array.
type Base uint8

// The bases. An enum counts as Int.
const (
	Unknown Base = iota
	Int
	Bool
	Set
)

// Shape is as much of a type as can be told without a compiler.
type Shape struct {
	Base       Base
	Dimensions int
	IsVar      bool
}

// Like reports whether two shapes are known, and the same but for being variables.
func (s Shape) Like(other Shape) bool {
	return s.Base != Unknown && s.Base == other.Base && s.Dimensions == other.Dimensions
}

// IsNumber reports whether the shape is that of one integer.
func (s Shape) IsNumber() bool { return s.Like(Shape{Base: Int}) }

func (s Shape) element() Shape {
	if s.Dimensions == 0 && s.Base == Set {
		return Shape{Base: Int}
	}
	return Shape{Base: s.Base, IsVar: s.IsVar}
}

// HasVariables reports whether a node's value may depend on a variable.
func (n *Node) HasVariables() bool {
	if n.Kind == Call && (strings.HasPrefix(n.Text, "index_set") || slices.Contains(reflections, n.Text)) {
		return false
	}
	return n.Kind == Name && n.Symbol != nil && n.Symbol.IsVar || slices.ContainsFunc(n.Args, (*Node).HasVariables)
}

var (
	// reflections are the functions whose values are fixed although their arguments are variables.
	reflections = strings.Fields("length lb ub lb_array ub_array dom dom_array fix is_fixed")
	numerical   = strings.Fields("sum product min max abs card length bool2int pow lb ub lb_array ub_array")
)

// ShapeOf guesses the shape of an expression.
func ShapeOf(n *Node) Shape {
	shape := shapeOf(n)
	shape.IsVar = n.HasVariables()
	return shape
}

func shapeOf(n *Node) Shape {
	switch level := n.Level(); {
	case n.Symbol != nil:
		return n.Symbol.Shape
	case n.Kind == Number || level >= Addition && level <= Power && n.Text != "intersect":
		return Shape{Base: Int}
	case n.Is(Literal, "true", "false") || n.Is(Unary, "not") || level != NoOperator && level <= Membership:
		return Shape{Base: Bool}
	case level == Range || level == SetUnion || n.Text == "{" || strings.HasPrefix(n.Text, "index_set"):
		return Shape{Base: Set}
	case n.Kind == Brackets || n.Kind == Unary || n.Kind == Let || n.Kind == If || n.Kind == Binary:
		return shapeOf(n.Last())
	case n.Kind == Index:
		shape := Shape{Base: shapeOf(n.Args[0]).Base}
		for _, index := range n.Args[1:] {
			if index.Level() == Range || index.Text == ".." {
				shape.Dimensions++
			}
		}
		return shape
	case (n.Kind == Comprehension || n.Is(List, "[")) && len(n.Args) > 0:
		return Shape{Base: shapeOf(n.Last()).Base, Dimensions: 1}
	case n.Kind == Call || n.Kind == Loop:
		return shapeOfCall(n)
	}
	return Shape{}
}

// shapeOfCall knows the commonest functions of the library.
func shapeOfCall(n *Node) Shape {
	switch {
	case n.Text == "forall" || n.Text == "exists":
		return Shape{Base: Bool}
	case slices.Contains(numerical, n.Text) || n.Text == "count" && len(n.Args) < 3:
		return Shape{Base: Int}
	}
	return Shape{}
}
