package diagnose

import (
	"context"
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/relax"
	"fdtui/model"
)

// This file finds conflicts that only a sum of constraints shows, as when the towns need more than the plants have. A
// search would have to try every way to share out what there is. The linear relaxation proposes the sum, and checks it
// in integers.

// The relaxation gets as much work as a few quick checks, and more for a large model, whose pivots cost more.
const (
	sumEffort        = 10 * quick
	sumEffortPerSize = 2000
)

// certify solves the relaxation of an excerpt within its declared domains.
func (t *Theory) certify(ctx context.Context, x *excerpt, plan model.Plan) (relax.Certificate, bool) {
	m, err := x.Build()
	if err != nil {
		return relax.Certificate{}, false
	}
	c, err := core.New(m, "fifo", nil)
	if err != nil || c.HasFailed() || ctx.Err() != nil {
		return relax.Certificate{}, false
	}
	defer context.AfterFunc(ctx, func() { c.Stop.Store(true) })()
	size := Effort(m.NumVars() + m.NumConstraints())
	t.spend(setupWork * size)
	return relax.Certify(c, plan, sumEffort+sumEffortPerSize*size)
}

// shares maps constraints of the theory to their multipliers in a sum.
type shares map[model.ConstraintID]float64

func (x *excerpt) sharesOf(certificate relax.Certificate) shares {
	found := shares{}
	for _, share := range certificate.Shares {
		if int(share.Constraint) < len(x.origins) && x.origins[share.Constraint] != noOrigin {
			found[x.origins[share.Constraint]] = share.Times
		}
	}
	return found
}

// refutingShares returns nil unless a sum refutes the instances. It remembers a failure, which holds for every subset.
func (t *Theory) refutingShares(ctx context.Context, instances Instances) shares {
	if t.sumless != nil && len(without(instances, t.sumless)) == 0 {
		return nil
	}
	x := t.excerptOf(t.InForce(instances))
	if certificate, ok := t.certify(ctx, x, model.Plan{}); ok && certificate.Refutes {
		return x.sharesOf(certificate)
	}
	if ctx.Err() == nil && len(instances) >= len(t.sumless) {
		t.sumless = instances
	}
	return nil
}

// refuteBySum returns those of some instances that a sum needs to refute them, or nil if there is no such sum.
func (t *Theory) refuteBySum(ctx context.Context, instances Instances) Instances {
	found := t.refutingShares(ctx, instances)
	if found == nil {
		return nil
	}
	var added, renaming Instances
	for _, instance := range instances {
		for _, id := range t.owned[instance] {
			if _, isShared := found[id]; isShared && !t.isSupport(id) {
				added = append(added, instance)
			} else if !t.isSupport(id) && len(t.Model.Constraint(id).Vars) <= 2 {
				renaming = append(renaming, instance)
			}
		}
	}
	// The relaxation does not list the constraints by which it has put one variable for another.
	for _, needed := range []Instances{union(added), union(added, renaming)} {
		if len(needed) == len(instances) || t.refutingShares(ctx, needed) != nil {
			return needed
		}
	}
	return instances
}

// checkBySum is undecided unless a sum refutes a set of groups.
func (c *checker) checkBySum(ctx context.Context, set []int) result {
	// One try at all that is alive spares a try at each of its subsets, on the many models that no sum refutes.
	if !c.hasSum && len(set) < len(c.alive) && c.refutingShares(ctx, union(c.firm, c.instancesOf(c.alive))) == nil {
		return result{}
	}
	needed := c.refuteBySum(ctx, union(c.firm, c.instancesOf(set)))
	if needed == nil {
		return result{}
	}
	c.hasSum = true
	isIdle := func(group int) bool {
		return !slices.ContainsFunc(c.groups[group], func(id model.InstanceID) bool { return contains(needed, id) })
	}
	return result{verdict: Unsatisfiable, core: slices.DeleteFunc(slices.Clone(set), isIdle)}
}
