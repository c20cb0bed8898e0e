// Package propagator turns each constraint of a model into one propagator.
//
// # The contract
//
// A propagator removes values that are in no solution of its constraint, and it must:
//   - never remove a value of a solution, and fail once all its variables are fixed to a non-solution;
//   - be monotone, never pruning less from smaller domains, so that all schedulers reach one fixpoint;
//   - watch every event after which it might prune again, and return Again unless a second run now would
//     prune nothing: its own changes do not wake it;
//   - keep state that affects its pruning, or the order of it, in cells of the store, so that going back
//     and forward repeats a run exactly;
//   - allocate nothing once it is warm, never let arithmetic wrap, and treat a bound at domain.Infinity
//     as no bound.
//
// It may assume that its unfixed variables are distinct: Post wraps one that is given a variable twice.
//
// # Reasons
//
// Explain is asked, long after, why a run made some change or failed. It gets the domains of that moment with the
// opposite of the change supposed, and has to find a contradiction in them by itself and cite the atoms that it
// rests on. It reads neither cells nor what Propagate left behind, so it is right even where it is asked the
// unexpected. If it finds none, the whole domains of the constraint are the reason.
//
// # Adding one
//
// Write a file with a post function, name it in posters, and add a row to brute.Rules.
package propagator

import (
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Var is a variable of the model.
type Var = model.Var

// Propagator narrows domains on behalf of one constraint.
type Propagator interface {
	Propagate(d *domain.Store) Status
	// Explain argues that the constraint has no solution in past domains, and reports whether it could.
	Explain(past *domain.Past) bool
}

// Status is how a run ended.
type Status uint8

// The statuses.
const (
	Fixpoint Status = iota // running again now would prune nothing
	Again                  // running again might
	Entailed               // every remaining assignment satisfies the constraint
	Failed                 // none does
)

// posters holds the post function of each kind of constraint.
var posters = [...]func(*site, model.Constraint) Propagator{
	model.LinearEq: postLinear,
	model.LinearLe: postLinear,
	model.LinearNe: postLinear,
	model.Member:   postMember,
	model.Or:       postLogic,
	model.And:      postLogic,
	model.Xor:      postXor,
	model.Times:    postTimes,
	model.Div:      postDiv,
	model.Mod:      postMod,
	model.Pow:      postPow,
	model.Abs:      postAbs,
	model.Minimum:  postExtremum,
	model.Maximum:  postExtremum,
	model.Lookup:   postLookup,
	model.Element:  postElement,

	model.AllDifferent: postAllDifferent,
	model.Table:        postTable,
	model.Regular:      postRegular,
	model.Cumulative:   postCumulative,
	model.Disjunctive:  postDisjunctive,
	model.Circuit:      postCircuit,
	model.Inverse:      postInverse,
	model.Subcircuit:   postSubcircuit,
	model.Lex:          postLex,
}

// site is where a post function finds the declared domains and says what its propagator needs.
type site struct {
	*domain.Store
	id      domain.Prop
	watches *domain.Watches
	// handlesRepeats is set by a post function that has dealt with repeated variables itself.
	handlesRepeats bool

	seenIn  []domain.Prop // for each variable, one more than the last propagator found to use it
	termAt  []int32       // for each variable, one more than its place in the sum being normalised
	terms   []term
	scratch *scratch
	tables  map[tableKey]*lookupTable

	columns  map[columnsKey][]columnIndex
	automata map[tableKey]*automaton
}

// scratch is working memory that all propagators of a solver share, since only one runs at a time.
type scratch struct {
	terms    []liveTerm
	supports [3]domain.Support
	graph    digraph
	matching matching
	hall     hallSweep
	rows     tableScratch
	tasks    taskReasons
}

// Options say which constraints to post, and how.
type Options struct {
	// Guards, if not nil, holds for each constraint a boolean that switches it on, or domain.NoVar.
	Guards []Var
	// DefersFrom, if not 0, is the number of variables from which any constraint has the lower priority.
	DefersFrom int
}

// Post makes the propagators of m over its declared domains d, and installs their watches. A constraint that is
// retired already gets none.
func Post(m *model.Model, d *domain.Store, options Options) []Propagator {
	s := &site{
		Store:   d,
		watches: domain.NewWatches(2 * m.NumConstraints()),
		seenIn:  make([]domain.Prop, m.NumVars()),
		termAt:  make([]int32, m.NumVars()),
		scratch: &scratch{},
		tables:  map[tableKey]*lookupTable{},

		columns:  map[columnsKey][]columnIndex{},
		automata: map[tableKey]*automaton{},
	}
	props := make([]Propagator, m.NumConstraints())
	for id := range domain.Prop(len(props)) {
		if d.IsRetired(id) {
			props[id] = constant(true)
			continue
		}
		c := m.Constraint(id)
		s.id, s.handlesRepeats = id, false
		props[id] = posters[c.Kind](s, c)
		if !s.handlesRepeats && s.repeatsAVariable(c) {
			props[id] = &aliased{props[id]}
		}
		if options.DefersFrom > 0 && len(c.Vars) >= options.DefersFrom {
			s.setLowPriority()
		}
		if options.Guards != nil && options.Guards[id] != domain.NoVar {
			s.watch(domain.OnMin, options.Guards[id])
			props[id] = &guarded{options.Guards[id], props[id]}
		}
	}
	d.Install(s.watches)
	return props
}

func (s *site) watch(event domain.Event, vars ...Var) {
	for _, x := range vars {
		if !s.IsFixed(x) {
			s.watches.Add(s.id, x, event)
		}
	}
}

func (s *site) watchValue(x Var, value int64) {
	if !s.IsFixed(x) {
		s.watches.AddValue(s.id, x, value)
	}
}

// setLowPriority takes the propagator out of the constraint graph: it runs when nothing cheaper is left.
func (s *site) setLowPriority() { s.SetLowPriority(s.id) }

func (s *site) repeatsAVariable(c model.Constraint) bool {
	for _, x := range c.Vars {
		if s.seenIn[x] == s.id+1 && !s.IsFixed(x) {
			return true
		}
		s.seenIn[x] = s.id + 1
	}
	return c.Reify != model.Always && s.seenIn[c.Control] == s.id+1
}

// aliased wraps a propagator that was given one variable twice. Narrowing one occurrence changes the other
// behind its back, so its claims count only after a run that changed nothing.
type aliased struct{ inner Propagator }

func (p *aliased) Propagate(d *domain.Store) Status {
	before := d.Changes()
	status := p.inner.Propagate(d)
	if status != Failed && d.Changes() != before {
		return Again
	}
	return status
}

func (p *aliased) Explain(past *domain.Past) bool {
	return p.inner.Explain(past)
}

// guarded runs a propagator only while a boolean is true.
type guarded struct {
	guard Var
	inner Propagator
}

func (p *guarded) Propagate(d *domain.Store) Status {
	if d.Min(p.guard) == 0 {
		return entailedIf(d.IsFixed(p.guard))
	}
	return p.inner.Propagate(d)
}

// Explain leaves the guard to the caller, who has to cite it with whole domains too.
func (p *guarded) Explain(past *domain.Past) bool { return p.inner.Explain(past) }

func entailedIf(entailed bool) Status {
	if entailed {
		return Entailed
	}
	return Fixpoint
}

// settled is the status of a run whose one narrowing leaves nothing more to do.
func settled(consistent bool) Status {
	if consistent {
		return Entailed
	}
	return Failed
}

func allFixed(d *domain.Store, vars ...Var) bool {
	for _, x := range vars {
		if !d.IsFixed(x) {
			return false
		}
	}
	return true
}

// maxRounds bounds the loop inside a propagator that converges slowly. It then returns Again, which lets a
// time limit or an interrupt in.
const maxRounds = 64
