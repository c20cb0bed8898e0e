// Package source parses the whole of MiniZinc loosely, into trees that know where each part stands in the text and
// what each name refers to. It checks nothing and evaluates nothing. An item that it cannot parse is left out, so what
// is done with its trees has to be put to a compiler.
package source

import (
	"iter"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"fdtui/model"
)

// Kind says what a node is, and so what its Text and its Args hold.
type Kind uint8

// The kinds of node.
const (
	Name          Kind = iota // Text
	Number                    // Text, an integer in decimal
	Literal                   // Text: true, false, a string, a float, and the like
	Unary                     // Text Args[0]
	Binary                    // Args[0] Text Args[1]
	Brackets                  // (Args[0])
	Call                      // Text(Args)
	Loop                      // Text(generators)(body); the generators come first in Args, and the body last
	Comprehension             // [body | generators], with Args as in a Loop; Text is the bracket
	Generator                 // Declared in Args[0] where Args[1]; the condition may be missing
	Index                     // Args[0][Args[1:]]
	List                      // an array, a matrix, a set, a tuple or a field of one; Text is the bracket
	If                        // conditions and their branches in turn, and then perhaps the last branch
	Let                       // declarations and constraints, and the body last
	Declaration               // of Declared[0]; Args holds its index sets, domain, parameters and value
	Assignment                // Text = Args[0]
	Constraint                // Args[0]
	Solve                     // Args holds the objective, if there is one
)

// Node is an expression or an item. It takes up File.Text[Start:End].
type Node struct {
	Kind       Kind
	File       *File
	Start, End int
	Text       string
	At         int // where Text begins
	Args       []*Node
	Parent     *Node
	// Symbol is what a name, a call or an assignment refers to. It is nil for what the library declares.
	Symbol   *Symbol
	Declared []*Symbol
	// Columns is the length of the rows of a matrix.
	Columns int
}

// File is a text with its items.
type File struct {
	Name, Text string
	Items      []*Node
	Tokens     []Token
	Comments   []Token
	lineStarts []int
}

// Position turns a stretch of the text into lines and columns.
func (f *File) Position(start, end int) model.Position {
	at := model.Position{File: f.Name}
	at.Line, at.Column = f.place(start)
	at.EndLine, at.EndColumn = f.place(max(start, end-1))
	return at
}

func (f *File) place(offset int) (line, column int) {
	line = sort.SearchInts(f.lineStarts, offset+1)
	return line, 1 + utf8.RuneCountInString(f.Text[f.lineStarts[line-1]:offset])
}

// Offset is the inverse of Position, for a place that is in the text.
func (f *File) Offset(line, column int) int {
	offset := f.lineStarts[min(max(line, 1), len(f.lineStarts))-1]
	for ; column > 1 && offset < len(f.Text) && f.Text[offset] != '\n'; column-- {
		_, size := utf8.DecodeRuneInString(f.Text[offset:])
		offset += size
	}
	return offset
}

// Code returns a stretch of the text with a space for each comment.
func (f *File) Code(start, end int) string {
	var code strings.Builder
	for _, comment := range f.Comments {
		if start <= comment.At && comment.At < end {
			code.WriteString(f.Text[start:comment.At] + " ")
			start = min(end, comment.End())
		}
	}
	return code.String() + f.Text[start:end]
}

// Position says where a node stands.
func (n *Node) Position() model.Position { return n.File.Position(n.Start, n.End) }

// String returns the node as it is written.
func (n *Node) String() string { return n.File.Text[n.Start:n.End] }

// Compact returns the node without its spaces, for comparing.
func (n *Node) Compact() string { return strings.Join(strings.Fields(n.String()), "") }

// Is reports whether a node, which may be nil, is of a kind and has one of some texts, if any are given.
func (n *Node) Is(kind Kind, texts ...string) bool {
	return n != nil && n.Kind == kind && (len(texts) == 0 || slices.Contains(texts, n.Text))
}

// Last returns the last part of a node, which is the body of a loop or a let.
func (n *Node) Last() *Node { return n.Args[len(n.Args)-1] }

// Place returns the index of a node among the parts of its parent.
func (n *Node) Place() int {
	place, _ := slices.BinarySearchFunc(n.Parent.Args, n.Start, func(arg *Node, start int) int { return arg.Start - start })
	if place < len(n.Parent.Args) && n.Parent.Args[place] == n {
		return place
	}
	return slices.Index(n.Parent.Args, n)
}

// Bare returns a node without the brackets around it.
func (n *Node) Bare() *Node {
	for n.Kind == Brackets {
		n = n.Args[0]
	}
	return n
}

// Item returns the item that a node is part of.
func (n *Node) Item() *Node {
	for n.Parent != nil {
		n = n.Parent
	}
	return n
}

// Holds reports whether another node is a part of this one, or is this one.
func (n *Node) Holds(other *Node) bool {
	return n != nil && n.File == other.File && n.Start <= other.Start && other.End <= n.End
}

// All yields a node and all its parts, each before its own parts.
func (n *Node) All() iter.Seq[*Node] { return func(yield func(*Node) bool) { n.visit(yield) } }

func (n *Node) visit(yield func(*Node) bool) bool {
	return yield(n) && !slices.ContainsFunc(n.Args, func(arg *Node) bool { return !arg.visit(yield) })
}

// Mentions reports whether a symbol is used in a node.
func (n *Node) Mentions(s *Symbol) bool {
	return slices.ContainsFunc(s.Uses, n.Holds)
}

// Operands returns what a run of one operator joins, such as the conjuncts of a conjunction.
func (n *Node) Operands(operator string) (operands []*Node) {
	for ; n.Is(Binary, operator); n = n.Args[0] {
		operands = append(operands, n.Args[1])
	}
	operands = append(operands, n)
	slices.Reverse(operands)
	return operands
}

// At returns the innermost node that holds a position, or nil. A position without an end is taken as a point.
func (f *File) At(at model.Position) *Node {
	start := f.Offset(at.Line, at.Column)
	end := start + 1
	if at.EndLine > 0 {
		end = f.Offset(at.EndLine, at.EndColumn) + 1
	}
	var found *Node
	for nodes := f.Items; ; nodes = found.Args {
		i := slices.IndexFunc(nodes, func(n *Node) bool { return n.Start <= start && end <= n.End })
		if i < 0 {
			return found
		}
		found = nodes[i]
	}
}
