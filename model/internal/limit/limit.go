// Package limit holds the sizes past which a reader refuses its input. They lie well above real use, and
// exist so that a mistake such as n = 1000000000 gets a message instead of all the memory.
package limit

const (
	// FileBytes bounds the size of one file.
	FileBytes = 1 << 30
	// Nesting bounds the depth of an expression.
	Nesting = 1000
	// Variables bounds the variables of a model, introduced ones included.
	Variables = 20_000_000
	// Constraints bounds the constraints of a model.
	Constraints = 20_000_000
	// Expansion bounds the steps that the loops of a model take in all.
	Expansion = 200_000_000
	// Terms bounds the terms written out in one MiniZinc constraint and in all declarations before it.
	// Arrays of plain numbers do not count.
	Terms = 10_000_000
)
