// Package parts counts and optimises by AND/OR search: it branches on a variable, propagates, and works on each
// connected part of what is left alone. All live constraints are in its graph, globals included.
//
// # Keys
//
// A part that recurs is answered from a cache. Its key describes only its frontier, the nodes that have lost a
// neighbour since the root: for a variable its domain, and for a constraint what its fixed variables still mean
// to it. The other domains are left out, because only the part's own constraints can have narrowed them, and so
// they have lost no value of a solution of the part. Keys are compared in full, never by hash alone.
//
// A sum remembers the total of its fixed terms, and a clause, xor, min or max its outcome so far. all_different and
// inverse need nothing beyond the other domains. regular is unrolled into a chain, which can be cut anywhere. An element
// constraint keeps the items that its index may still pick. Any other constraint keeps all its fixed values.
//
// # The order
//
// Three orders of branching are tried on paper: the author's, a breadth-first sweep, and the reverse of a least-degree
// elimination. Each connected piece takes the one with the fewest forecast keys. Where the order cannot matter to the
// cache, dom/wdeg chooses. Where each decision propagates far down a chain, the search starts again and bisects it.
//
// # Totals
//
// A constraint that only defines a variable which nothing else reads, such as a total price, would tie all parts together
// without ruling anything out, and is left out. Running totals in an objective are unfolded into one sum. Their declared
// bounds are ignored at first, and kept in a later attempt only if the optimum breaks them.
//
// # Cost
//
// A step takes time in the frontier and in the parts that break off, and not in the part that remains. So a
// chain is walked in linear time, as a dynamic program would. Nothing recurses, and every search can be paused.
package parts

import (
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

type (
	// Var is a variable of the model.
	Var = model.Var
	// Prop is a constraint of the model.
	Prop = model.ConstraintID
)

// NoVar stands where there is no variable.
const NoVar Var = -1

// DefaultCacheBytes bounds a cache for which no other bound is given.
const DefaultCacheBytes = 256 << 20

// Problem is a model in some state.
type Problem struct {
	Model *model.Model
	Off   []Prop
	// Domain gives the values that a variable has left. It is nil if they are those declared.
	Domain func(Var) model.Set
	// CacheBytes bounds the cache. Zero means DefaultCacheBytes.
	CacheBytes int
}

// Status is why Advance returned.
type Status uint8

// The statuses.
const (
	Paused Status = iota // the budget ran out
	Done
	GaveUp // it met an overflow, or would have to try the values of a variable without bounds
)

// root is a solver of its own for a problem, at the fixpoint that every question starts from.
type root struct {
	residuals
	core       *core.Core
	declared   int // the variables of the problem's model, which come before those of unrolled automata
	cacheBytes int
	mark       domain.Mark
	settled    bool
	failed     bool
	// steps counts the work that is no run of a propagator.
	steps    int64
	branches int64
}

// Work is counted and not timed, so that the same search wins every time. A step follows one edge of the graph, and these
// say about how many steps other things take as long as.
const (
	stepsPerRun      = 4               // a run of a propagator
	stepsPerLookup   = 2 * stepsPerRun // hashing a key and looking in the cache
	stepsPerBranch   = 4 * stepsPerRun // making a decision and taking it back
	stepsPerSolution = 8 * stepsPerRun // keeping a part's solution, apart from its values
	stepsPerKeyNode  = 4               // writing a node into a key, apart from its edges
	stepsPerSorted   = 4               // sorting one node into its part
	stepsPerJoin     = 16              // adding an edge to a hashed graph
	stepsPerSurveyed = 8               // laying out a node or an edge for a survey
)

func newRoot(p Problem) (*root, error) {
	m, off, err := unrollAutomata(p.Model, p.Off)
	if err != nil {
		return nil, err
	}
	c, err := core.New(m, "fifo", off)
	if err != nil {
		return nil, err
	}
	r := &root{core: c, declared: p.Model.NumVars(), cacheBytes: p.CacheBytes}
	if r.cacheBytes == 0 {
		r.cacheBytes = DefaultCacheBytes
	}
	r.failed = c.HasFailed()
	for x := Var(0); int(x) < r.declared && p.Domain != nil && !r.failed; x++ {
		r.failed = !c.Store.KeepSet(x, p.Domain(x))
	}
	return r, nil
}

// Work counts what has been done, in runs of a propagator or their like.
func (r *root) Work() int64 { return r.core.Work() + r.steps/stepsPerRun }

// Tally counts the branches taken and the propagators run.
func (r *root) Tally() (branches, runs int64) { return r.branches, r.core.Runs }

// settle propagates until the work reaches end, and reports whether the root is at its fixpoint or has failed.
func (r *root) settle(end int64) bool {
	if r.settled || r.failed {
		return true
	}
	switch r.core.Run(end - r.Work()) {
	case core.Paused:
		return false
	case core.Failed:
		r.failed = true
		return true
	}
	r.residuals = newResiduals(r.core.Model, r.core.Store)
	for id := range Prop(r.model.NumConstraints()) {
		if !r.store.IsRetired(id) && r.isEntailed(id) {
			r.store.Retire(id)
		}
	}
	r.store.TrackFixed()
	r.mark, r.settled = r.store.Mark(), true
	return true
}

// verdict is Done, unless an overflow has made failures worthless.
func (r *root) verdict() Status {
	if r.core.Overflow.Happened {
		return GaveUp
	}
	return Done
}

func isUnbounded(bounds model.Range) bool {
	return bounds.Min == -model.Infinity || bounds.Max == model.Infinity
}
