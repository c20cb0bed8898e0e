package explore

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"fdtui/engine/internal/diagnose"
	"fdtui/model"
)

// Bound is one end of the range that a declaration gives its variables.
type Bound struct {
	Name     string
	IsUpper  bool
	Value    int64
	Scale    int64          // of its variables, if they are decimals
	Position model.Position // of the range; its Line is 0 if that is not known
	// Element is the variable of an array that the conflict is about, if there is just one.
	Element string
}

// Number returns Value, or another value for the bound, in its author's units.
func (b Bound) Number(value int64) model.Number { return model.Number{Steps: value, Scale: b.Scale} }

// Redeclaration is a bound, and the value to which it has to move.
type Redeclaration struct {
	Bound
	To int64
	// IsNearest is set if no smaller move will do.
	IsNearest bool
}

// rangesOf returns the declarations whose variables have bounds that their author wrote, and the other variables.
func (q *Inquiry) rangesOf(places map[string]model.Position) (ranged []model.Declaration, derived []model.Var) {
	m, isSeen := q.setup.model, map[model.Var]bool{}
	for _, d := range m.Declarations() {
		d.Vars = slices.DeleteFunc(slices.Clone(d.Vars), func(v model.Var) bool { return isSeen[v] || m.IsConstant(v) })
		for _, v := range d.Vars {
			isSeen[v] = true
		}
		slices.Sort(d.Vars)
		switch _, isWritten := places[d.Name]; {
		case d.Bool || d.Enum != nil || d.Set || len(d.Vars) == 0:
		case isWritten || places == nil:
			ranged = append(ranged, d)
		default:
			derived = append(derived, d.Vars...)
		}
	}
	slices.Sort(derived)
	return ranged, derived
}

func endOf(m *model.Model, vars []model.Var, upper bool) int64 {
	end := m.Bounds(vars[0]).Min
	for _, v := range vars {
		if upper {
			end = max(end, m.Bounds(v).Max)
		} else {
			end = min(end, m.Bounds(v).Min)
		}
	}
	return end
}

// boundEffort is spent on each bound, and mostBounds are tried. A solution beyond a bound is mostly quick to find.
const (
	boundEffort diagnose.Effort = 1_000_000
	mostBounds  int             = 24
)

// Bounds lists the declared bounds that one of the inquiry's conflicts is found to rest on: moving any one of them
// would let its members hold together.
func (q *Inquiry) Bounds(ctx context.Context, c Conflict) (bounds []Bound, err error) {
	if c.Verdict != Unsatisfiable {
		return nil, nil
	}
	if len(c.found.Instances) == 1 && q.isFolded(c.found.Instances[0]) {
		return q.boundsBehind(ctx, c.found.Instances[0]), nil
	}
	m, places := q.setup.model, q.setup.problem.DeclaredRanges()
	instances := slices.Concat(c.found.Instances, q.demanded)
	ranged, derived := q.rangesOf(places)
	scope, tried := q.theory.Scope(instances...), 0
	for _, d := range ranged {
		isOutside := func(v model.Var) bool {
			_, found := slices.BinarySearch(scope, v)
			return !found
		}
		vars := slices.DeleteFunc(slices.Clone(d.Vars), isOutside)
		for _, upper := range []bool{false, true} {
			if len(vars) == 0 || tried == mostBounds || ctx.Err() != nil {
				break
			}
			tried++
			beyond, err := q.theory.RestsOn(ctx, instances, diagnose.Bound{Vars: vars, IsUpper: upper}, derived, boundEffort)
			if err != nil {
				return nil, err
			} else if len(beyond) == 0 {
				continue
			}
			bound := Bound{Name: d.Name, IsUpper: upper, Value: endOf(m, vars, upper), Scale: d.Scale, Position: places[d.Name]}
			if len(vars) == 1 && len(d.Dims) > 0 {
				bound.Element = m.VarName(beyond[0])
			}
			bounds = append(bounds, bound)
		}
	}
	return bounds, nil
}

// isFolded reports whether an instance came out of the reader as plain false.
func (q *Inquiry) isFolded(id model.InstanceID) bool {
	statement, ok := q.theory.Statement(id)
	return ok && len(q.theory.Model.Constraint(statement).Vars) == 0
}

var (
	word      = regexp.MustCompile(`[A-Za-z_]\w*`)
	predicate = regexp.MustCompile(`\bpredicate\s+(\w+)([^;]*)`)
)

// namesIn lists the words of an instance, and of the predicates that it calls.
func namesIn(m *model.Model, instance model.Instance) []string {
	text := m.Text(instance.Position) + " " + m.Text(instance.Body)
	if instance.Position.EndLine == 0 || instance.Role == model.Declared {
		text = m.Text(m.Source(instance.Source).Position)
	}
	names, bodies := word.FindAllString(text, -1), map[string]string{}
	for _, file := range m.Files() {
		for _, match := range predicate.FindAllStringSubmatch(strings.Join(m.Lines(file), "\n"), -1) {
			bodies[match[1]] += match[2]
		}
	}
	for i := 0; i < len(names); i++ {
		names = append(names, word.FindAllString(bodies[names[i]], -1)...)
		delete(bodies, names[i])
	}
	return names
}

// mostRereadings bounds how often a question reads the model again with another declaration.
const mostRereadings = 6

// boundsBehind finds the bounds by which a compiler knew an instance to be false, by compiling it with wider ones.
func (q *Inquiry) boundsBehind(ctx context.Context, id model.InstanceID) (bounds []Bound) {
	m, places, tried := q.setup.model, q.setup.problem.DeclaredRanges(), map[string]bool{}
	for _, name := range namesIn(m, m.Instance(id)) {
		if _, isRanged := places[name]; !isRanged || tried[name] || 2*len(tried) >= mostRereadings {
			continue
		}
		tried[name] = true
		for _, upper := range []bool{true, false} {
			bound := Bound{Name: name, IsUpper: upper, Position: places[name]}
			wide, err := q.widened(ctx, &bound)
			if err == nil && !wide.hasFolded(m.Instance(id)) {
				bounds = append(bounds, bound)
				break
			}
		}
	}
	return bounds
}

// hasFolded reports whether the instance at the same lines and indices is plain false.
func (q *Inquiry) hasFolded(other model.Instance) bool {
	return slices.ContainsFunc(q.rules, func(id model.InstanceID) bool {
		own := q.setup.model.Instance(id)
		return own.Position.Line == other.Position.Line && own.Indices == other.Indices && q.isFolded(id)
	})
}

// widened fills in the value of a bound, and returns the same inquiry with that bound moved far out.
func (q *Inquiry) widened(ctx context.Context, bound *Bound) (*Inquiry, error) {
	declared, err := q.declaredRange(ctx, bound)
	if err != nil {
		return nil, err
	}
	far := diagnose.Widened(declared, bound.IsUpper)
	change := redeclaration{bound.Name, false, far.Min}
	if bound.Value = declared.Min; bound.IsUpper {
		bound.Value, change = declared.Max, redeclaration{bound.Name, true, far.Max}
	}
	return q.redeclared(ctx, change)
}

func (q *Inquiry) redeclared(ctx context.Context, change redeclaration) (*Inquiry, error) {
	s, err := q.setup.redeclared(ctx, change)
	if err != nil {
		return nil, err
	}
	decisions, demands := translated(q.decisions, q.setup, s), translated(q.demands, q.setup, s)
	if len(decisions) < len(q.decisions) || len(demands) < len(q.demands) {
		return nil, errors.New("a decision is on a variable that only flattening makes")
	}
	other, err := s.inquire(decisions, demands)
	if err == nil {
		other.theory.Tell = q.theory.Tell
	}
	return other, err
}

// declaredRange has to ask the compiler where that found the declarations inconsistent, and left no variables.
func (q *Inquiry) declaredRange(ctx context.Context, bound *Bound) (r model.Range, err error) {
	m := q.setup.model
	for _, d := range m.Declarations() {
		switch {
		case d.Name != bound.Name || len(d.Vars) == 0:
		case d.Enum != nil || slices.ContainsFunc(d.Vars, m.HasHoles):
			return r, errors.New("the domain is no range of numbers")
		default:
			bound.Scale = d.Scale
			return model.Range{Min: endOf(m, d.Vars, false), Max: endOf(m, d.Vars, true)}, nil
		}
	}
	if r.Min, err = q.setup.problem.Evaluate(ctx, "min("+m.Text(bound.Position)+")"); err == nil {
		r.Max, err = q.setup.problem.Evaluate(ctx, "max("+m.Text(bound.Position)+")")
	}
	return r, err
}

// Redeclarations returns a repair for each declared bound whose moving alone is found to give the model a solution. It
// reads the model again for each, since a compiler builds the declared domains into its constraints. A lower bound of 0
// stays, as it is hardly ever a slip that something cannot be negative.
func (q *Inquiry) Redeclarations(ctx context.Context) (repairs []Repair, err error) {
	whole := diagnose.Conflict{Verdict: diagnose.Unsatisfiable, Instances: slices.Concat(q.rules, q.decided)}
	if folded := slices.IndexFunc(q.rules, q.isFolded); folded >= 0 {
		whole.Instances = q.rules[folded : folded+1]
	}
	bounds, err := q.Bounds(ctx, Conflict{Verdict: Unsatisfiable, found: whole})
	bounds = slices.DeleteFunc(bounds, func(b Bound) bool { return b.Position.Line == 0 || !b.IsUpper && b.Value == 0 })
	for _, bound := range bounds[:min(len(bounds), mostRereadings)] {
		if repair, found := q.redeclaration(ctx, bound); found {
			repairs = append(repairs, repair)
		}
	}
	return repairs, err
}

func (q *Inquiry) redeclaration(ctx context.Context, bound Bound) (Repair, bool) {
	wide, err := q.widened(ctx, &bound)
	if err != nil {
		return Repair{}, false
	}
	isNamed := func(d model.Declaration) bool { return d.Name == bound.Name && len(d.Vars) > 0 }
	declarations := wide.setup.model.Declarations()
	i := slices.IndexFunc(declarations, isNamed)
	if i < 0 {
		return Repair{}, false
	}
	end := diagnose.Bound{Vars: declarations[i].Vars, IsUpper: bound.IsUpper}
	to, tightest, err := wide.theory.Tightest(ctx, wide.all(), end, briefEffort)
	if err != nil || tightest.Verdict != diagnose.Satisfiable || to == bound.Value || (to > bound.Value) != bound.IsUpper {
		return Repair{}, false
	}
	// A model can ask for the bounds of its variables, so only the very declaration shows that it works.
	exact, err := q.redeclared(ctx, redeclaration{bound.Name, bound.IsUpper, to})
	if err != nil {
		return Repair{}, false
	}
	best, err := exact.theory.Optimise(ctx, exact.all(), nil, briefEffort)
	moved := &Redeclaration{bound, to, tightest.IsProved}
	repair := Repair{Bound: moved, Solution: exact.solutionOf(best), Problem: exact.setup.problem}
	return repair, err == nil && best.Verdict == diagnose.Satisfiable
}
