// Package rebuild makes a plain model of one whose constraints were compiled under guards, as `fdtui_require(c)`.
//
// The guards keep the compiler from using one constraint to simplify another. Here each guard's boolean is taken to
// be true for its own instance only, and what that forces is posted plainly: the reified `b <-> x < y` with b forced
// becomes `x < y` again, and a global is whole again. The result has the solutions of the author's model,
// and without the constraints of some items it has those of the model without these items.
package rebuild

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"fdtui/model"
)

// Author ties a recording to the source. Its variables are those of Base.
type Author struct {
	Base         *model.Model // what the parser built beside the recording: variables and plan
	Items        []Item       // the last is for whatever has no place
	Declarations []model.Declaration
	Outputs      []model.Declaration // kept, but not declared
	Calls        []Call
	Locate       func(path string) Place
	// LocalName returns the name of the variable of a let that a path leads to, if it leads to one.
	LocalName func(path string) string
	// Mentions reports whether the author wrote a name at a place.
	Mentions func(place Place, name string) bool
}

// Item is an item of the author's. One that is no constraint becomes a source only if something comes of it.
type Item struct {
	Source       model.Source
	IsConstraint bool
	Declares     string // the name, if it is a declaration or an assignment
}

// Place is a part of an item.
type Place struct {
	Item         int
	Part         int // which of its conjuncts
	Guarded      bool
	Line, Column int
	Indices      string
	Strength     model.Strength // as annotated there; the compiler drops this from what it reifies
	Instance     Instance
}

// Instance is the conjunct that a place lies in, as model.Instance has it. The zero value stands for the whole item.
type Instance struct {
	Position, Body model.Position
	Turn           string
}

// isWithin reports whether a place is in the same conjunct as another, and in the same turn of its loops.
func (p Place) isWithin(outer Place) bool {
	rest, hasPrefix := strings.CutPrefix(p.Indices, outer.Indices)
	isSameTurn := hasPrefix && (rest == "" || outer.Indices == "" || rest[0] == ',')
	return p.Item == outer.Item && p.Part == outer.Part && isSameTurn
}

// ReifiedError says that some globals are conditional even without guards, and so must be decomposed.
type ReifiedError struct{ Kinds []model.Kind }

func (*ReifiedError) Error() string { return "a global constraint is used under a condition" }

// node is a constraint on its way into the model.
type node struct {
	model.Constraint
	place   Place
	guard   int  // the number of the one that requires it, counted from 1
	helper  bool // it is in a guarded conjunct but holds regardless, as the body of a total function does
	dropped bool
}

// variable is what is known of a variable of the base.
type variable struct {
	hidden     bool // introduced, and neither named nor searched on
	isFixed    bool
	unfolding  bool // its definition is being posted in its place
	value      int64
	alias      model.Var // itself, or the variable that takes its place
	definition *node
	uses       int
}

type rebuilder struct {
	Author
	recorded  []recordedVariable
	variables []variable
	roots     []*node           // the constraints that define nothing
	asserted  map[assertion]int // by which guard, last
	mostRoots int               // beyond which the instances of an item share what they force
	shared    bool              // every item has its own helpers, so what an item forces may simplify them
}

// Build adds variables, constraints, declarations and plan to b, and returns the outputs in its variables.
// It uses up the recording.
func (recording *Recording) Build(ctx context.Context, b *model.Builder, author Author) ([]model.Declaration, error) {
	r := &rebuilder{Author: author, asserted: map[assertion]int{}, mostRoots: 4*len(recording.constraints) + 10000}
	r.recorded = make([]recordedVariable, author.Base.NumVars())
	copy(r.recorded, recording.variables)
	r.classifyVariables()
	nodes := make([]*node, len(recording.constraints))
	for i, c := range recording.constraints {
		if i%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		nodes[i] = &node{Constraint: c.Constraint, place: r.Locate(c.path)}
		nodes[i].Strength = cmp.Or(nodes[i].place.Strength, c.Strength)
		if c.isGuard {
			nodes[i].guard = i + 1
		}
	}
	r.mergeCopies(nodes)
	nodes = slices.DeleteFunc(nodes, func(n *node) bool { return n.dropped })
	r.findDefinitions(nodes)
	r.restoreTotals(nodes)
	r.assertRoots(nodes)
	r.shareHelpers()
	r.simplifyHelpers()
	r.dropUnused(nodes)
	r.fuseEqualities()
	kept := r.inOrder()
	var stuck []model.Kind
	for _, n := range kept {
		if n.Reify != model.Always && n.Kind > model.And && !slices.Contains(stuck, n.Kind) {
			stuck = append(stuck, n.Kind)
		}
	}
	if stuck != nil {
		return nil, &ReifiedError{stuck}
	}
	return r.emit(b, kept), nil
}

// visible yields the variables that matter apart from any constraint.
func (r *rebuilder) visible(yield func(model.Var) bool) {
	plan := r.Base.Plan()
	groups := [][]model.Var{plan.Relax.Vars}
	for _, start := range plan.WarmStart {
		groups = append(groups, []model.Var{start.Var})
	}
	for _, d := range slices.Concat(r.Declarations, r.Outputs) {
		groups = append(groups, d.Vars)
	}
	for _, phase := range plan.Phases {
		groups = append(groups, phase.Vars)
	}
	if plan.Goal != model.Satisfy {
		groups = append(groups, []model.Var{plan.Objective})
	}
	for _, v := range slices.Concat(groups...) {
		if !yield(v) {
			return
		}
	}
}

func (r *rebuilder) classifyVariables() {
	r.variables = make([]variable, len(r.recorded))
	for v := range r.variables {
		r.variables[v] = variable{hidden: r.recorded[v].introduced, alias: model.Var(v)}
	}
	for v := range r.visible {
		r.variables[v].hidden = false
	}
	for v := range r.variables {
		known, bounds := &r.variables[v], r.Base.Bounds(model.Var(v))
		if bounds.Min == bounds.Max && (known.hidden || r.Base.IsConstant(model.Var(v))) {
			known.isFixed, known.value = true, bounds.Min
		} else if r.recorded[v].isNever() {
			known.isFixed = true
		}
	}
}

// inputs is Operands without the variable that the constraint defines.
func (n *node) inputs(yield func(model.Var) bool) {
	for v := range n.Operands() {
		if (!n.Defines || v != n.Defined) && !yield(v) {
			return
		}
	}
}
