package phrase

import (
	"fmt"
	"strings"

	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
)

// Easing says with which constant an instance can stay, as in "due[Desk] needs 11, not 10".
func (b Book) Easing(c explore.Concession) string {
	e := c.Easing
	from, to := b.constants(c)
	said := e.Term + " needs " + to + ", not " + from
	switch {
	case e.Term == "":
		said = "it needs " + b.slack(c)
	case isNumeral(e.Term):
		said = "its constant needs " + to + ", not " + from
	}
	return said + unlessNearest(e.IsNearest)
}

// Eased names the constant that an instance has been given, as in "due[Desk] = 11, not 10".
func (b Book) Eased(c explore.Concession) string {
	statement, _ := b.Model.Statements(c.Instance)
	switch from, to := b.constants(c); {
	case c.Easing.Term == "":
		return b.slack(c)
	case b.Model.Constraint(statement).Kind == model.Cumulative:
		return "a capacity of " + to + ", not " + from
	case isNumeral(c.Easing.Term):
		return to + " in place of " + c.Easing.Term
	default:
		return c.Easing.Term + " = " + to + ", not " + from
	}
}

// constants writes the constant of an instance before and after it is eased.
func (b Book) constants(c explore.Concession) (from, to string) {
	e, m := c.Easing, b.Model
	if m.Instance(c.Instance).Role != model.Given {
		return e.Number(e.From).Literal(), e.Number(e.To).Literal()
	}
	statement, _ := m.Statements(c.Instance)
	v := m.Constraint(statement).Vars[0]
	return m.ValueName(v, e.From), m.ValueName(v, e.To)
}

func (b Book) slack(c explore.Concession) string {
	e := c.Easing
	statement, _ := b.Model.Statements(c.Instance)
	return fmt.Sprint("a slack of ", e.Number(max(e.To-e.From, e.From-e.To)), " in ", b.Formula(statement))
}

func isNumeral(text string) bool {
	return text != "" && strings.Trim(strings.TrimPrefix(text, "-"), "0123456789.") == ""
}

func unlessNearest(isNearest bool) string {
	if isNearest {
		return ""
	}
	return " (less might do)"
}

// Redeclaration says how a bound has to move, as in "staff needs to reach 12, not 9".
func Redeclaration(r *explore.Redeclaration) string {
	verb := "start at"
	if r.IsUpper {
		verb = "reach"
	}
	to, from := r.Number(r.To).Literal(), r.Number(r.Value)
	return fmt.Sprintf("%s needs to %s %s, not %v%s", r.Name, verb, to, from, unlessNearest(r.IsNearest))
}

// Redeclared names a bound that has been moved, as in "staff up to 12, not 9".
func Redeclared(r *explore.Redeclaration) string {
	direction := "down"
	if r.IsUpper {
		direction = "up"
	}
	return fmt.Sprintf("%s %s to %s, not %v", r.Name, direction, r.Number(r.To).Literal(), r.Number(r.Value))
}

// Concessions lists the instances that a repair gives up, with the turns of one conjunct together.
func (b Book) Concessions(repair explore.Repair) (members []Member) {
	var groups [][]model.InstanceID
	numbers := map[model.Instance]int{}
	for _, concession := range repair.Concessions {
		conjunct := b.Model.Instance(concession.Instance)
		if conjunct.Role != model.Given {
			conjunct.Indices = ""
		}
		if _, known := numbers[conjunct]; !known {
			numbers[conjunct], groups = len(groups), append(groups, nil)
		}
		groups[numbers[conjunct]] = append(groups[numbers[conjunct]], concession.Instance)
	}
	for _, group := range groups {
		members = append(members, b.MemberOf(group...))
	}
	return members
}

// Repairs says in a sentence what a search for repairs found.
func Repairs(answer ask.Repairs, wasStopped bool) string {
	switch {
	case answer.Verdict == explore.Satisfiable:
		return "The model is satisfiable: there is nothing to repair."
	case answer.Verdict == explore.Unknown:
		return "Stopped before it was known whether the model has a solution."
	case len(answer.Likely)+len(answer.Repairs) > 0:
		return "No solution."
	case wasStopped:
		return "No solution, and stopped before a repair was found."
	}
	return "No solution, whatever is given up of what is negotiable."
}

// Smallest says how many instances a repair gives up, and how far it may be from the smallest.
func Smallest(repair explore.Repair) string {
	instances := Count(int64(len(repair.Concessions)), "instance")
	switch {
	case repair.IsSmallest || repair.AtLeast == len(repair.Concessions):
		return "The smallest repair gives up " + instances + "."
	case repair.AtLeast == 0:
		return "Giving up " + instances + " gives a solution; fewer might, or none."
	}
	return fmt.Sprintf("The best repair found gives up %s, and any gives up at least %d.", instances, repair.AtLeast)
}

// Objective says how good a solution is, as in "finish = 19, the best there is". It is empty without an objective.
func (b Book) Objective(solution explore.Solution) string {
	plan := b.Model.Plan()
	if plan.Goal == model.Satisfy {
		return ""
	}
	said := b.ObjectiveName() + " = " + b.Model.ValueName(plan.Objective, solution.Value(plan.Objective))
	if solution.IsOptimal {
		return said + ", the best there is"
	}
	return said + ", and better may exist"
}

// ObjectiveName names the objective, which may be an expression.
func (b Book) ObjectiveName() string {
	v := b.Model.Plan().Objective
	if b.Model.IsIntroduced(v) || b.Model.IsConstant(v) {
		return "the objective"
	}
	return b.Model.VarName(v)
}

// Value writes a value of the objective, or a difference of two.
func (b Book) Value(objective int64) string {
	return b.Model.Number(b.Model.Plan().Objective, objective).String()
}

// Beating writes what is better than a value of the objective, as in "finish < 19".
func (b Book) Beating(objective int64) string {
	relation := " < "
	if b.Model.Plan().Goal == model.Maximize {
		relation = " > "
	}
	return b.ObjectiveName() + relation + b.Model.ValueName(b.Model.Plan().Objective, objective)
}
