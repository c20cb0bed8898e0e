package parts

import (
	"math"
	"strconv"

	"fdtui/model"
)

// Specialist searches a model of one hard part, for which it has better means than a cache.
type Specialist interface {
	// Advance does about that much more work, and says how much. With an objective, each solution is better than the
	// last, and Done says that there is no better one. Without, Done says that there is none.
	Advance(budget int64) (solution []int64, status Status, work int64)
}

// delegation hands a part over to a specialist, once it has proved as hard as its shape foretold.
type delegation struct {
	newSpecialist func(*model.Model) Specialist // nil if there is none
	isHard        []bool                        // by rank
	hardOf        *shape

	// hardFrame is the outermost frame on a hard part, or 0, and hardSince the work at which it was opened.
	hardFrame int
	hardSince int64

	specialist Specialist
	partVars   []Var // by their numbers in the specialist's model
}

// These are variables so that tests on small models can reach a specialist.
var (
	ownTry   int64   = 1 << 14 // the work spent on a hard part before it is handed over
	hardBits float64 = narrowBits
)

// hardParts marks the subtrees that hang on a small separator, are not narrow, and do not fall apart themselves.
// The whole problem is never one, since the caller has other searches for that.
func (s *shape) hardParts() []bool {
	const fewestInJoint = 4
	n := int32(len(s.order))
	isHard, cost, inJoints := make([]bool, n), make([]float64, n), make([]int32, n)
	for at := n - 1; at >= 0; at-- {
		isLoose := s.context[at] <= smallSeparatorBits
		cost[at] += s.cost(at, at+1, 0)
		isHard[at] = isLoose && cost[at] > math.Exp2(hardBits) && 2*inJoints[at] < s.size[at] && 8*s.size[at] <= 7*n
		above := s.parent[at]
		if above == noPlace {
			continue
		}
		cost[above] += cost[at]
		if isLoose && s.size[at] >= fewestInJoint && !s.continuesCluster(at, above) {
			inJoints[above] += s.size[at]
		} else {
			inJoints[above] += inJoints[at]
		}
	}
	return isHard
}

// noteIfHard is called when a frame has been opened.
func (o *optimising) noteIfHard(p *part) {
	if o.newSpecialist == nil || o.hardFrame != 0 {
		return
	}
	if o.hardOf != o.shape {
		o.isHard, o.hardOf = o.shape.hardParts(), o.shape
	}
	if o.isHard[o.rank[p.vars[0]]] {
		o.hardFrame, o.hardSince = len(o.frames)-1, o.Work()
	}
}

func (o *optimising) isTimeToDelegate() bool {
	return o.hardFrame != 0 && o.Work()-o.hardSince > ownTry
}

// delegate takes back all that was begun on the hard part, but for its best solution, and calls a specialist.
func (o *optimising) delegate() {
	for i := len(o.frames) - 1; i >= o.hardFrame; i-- {
		o.abandon(&o.frames[i])
	}
	clear(o.frames[o.hardFrame+1:])
	o.frames = o.frames[:o.hardFrame+1]
	f := &o.frames[o.hardFrame]
	f.stage, f.rule.isOver = delegating, true
	m, err := o.modelOf(f)
	if err != nil {
		o.isStuck = true
		return
	}
	o.specialist = o.newSpecialist(m)
}

// modelOf returns the part of a frame as a model, whose objective is a cost below the best so far.
func (o *optimising) modelOf(f *bestFrame) (*model.Model, error) {
	b, numberOf, isPosted := model.NewBuilder(o.model.Name()), map[Var]Var{}, map[Prop]bool{}
	o.partVars = nil
	for _, x := range f.part.vars {
		if o.owner[x] != f.part.id {
			continue
		}
		numberOf[x], o.partVars = b.NewVar(o.store.Set(x)), append(o.partVars, x)
		if !o.model.IsIntroduced(x) {
			b.Declare(model.Declaration{Name: "x" + strconv.Itoa(int(x)), Vars: []Var{numberOf[x]}, Output: true})
		}
	}
	// Any other variable is fixed, or an item that an element constraint has passed over.
	renamed := func(x Var) Var {
		if number, isOwn := numberOf[x]; isOwn {
			return number
		}
		return b.Constant(max(o.store.Min(x), -model.Infinity+1))
	}
	for _, x := range o.partVars {
		for _, id := range o.uses(x) {
			if !isPosted[id] && o.binds(id, x) {
				isPosted[id] = true
				b.Post(withVariables(o.model.Constraint(id), renamed))
			}
		}
		o.steps += int64(16 * len(o.uses(x)))
	}
	if o.objective != nil {
		o.postCost(b, f.best.cost)
	}
	return b.Build()
}

func withVariables(c model.Constraint, renamed func(Var) Var) model.Constraint {
	vars := make([]Var, len(c.Vars))
	for i, x := range c.Vars {
		vars[i] = renamed(x)
	}
	c.Vars, c.Defines = vars, false
	if c.Reify != model.Always {
		c.Control = renamed(c.Control)
	}
	return c
}

func (o *optimising) postCost(b *model.Builder, limit int64) {
	var terms []Var
	var weights []int64
	var free, most int64
	for number, x := range o.partVars {
		if weight := o.objective.weight[x]; weight != 0 {
			terms, weights = append(terms, Var(number)), append(weights, weight)
			free += weight * o.objective.cheapest[x]
			most += o.objective.cost(x, betterEnd(o.store.Bounds(x), -weight))
		}
	}
	cost := b.NewVar(model.Interval(0, min(most, limit-1)))
	b.Linear(append(weights, -1), append(terms, cost), model.LinearEq, free)
	b.Solve(model.Plan{Goal: model.Minimize, Objective: cost})
}

// consult gives the specialist a turn.
func (o *optimising) consult(f *bestFrame, end int64) {
	values, status, work := o.specialist.Advance(end - o.Work())
	o.steps += stepsPerRun * max(work, 1)
	if values != nil {
		f.best = optimum{solution: &witness{}, era: o.era}
		for number, x := range o.partVars {
			f.best.solution.values = append(f.best.solution.values, assignment{x, values[number]})
			if o.objective != nil {
				f.best.cost += o.objective.cost(x, values[number])
			}
		}
	}
	o.isStuck = status == GaveUp
	if status == Done || f.best.cost <= f.floor {
		f.stage, o.specialist = choosing, nil
	}
}
