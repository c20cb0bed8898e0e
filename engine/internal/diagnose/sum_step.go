package diagnose

import (
	"context"
	"maps"
	"math"
	"slices"

	"fdtui/model"
)

// Sum is inequalities whose left sides add up to more than their right sides, whatever the variables are.
type Sum struct {
	Addends []Addend
	// Least is the least that the left sides can come to, by the declarations and the step's other instances.
	Least int64
	// Cancels is set if no variable is left once they are added up.
	Cancels bool
}

// Addend is some turns of one conjunct added up, each so many times: the sum of Coefficients[i]*Vars[i] is at most Most.
type Addend struct {
	Instances []model.InstanceID
	// Times is negative where an equation is used as "at least".
	Times        []int64
	Vars         []model.Var
	Coefficients []int64
	Most         int64
}

// argueBySum returns the one step by which a sum refutes some instances, or nil. It reports whether that needs nothing
// but adding up.
func (t *Theory) argueBySum(ctx context.Context, instances Instances) (steps []Step, isPure bool) {
	needed := t.refuteBySum(ctx, instances)
	if needed == nil {
		return nil, false
	}
	found := t.refutingShares(ctx, needed)
	var added Instances
	var proposed []float64
	for _, instance := range needed {
		id, isOne := t.Statement(instance)
		if c := t.Model.Constraint(id); isOne && found[id] != 0 && c.Reify == model.Always && c.Kind <= model.LinearLe {
			added, proposed = append(added, instance), append(proposed, found[id])
		}
	}
	sum, ok := t.addUp(added, wholeMultipliers(proposed))
	if !ok {
		return nil, false
	}
	var total linearForm
	for _, addend := range sum.Addends {
		total.add(1, addend.Vars, addend.Coefficients, addend.Most)
	}
	vars, coefficients := total.terms()
	if sum.Cancels = len(vars) == 0; !sum.Cancels {
		sum.Least, ok = t.least(ctx, needed, added, vars, coefficients)
	}
	if !ok || total.isTooLarge() || sum.Least <= total.most {
		return nil, false
	}
	return []Step{{Instances: needed, Fails: true, Sum: &sum}}, len(added) == len(needed)
}

// largestDenominator is tried for making multipliers whole. Beyond it nobody would follow the numbers anyway, so they
// are rounded, and adding up tells whether that still works.
const largestDenominator = 1000

func wholeMultipliers(proposed []float64) []int64 {
	const tolerance = 1e-6
	smallest, scale := math.Inf(1), 1.0
	for _, times := range proposed {
		smallest = min(smallest, math.Abs(times))
	}
	isBroken := func(times float64) bool {
		scaled := math.Abs(times) / smallest * scale
		return math.Abs(scaled-math.Round(scaled)) > tolerance*scaled
	}
	for scale < largestDenominator && slices.ContainsFunc(proposed, isBroken) {
		scale++
	}
	whole := make([]int64, len(proposed))
	for i, times := range proposed {
		whole[i] = int64(math.Round(max(-largestForm, min(largestForm, times/smallest*scale))))
	}
	return whole
}

// addUp makes an addend of each conjunct, and two of an equation that is used both ways.
func (t *Theory) addUp(instances Instances, times []int64) (sum Sum, ok bool) {
	type key struct {
		conjunct model.Instance
		isTurned bool
	}
	numbers := map[key]int{}
	var forms []linearForm
	for i, instance := range instances {
		id, _ := t.Statement(instance)
		c, k := t.Model.Constraint(id), key{t.Model.Instance(instance), times[i] < 0}
		if k.isTurned && c.Kind != model.LinearEq {
			return sum, false
		}
		k.conjunct.Indices = ""
		if _, known := numbers[k]; !known {
			numbers[k], forms, sum.Addends = len(forms), append(forms, linearForm{}), append(sum.Addends, Addend{})
		}
		addend := &sum.Addends[numbers[k]]
		addend.Instances, addend.Times = append(addend.Instances, instance), append(addend.Times, times[i])
		forms[numbers[k]].add(times[i], c.Vars, c.Ints, c.Const)
	}
	for i, form := range forms {
		sum.Addends[i].Vars, sum.Addends[i].Coefficients = form.terms()
		sum.Addends[i].Most = form.most
	}
	return sum, len(forms) > 0 && !slices.ContainsFunc(forms, linearForm.isTooLarge)
}

// least bounds a linear expression from below, by all of some instances but the statements of those that were added.
func (t *Theory) least(ctx context.Context, instances, added Instances, vars []model.Var, coefficients []int64) (int64, bool) {
	inForce := t.InForce(instances)
	x := t.newExcerpt(inForce, nil)
	for _, instance := range added {
		id, _ := t.Statement(instance)
		inForce[id] = false
	}
	x.copyAll(inForce)
	plan := model.Plan{Goal: model.Minimize, Objective: x.NewVar(model.Interval(-model.Infinity, model.Infinity))}
	x.Linear(append(slices.Clip(coefficients), -1), append(slices.Clip(vars), plan.Objective), model.LinearEq, 0)
	x.Solve(plan)
	certificate, ok := t.certify(ctx, x, plan)
	return certificate.Bound, ok && !certificate.Refutes
}

// linearForm is an inequality that is being added up.
type linearForm struct {
	coefficients map[model.Var]int64
	most         int64
	// size bounds every number in it. It is kept in floating point, which cannot wrap.
	size float64
}

// largestForm leaves the estimate of a size room for its errors.
const largestForm = 1 << 60

func (f *linearForm) add(times int64, vars []model.Var, coefficients []int64, most int64) {
	if f.coefficients == nil {
		f.coefficients = map[model.Var]int64{}
	}
	for i, v := range vars {
		f.coefficients[v] += times * coefficients[i]
		f.size += math.Abs(float64(times) * float64(coefficients[i]))
	}
	f.most += times * most
	f.size += math.Abs(float64(times) * float64(most))
}

func (f linearForm) isTooLarge() bool { return f.size > largestForm }

func (f linearForm) terms() (vars []model.Var, coefficients []int64) {
	for _, v := range slices.Sorted(maps.Keys(f.coefficients)) {
		if f.coefficients[v] != 0 {
			vars, coefficients = append(vars, v), append(coefficients, f.coefficients[v])
		}
	}
	return vars, coefficients
}
