package rebuild

import (
	"slices"
	"strings"

	"fdtui/model"
)

// Recording takes the constraints from the FlatZinc parser, as its listener.
type Recording struct {
	Notes       []Note
	variables   []recordedVariable
	constraints []recordedConstraint
	hasMerged   bool
}

// Note is what one fdtui_note said.
type Note struct {
	Label   string
	Numbers []int64
	Vars    []model.Var
	Path    string
}

type recordedVariable struct {
	path       string
	introduced bool
}

type recordedConstraint struct {
	model.Constraint
	path    string
	isGuard bool
}

// Variable records a variable.
func (r *Recording) Variable(v model.Var, path string, introduced bool) {
	r.variables = append(r.variables, make([]recordedVariable, int(v)-len(r.variables))...)
	r.variables = append(r.variables, recordedVariable{path, introduced})
}

// Constraint records a constraint.
func (r *Recording) Constraint(c model.Constraint, path string) {
	c.Vars, c.Ints = slices.Clone(c.Vars), slices.Clone(c.Ints)
	r.constraints = append(r.constraints, recordedConstraint{Constraint: c, path: path})
}

// Require records a guard.
func (r *Recording) Require(holds model.Var, path string) {
	r.constraints = append(r.constraints, recordedConstraint{literal(holds, true), path, true})
}

// Note records a note.
func (r *Recording) Note(label string, numbers []int64, vars []model.Var, path string) {
	r.Notes = append(r.Notes, Note{label, slices.Clone(numbers), slices.Clone(vars), path})
}

// Merged records that one float stands for two integers, as happens to those of an array in sum(xs) + 0.5.
func (r *Recording) Merged() { r.hasMerged = true }

// Paths lists the mzn_path of each constraint.
func (r *Recording) Paths() []string {
	paths := make([]string, len(r.constraints))
	for i, c := range r.constraints {
		paths[i] = c.path
	}
	return paths
}

// MergesByPath reports whether the compiler has made one variable stand for two things of one path.
func (r *Recording) MergesByPath() bool {
	reifying := make([]*recordedConstraint, len(r.variables))
	for i := range r.constraints {
		c := &r.constraints[i]
		if c.Reify != model.Iff || int(c.Control) >= len(reifying) || !r.variables[c.Control].introduced {
			continue
		}
		earlier := reifying[c.Control]
		if earlier != nil && withoutReification(earlier.path) == withoutReification(c.path) && !c.isLike(earlier) {
			return true
		}
		reifying[c.Control] = c
	}
	return r.hasMerged
}

// withoutReification drops the last frame of a path if it is that of the reified call, which only some have.
func withoutReification(path string) string {
	if rest, found := strings.CutSuffix(path, "_reif;"); found {
		return path[:strings.LastIndexByte(rest, ';')+1]
	}
	return path
}

func (c *recordedConstraint) isLike(other *recordedConstraint) bool {
	return c.Kind == other.Kind && c.Const == other.Const &&
		slices.Equal(c.Vars, other.Vars) && slices.Equal(c.Ints, other.Ints)
}

// Unchanged returns the model that was recorded, with the variables and plan of base and other declarations.
func (r *Recording) Unchanged(base *model.Model, declarations []model.Declaration) (*model.Model, error) {
	b := model.NewBuilder(base.Name())
	b.Within(b.AddSource(model.Source{Name: "the plain compilation"}), 0, 0, "")
	for v := range model.Var(base.NumVars()) {
		switch {
		case base.IsConstant(v):
			b.Constant(base.Bounds(v).Min)
		case base.IsBool(v):
			b.NewBool()
		case base.Scale(v) != 0:
			b.NewDecimal(base.Domain(v), base.Scale(v))
		default:
			b.NewVar(base.Domain(v))
		}
	}
	for _, d := range declarations {
		b.Declare(d)
	}
	for _, c := range r.constraints {
		b.Post(c.Constraint)
	}
	b.Solve(base.Plan())
	return b.Build()
}

// FalseGuards lists the paths of the guards whose conjuncts the compiler found to be false.
func (r *Recording) FalseGuards(base *model.Model) (paths []string) {
	for _, c := range r.constraints {
		if c.isGuard && len(c.Vars) == 1 && base.Bounds(c.Vars[0]).Max == 0 {
			paths = append(paths, c.path)
		}
	}
	return paths
}

// isNever reports whether a variable is the result of fdtui_never, which is false.
func (v recordedVariable) isNever() bool { return strings.Contains(v.path, "|ca|fdtui_never;") }
