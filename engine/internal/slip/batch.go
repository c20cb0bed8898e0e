package slip

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fdtui/engine/internal/diagnose"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
	"fdtui/engine/internal/slip/source"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// A batch tries many edits in one compilation. A new variable says which of them is made, and each edited expression
// stands beside the author's under that condition. This only screens the edits: the compiler treats a constraint
// differently under a condition, so each that passes is compiled once more by itself.
type batch struct {
	members []*candidate // the selector's value k stands for members[k-1]
	frames  map[*source.Node][]int
	// lines says, for each file, what each line of its new text belongs to.
	lines map[string][]owner
}

const selector = "fdtui_edit"

// owner is the copy of a frame in which one edit is made, or with a nil candidate the frame as it was written.
type owner struct {
	frame     *source.Node
	candidate *candidate
}

// frameOf returns the least expression around an edit that can depend on the selector, or nil if there is none.
func frameOf(c *candidate) *source.Node {
	n := c.node
	// Another connective, or other brackets, may group a whole run of operators differently.
	if level := n.Level(); level != source.NoOperator && level <= source.Conjunction {
		for n.Parent.Kind == source.Binary {
			n = n.Parent
		}
	}
	for ; n.Parent != nil; n = n.Parent {
		if isFormula(n) || isVariableValue(n) {
			return n
		}
	}
	return nil
}

// isFormula reports whether a node is a condition that may as well depend on variables.
func isFormula(n *source.Node) bool {
	parent := n.Parent
	switch level := parent.Level(); {
	case n.Kind == source.Comprehension:
		return false
	case parent.Kind == source.Constraint:
		return parent.Parent == nil || parent.Parent.HasVariables()
	case parent.Kind == source.Declaration:
		return isRequiredByParent(n)
	case parent.Kind == source.Comprehension:
		return n == parent.Last() && parent.Parent.Is(source.Call, "forall", "exists") && isFormula(parent.Parent)
	case level != source.NoOperator && level <= source.Conjunction, parent.Kind == source.Brackets, parent.Is(source.Unary, "not"),
		parent.Kind == source.If && isBranch(n),
		n == parent.Last() && (parent.Kind == source.Let || parent.Is(source.Loop, "forall", "exists")):
		return isFormula(parent)
	}
	return false
}

// isVariableValue reports whether a node is what an integer variable, or a function's result, is defined to be.
func isVariableValue(n *source.Node) bool {
	s := subjectOf(n.Parent)
	return n.Parent.Kind == source.Declaration && n == s.Value && s.IsVar && s.IsNumber()
}

func newBatch(members []*candidate) *batch {
	b := &batch{members: members, frames: map[*source.Node][]int{}, lines: map[string][]owner{}}
	for i, c := range members {
		b.frames[frameOf(c)] = append(b.frames[frameOf(c)], i+1)
	}
	return b
}

// edits returns the batch as an edit of each file's whole text.
func (b *batch) edits(program *source.Program) (edits []minizinc.Edit) {
	for i, file := range program.Files {
		w := &batchWriter{batch: b, file: file, owners: []owner{{}}}
		for frame := range b.frames {
			if frame.File == file {
				w.pending = append(w.pending, frame)
			}
		}
		slices.SortFunc(w.pending, func(a, b *source.Node) int { return cmp.Or(a.Start-b.Start, b.End-a.End) })
		if i == 0 {
			w.write(owner{}, fmt.Sprintf("var 0..%d: %s :: add_to_output; ", len(b.members), selector))
		}
		w.copy(owner{}, 0, len(file.Text))
		b.lines[file.Name] = w.owners
		edits = append(edits, minizinc.Edit{File: file.Name, Line: 1, Column: 1, From: file.Text, To: w.text.String()})
	}
	return edits
}

type batchWriter struct {
	*batch
	file    *source.File
	pending []*source.Node // the frames that are yet to be written, in order
	text    strings.Builder
	owners  []owner // by line
}

func (w *batchWriter) write(by owner, text string) {
	w.text.WriteString(text)
	for range strings.Count(text, "\n") {
		w.owners = append(w.owners, by)
	}
}

// copy writes a stretch of the file, with the frames in it.
func (w *batchWriter) copy(by owner, start, end int) {
	for len(w.pending) > 0 && w.pending[0].Start < end {
		frame := w.pending[0]
		w.pending = w.pending[1:]
		w.write(by, w.file.Text[start:frame.Start])
		w.writeFrame(frame)
		w.write(by, "\n")
		start = frame.End
	}
	w.write(by, w.file.Text[start:end])
}

// writeFrame puts the author's text first, so that a fault which that has under a condition is told first.
func (w *batchWriter) writeFrame(frame *source.Node) {
	numbers, original := w.frames[frame], owner{frame: frame}
	set := strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers), "[]"), " ", ",")
	// Under the value 0 every frame is true, which keeps the compiler from finding that no value is left.
	opening, edited, closing := "\n((%s in {0,%s} \\/ (", "\n/\\ (%s != %d \\/ (%s))", "))"
	if !isFormula(frame) {
		opening, edited, closing = "\nif not (%s in {%s}) then (", "\nelseif %s = %d then (%s)", ")"
	}
	w.write(original, fmt.Sprintf(opening, selector, set))
	w.copy(original, frame.Start, frame.End)
	w.write(original, closing)
	for _, number := range numbers {
		c := w.members[number-1]
		w.write(owner{frame, c}, fmt.Sprintf(edited, selector, number, c.within(frame.Start, frame.End)))
	}
	if isFormula(frame) {
		w.write(original, ")")
	} else {
		w.write(original, " else 0 endif")
	}
}

// blamed returns the owner of the line at which the compiler stopped.
func (b *batch) blamed(err error) owner {
	if fault, ok := errors.AsType[*model.Error](err); ok {
		if lines, line := b.lines[fault.Position.File], fault.Position.Line; line >= 1 && line <= len(lines) {
			return lines[line-1]
		}
	}
	return owner{}
}

// The efforts of a screening. A batch's model is larger than the author's, and takes some work just to assign.
const (
	screeningEffort     diagnose.Effort = 100_000
	screeningEffortEach diagnose.Effort = 10 // for each variable and constraint
	batchEffort         diagnose.Effort = 6_000_000
)

// screen returns the stage of each member once the batch's model has been searched, and the work that this took.
func (b *batch) screen(ctx context.Context, m *model.Model) (stages []stage, work diagnose.Effort) {
	stages = slices.Repeat([]stage{undecided}, len(b.members))
	which, isFound := m.FindVar(selector)
	if !isFound {
		return stages, 0
	}
	s, err := learn.New(m, learn.Options{Options: search.Options{Free: true, AnySolution: true}, Scheduler: "auto"})
	if err != nil {
		return stages, 0
	}
	effort := screeningEffort + screeningEffortEach*sizeOf(m)
	for ; slices.Contains(stages, undecided) && effort < batchEffort; effort *= 4 {
		for i := range stages {
			if stages[i] != undecided || s.Core().Work() > batchEffort || ctx.Err() != nil {
				continue
			}
			s.Resume(search.Assuming(domain.Atom{Var: which, Value: int64(i + 1)}))
			switch s.Advance(effort) {
			case search.Solution:
				stages[i] = promising
			case search.Exhausted:
				stages[i] = rejected
			}
		}
	}
	return stages, s.Core().Work()
}

func sizeOf(m *model.Model) diagnose.Effort { return diagnose.Effort(m.NumVars() + m.NumConstraints()) }
