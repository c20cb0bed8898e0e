package diagnose

import (
	"context"
	"slices"

	"fdtui/engine/internal/derivation"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Step is what one instance makes of some facts, or a supposition. Its conclusions, or else its contradiction, follow
// from the declared domains, the definitions, its instances, its supposition and the facts that it cites.
type Step struct {
	// Depth counts the suppositions around it. One that ends in a contradiction is followed by its opposite.
	Depth    int
	Supposes *domain.Atom
	// Instances has several only for a cycle or a sum that was added up, and none for a supposition.
	Instances Instances
	Cites     []Citation
	Concludes []domain.Atom
	Fails     bool
	// Inferences are what has been folded into it.
	Inferences derivation.Derivation
	// Sum is set if it fails by adding up some of its instances, and it then has no inferences.
	Sum *Sum
}

// Citation is a fact, and the place of the step that concluded or supposed it.
type Citation struct {
	domain.Atom
	Step int
}

// casesEffort bounds the look for a proof by cases.
const casesEffort = 20 * quick

// Argue returns the shortest argument that it finds for why some instances have no solution, in up to so many cases.
// The suppositions are among the instances, and are what the question is about. It returns nil if it finds none.
func (t *Theory) Argue(ctx context.Context, instances, suppositions Instances, cases int) []Step {
	steps := t.propagated(instances, suppositions, false)
	if steps == nil && ctx.Err() == nil {
		steps = t.propagated(instances, suppositions, true)
	}
	if steps != nil && len(steps) <= shortArgument || ctx.Err() != nil {
		return steps
	}
	bySum, isPure := t.argueBySum(ctx, instances)
	if isPure {
		return bySum
	} else if steps == nil {
		steps = t.argueByCases(ctx, instances, cases)
	}
	if steps == nil {
		return bySum
	}
	return steps
}

// shortArgument is the most steps that are easier to follow one by one than as a sum.
const shortArgument = 12

func (t *Theory) argueByCases(ctx context.Context, instances Instances, cases int) []Step {
	p, ok := t.newProver(instances, true)
	if !ok {
		return nil
	}
	p.ctx, p.limit = ctx, t.spent+casesEffort
	return t.fold(instances, p.prove(func(model.InstanceID) bool { return false }, cases))
}

// ArgueByPropagation is Argue without cases, for instances of which most may be idle. It leaves out one after another,
// and keeps the shortest argument.
func (t *Theory) ArgueByPropagation(ctx context.Context, instances, suppositions Instances) []Step {
	best := t.propagated(instances, suppositions, false)
	limit := t.spent + casesEffort
	for _, spared := range InstancesOf(best) {
		used := InstancesOf(best)
		if t.spent < limit && ctx.Err() == nil && contains(used, spared) {
			best = shorter(best, t.propagated(without(used, Instances{spared}), suppositions, false))
		}
	}
	return best
}

// propagated tries the orders in which an argument reads well: from what is supposed to the limit that it breaks, or
// from the model to the opposite of what is supposed.
func (t *Theory) propagated(instances, suppositions Instances, strengthens bool) (best []Step) {
	isSupposed := func(id model.InstanceID) bool { return contains(suppositions, id) }
	isLimit := func(id model.InstanceID) bool {
		statement, ok := t.Statement(id)
		return ok && !isSupposed(id) && len(t.Model.Constraint(statement).Vars) == 1
	}
	p, ok := t.newProver(instances, strengthens)
	if !ok {
		return nil
	}
	for _, p.isWeak = range []bool{false, true} {
		for _, isLate := range []func(model.InstanceID) bool{isLimit, isSupposed} {
			if best = shorter(best, t.fold(instances, p.prove(isLate, 1))); best == nil {
				return nil
			}
		}
	}
	return best
}

func shorter(a, b []Step) []Step {
	if a == nil || b != nil && len(b) < len(a) {
		return b
	}
	return a
}

// InstancesOf lists those that an argument uses.
func InstancesOf(steps []Step) (instances Instances) {
	for _, step := range steps {
		instances = append(instances, step.Instances...)
	}
	return union(instances)
}

// folder turns a proof into steps. A fact about an introduced variable is folded into the steps that need it, unless
// it passes from one instance to another.
type folder struct {
	*Theory
	instances Instances
	isShown   map[*node]bool
	stepOf    map[*node]int
	steps     []Step
}

func (t *Theory) fold(instances Instances, proof *branch) []Step {
	if proof == nil {
		return nil
	}
	f := &folder{Theory: t, instances: instances, isShown: map[*node]bool{}, stepOf: map[*node]int{}}
	proof.prune(map[*node]bool{})
	f.chooseShown(proof)
	f.write(proof, 0)
	return f.steps
}

// chooseShown also has each node inherit the owner of what is folded into it.
func (f *folder) chooseShown(b *branch) {
	for _, n := range b.nodes {
		for _, premise := range slices.Backward(n.premises) {
			switch {
			case f.isShown[premise] || len(premise.owners) == 0:
			case len(n.owners) == 0:
				n.owners = premise.owners
			case !slices.Equal(n.owners, premise.owners):
				f.isShown[premise] = true
			}
		}
		f.isShown[n] = n.kind == supposed || n.kind == contradiction || !f.Model.IsIntroduced(n.fact.Var)
	}
	for _, each := range b.cases {
		f.chooseShown(each)
	}
}

func (f *folder) write(b *branch, depth int) {
	latest := map[string]int{} // the last step of this branch by each set of owners
	for _, n := range b.nodes {
		if !f.isShown[n] {
			continue
		}
		folded, cited := f.behind(n)
		owners, after := f.ownersOf(n, folded), 0
		for _, premise := range cited {
			after = max(after, f.stepOf[premise])
		}
		own, isKnown := latest[keyOf(owners)]
		switch {
		case n.kind == supposed:
			own = len(f.steps)
			f.steps = append(f.steps, Step{Depth: depth, Supposes: &n.fact})
		case n.kind == completed && len(folded) == 1 && len(cited) > 0:
			own = after
		case !isKnown || own < after || n.kind == contradiction && own < len(f.steps)-1:
			own = len(f.steps)
			f.steps, latest[keyOf(owners)] = append(f.steps, Step{Depth: depth, Instances: owners}), own
		}
		f.stepOf[n] = own
		f.add(own, folded, cited)
	}
	// The last case needs no depth of its own, as nothing comes after it.
	for i, each := range b.cases {
		f.write(each, depth+1-i)
	}
}

// behind returns a node after those that fold into it, and the shown ones that they rest on.
func (f *folder) behind(n *node) (folded, cited []*node) {
	seen := map[*node]bool{}
	var visit func(*node)
	visit = func(n *node) {
		for _, premise := range n.premises {
			switch {
			case seen[premise]:
			case f.isShown[premise]:
				cited = append(cited, premise)
			default:
				visit(premise)
			}
			seen[premise] = true
		}
		folded = append(folded, n)
	}
	visit(n)
	return folded, cited
}

// ownersOf credits what definitions did alone to an instance that uses the last of them.
func (f *folder) ownersOf(n *node, folded []*node) Instances {
	if len(n.owners) > 0 {
		return n.owners
	}
	for _, inner := range slices.Backward(folded) {
		if inner.by != noOrigin {
			return f.userOf(inner.by)
		}
		if inner.kind == contradiction {
			continue
		}
		if definition, ok := f.Model.Definition(inner.fact.Var); ok {
			return f.userOf(definition)
		}
	}
	return nil
}

// userOf returns nobody for a definition that only the objective uses.
func (f *folder) userOf(definition model.ConstraintID) Instances {
	if own := f.Model.InstanceOf(definition); contains(f.instances, own) {
		return Instances{own}
	}
	seen := map[model.ConstraintID]bool{}
	for _, id := range f.instances {
		f.reach(f.owned[id], func(reached model.ConstraintID) bool {
			isNew := !seen[reached]
			seen[reached] = true
			return isNew
		})
		if seen[definition] {
			return Instances{id}
		}
	}
	return nil
}

func (f *folder) add(place int, folded, cited []*node) {
	step := &f.steps[place]
	for _, n := range folded {
		inference := derivation.Inference{By: n.by, Fact: n.fact, Fails: n.kind == contradiction}
		for _, premise := range n.premises {
			inference.Premises = append(inference.Premises, premise.fact)
		}
		isSame := func(other derivation.Inference) bool { return other.Fact == n.fact && other.Fails == inference.Fails }
		if n.kind != supposed && !slices.ContainsFunc(step.Inferences, isSame) {
			step.Inferences = append(step.Inferences, inference)
		}
		step.Fails = step.Fails || inference.Fails
	}
	for _, premise := range cited {
		from := f.stepOf[premise]
		if from == place {
			continue
		}
		fact, source := premise.fact, &f.steps[from]
		// A bound that only repeats a value is cited as that value.
		if premise.kind == completed && len(premise.premises) == 1 && premise.premises[0].fact.Implies(fact) {
			fact = premise.premises[0].fact
		}
		if !slices.Contains(step.Cites, Citation{fact, from}) {
			step.Cites = append(step.Cites, Citation{fact, from})
		}
		if !slices.Contains(source.Concludes, fact) && (source.Supposes == nil || *source.Supposes != fact) {
			source.Concludes = append(source.Concludes, fact)
		}
	}
}
