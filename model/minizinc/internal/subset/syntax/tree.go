// Package syntax parses the subset of MiniZinc that the built-in reader takes. It knows nothing of types
// or values.
//
// Parsing stops at the first problem. That is an [*Unsupported] wherever the text might be valid in some
// release of MiniZinc, and a [*model.Error] only where it cannot be. No tree is deeper than limit.Nesting.
package syntax

// Kind says what an expression is, and so which of its fields are used.
type Kind uint8

// The kinds of expression.
const (
	Number        Kind = iota // Value
	Boolean                   // Value, 0 or 1
	String                    // Text, without quotes and escapes
	Name                      // Text
	Unary                     // Text Args[0]
	Binary                    // Args[0] Text Args[1]
	Chain                     // Args joined by Text, one of + /\ \/ ++; a - b is held as a + (-b)
	Call                      // Text(Args); a generator call has one argument, a Comprehension
	Index                     // Args[0][Args[1:]]
	If                        // if Args[0] then Args[1] else Args[2] endif, where Args[2] may be missing
	List                      // [Args], or [Numbers] if all are plain numbers
	Matrix                    // a List laid out in Value rows
	Comprehension             // [Args[0] | Generators]
	Set                       // the set of the elements of Args[0], a List or a Comprehension
	Annotated                 // Args[0] :: Args[1] :: ...
	Float                     // Text; only as the base of restart_geometric
)

// Expr is an expression.
type Expr struct {
	Span
	Kind       Kind
	height     int32
	Value      int64
	Text       string
	Args       []*Expr
	Numbers    []int64
	Generators []Generator
}

// Generator is "Names in Source where Where". Where may be nil.
type Generator struct {
	Names         []*Expr
	Source, Where *Expr
}

// Type is the part of a declaration before the colon.
type Type struct {
	Indexes []*Expr // one for each dimension of an array; nil stands for "int"
	IsVar   bool
	IsSet   bool
	IsBool  bool
	Domain  *Expr // nil for plain int and bool
}

// Declaration is a parameter, a variable or an enum.
type Declaration struct {
	Span
	Name        *Expr
	IsEnum      bool
	Type        Type
	Annotations []*Expr
	Value       *Expr // nil if the item gives none
	After       int   // how many constraint items come before it
}

// Assignment is "Name = Value".
type Assignment struct {
	Span
	Name, Value *Expr
	After       int // how many constraint items come before it
}

// Constraint is a constraint item. Its tree is parsed again on request rather than kept, because the trees
// of a generated model with millions of items would not fit in memory.
type Constraint struct {
	Span
	Name string
	// MayExpand is false for an item without calls, loops and computed indexes, whose text shows its size.
	MayExpand bool
	body      cursor
}

// Solve is the solve item.
type Solve struct {
	Span
	Annotations []*Expr
	Goal        string // "satisfy", "minimize" or "maximize"
	Objective   *Expr
}

// Items holds the items of one file. Output items are left out.
type Items struct {
	Includes     []*Expr
	Declarations []*Declaration
	Assignments  []Assignment
	Constraints  []Constraint
	Solve        *Solve // nil if there is none
}
