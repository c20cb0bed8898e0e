package confirm

import (
	"context"
	"slices"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// Twin is the plain model under some decisions. A count has no witness to check, so it is made there in the first place.
type Twin struct {
	Counter *engine.Counter
	pairing *pairing
	sources map[model.Var][]model.Var
}

// Twin returns nil, and a finding that says why, if the plain model cannot stand for the guarded one.
func (c *Checker) Twin(ctx context.Context, decisions []engine.Decision) (*Twin, Finding) {
	switch {
	case c.isLoose:
		return nil, Finding{Outcome: Unconfirmed, Remark: onlyWholeItems}
	case slices.ContainsFunc(c.without(), c.isDeclaration):
		return nil, unconfirmed(ctx, errDeclarationOff)
	}
	plain, err := c.compile(ctx, minizinc.Named)
	if err != nil {
		return nil, unconfirmed(ctx, err)
	}
	t := &Twin{pairing: newPairing(c.problem.Model, plain.Model), sources: map[model.Var][]model.Var{}}
	translated := t.pairing.translate(decisions)
	if len(translated) < len(decisions) {
		return nil, unconfirmed(ctx, errIntroduced)
	}
	solver, err := engine.New(plain.Model, engine.Options{})
	if err != nil {
		return nil, unconfirmed(ctx, err)
	}
	for _, decision := range translated {
		solver.Decide(decision)
	}
	for from, to := range t.pairing.allMatches() {
		t.sources[to] = append(t.sources[to], from)
	}
	t.Counter = solver.Counter()
	return t, Finding{}
}

// To returns the plain model's variables for some of the guarded one's, or says why it cannot.
func (t *Twin) To(vars []model.Var) ([]model.Var, Finding) {
	others := make([]model.Var, len(vars))
	for i, v := range vars {
		var found bool
		if others[i], found = t.pairing.match(v); !found {
			return nil, unconfirmed(context.Background(), errIntroduced)
		}
	}
	return others, Finding{}
}

// From returns, in ascending order, the guarded model's variables that some of the plain one's stand for.
func (t *Twin) From(vars []model.Var) (others []model.Var) {
	for _, v := range vars {
		others = append(others, t.sources[v]...)
	}
	slices.Sort(others)
	return others
}
