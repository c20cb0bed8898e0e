package diagnose

import (
	"maps"
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// node is a fact of the implication graph that a proof needs, or a contradiction.
type node struct {
	fact     domain.Atom
	kind     nodeKind
	by       model.ConstraintID // of the theory, or noOrigin
	owners   Instances          // whose guards it cites
	premises []*node
}

type nodeKind uint8

const (
	inferred  nodeKind = iota
	completed          // by its variable's own domain, as x >= 2 by x >= 1 and x != 1
	supposed
	contradiction
)

// branch is what a proof derives under one supposition. It ends in a contradiction, or in two cases.
type branch struct {
	nodes []*node // in the order of derivation
	cases []*branch
}

// prover builds a proof that guarded instances have no solution.
type prover struct {
	*prober
	excerpt *excerpt
	ownerOf map[model.Var]model.InstanceID // by guard; negative for that of the definitions
	// isWeak has each fact say no more than is needed of it. That makes short proofs, with odd numbers.
	isWeak bool
	needed map[domain.ChangeID]*node
	splitter
}

// newProver guards each instance's own constraints. Definitions belong to nobody, but those that can rule out values
// have a guard too, as what they do at the root would go unseen.
func (t *Theory) newProver(instances Instances, strengthens bool) (*prover, bool) {
	inForce := t.InForce(instances)
	x := t.newExcerpt(inForce, nil)
	x.strengthens = strengthens
	definitions := x.NewBool()
	ownerOf, guards := map[model.Var]model.InstanceID{definitions: -1}, map[model.InstanceID]model.Var{}
	for _, instance := range instances {
		guards[instance] = x.NewBool()
		ownerOf[guards[instance]] = instance
	}
	for id := range model.ConstraintID(len(inForce)) {
		switch {
		case !inForce[id]:
		case t.isHarmless(id):
			x.copy(id, domain.NoVar)
		case t.isSupport(id):
			x.copy(id, definitions)
		default:
			x.copy(id, guards[t.Model.InstanceOf(id)])
		}
	}
	p, ok := t.newProber(x)
	return &prover{prober: p, excerpt: x, ownerOf: ownerOf}, ok
}

// prove switches on the instances, last those that are late, and tries for a proof of up to so many cases.
func (p *prover) prove(isLate func(model.InstanceID) bool, cases int) *branch {
	var stages [2][]domain.Atom
	for _, guard := range slices.Sorted(maps.Keys(p.ownerOf)) {
		stage := 0
		if owner := p.ownerOf[guard]; owner >= 0 && isLate(owner) {
			stage = 1
		}
		stages[stage] = append(stages[stage], isOn(guard))
	}
	p.needed, p.casesLeft = map[domain.ChangeID]*node{}, cases-1
	return p.under(stages[0], func() *branch { return p.under(stages[1], p.split) })
}

// under supposes some atoms, and returns their refutation: by propagation, or else by goOn. It is nil if there is none.
func (p *prover) under(atoms []domain.Atom, goOn func() *branch) *branch {
	for _, a := range atoms {
		if p.store.Holds(a.Opposite()) {
			return p.refuteGuard(a)
		}
	}
	start := domain.ChangeID(len(p.store.Logged))
	outcome := p.suppose(atoms...)
	defer p.Retract()
	var b *branch
	switch outcome {
	case core.Failed:
		end := &node{kind: contradiction}
		by, premises := p.ReasonForFailure()
		p.link(end, by, premises)
		b = &branch{nodes: []*node{end}}
	case core.Fixpoint:
		b = goOn()
	}
	if nodes := p.resolve(start); b != nil {
		b.nodes = append(nodes, b.nodes...)
	}
	return b
}

// refuteGuard ends a proof with an instance whose guard has been made false, by a clause that nothing else can meet.
func (p *prover) refuteGuard(on domain.Atom) *branch {
	end := &node{kind: contradiction, by: noOrigin}
	if id := p.store.Find(on.Opposite()); id != domain.AtRoot {
		by, premises := p.ReasonFor(id, p.store.Logged[id].Fact())
		p.link(end, by, premises)
	}
	if owner := p.ownerOf[on.Var]; owner >= 0 {
		end.owners = union(end.owners, Instances{owner})
		if id, ok := p.theory.Statement(owner); ok {
			end.by = id
		}
	}
	return &branch{nodes: []*node{end}}
}

func (p *prover) link(n *node, by model.ConstraintID, premises []domain.Premise) {
	n.by = noOrigin
	if by != core.NoCulprit {
		n.by = p.excerpt.origins[by]
	}
	for _, premise := range premises {
		owner, isGuard := p.ownerOf[premise.Var]
		if isGuard && owner >= 0 {
			n.owners = union(n.owners, Instances{owner})
		} else if !isGuard {
			if needed := p.need(premise); !slices.Contains(n.premises, needed) {
				n.premises = append(n.premises, needed)
			}
		}
	}
}

func (p *prover) need(premise domain.Premise) *node {
	change := &p.store.Logged[premise.Change]
	fact := change.Fact()
	if p.isWeak && !change.IsBoolean && change.Cause != domain.ByDecision {
		fact = change.Strengthened(premise.Atom)
	}
	n := p.needed[premise.Change]
	if n == nil {
		n = &node{fact: fact}
		p.needed[premise.Change] = n
	} else if fact.Implies(n.fact) {
		n.fact = fact
	}
	return n
}

// resolve finds the reasons for the needed changes from a place of the log on, which is about to be undone.
func (p *prover) resolve(start domain.ChangeID) (nodes []*node) {
	for id := domain.ChangeID(len(p.store.Logged)) - 1; id >= start; id-- {
		n := p.needed[id]
		if n == nil {
			continue
		}
		delete(p.needed, id)
		nodes = append(nodes, n)
		switch p.store.Logged[id].Cause {
		case domain.ByDecision:
			n.kind, n.by = supposed, noOrigin
			continue
		case domain.ByHoles, domain.ByValue, domain.ByBounds:
			n.kind = completed
		}
		by, premises := p.ReasonFor(id, n.fact)
		p.link(n, by, premises)
	}
	slices.Reverse(nodes)
	return nodes
}

// prune drops the facts that were needed only by a case which turned out to be idle.
func (b *branch) prune(isNeeded map[*node]bool) {
	for _, each := range b.cases {
		each.prune(isNeeded)
	}
	for _, n := range slices.Backward(b.nodes) {
		isNeeded[n] = isNeeded[n] || n.kind == contradiction || n.kind == supposed
		for _, premise := range n.premises {
			isNeeded[premise] = isNeeded[premise] || isNeeded[n]
		}
	}
	b.nodes = slices.DeleteFunc(b.nodes, func(n *node) bool { return !isNeeded[n] })
}
