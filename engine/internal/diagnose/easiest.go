package diagnose

import (
	"context"
	"slices"

	"fdtui/model"
)

// The look for the easiest conflict compares up to mostCompared, for as long as its effort lasts.
const (
	mostCompared  = 8
	easiestEffort = 10 * quick
)

// easiest returns the conflict of fewest instances among some that propagation alone finds, or nil if it finds none. A
// model with several faults is best explained from the one that takes no search to see.
func (t *Theory) easiest(ctx context.Context, q Question) (easiest Instances) {
	limit := t.spent + easiestEffort
	// Each conflict is sought without the instances of those before it, or else without a source of the first.
	var first Instances
	pending := []Instances{q.Open}
	for tries := 0; len(pending) > 0 && tries < mostCompared && t.spent < limit && ctx.Err() == nil; tries++ {
		open := pending[0]
		pending = pending[1:]
		used := without(InstancesOf(t.propagated(union(q.Firm, open), nil, false)), q.Firm)
		if len(used) == 0 {
			continue
		} else if easiest == nil || len(used) < len(easiest) {
			easiest = used
		}
		if pending = slices.Insert(pending, 0, without(open, used)); first == nil {
			first = used
			for _, group := range t.grouped(first, BySource) {
				source := t.Model.Instance(group[0]).Source
				pending = append(pending, slices.DeleteFunc(slices.Clone(q.Open), func(id model.InstanceID) bool {
					return t.Model.Instance(id).Source == source
				}))
			}
		}
	}
	return easiest
}
