package phrase

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
)

// Verdict says in a sentence what a search for a conflict found, given how many members are listed.
func Verdict(c explore.Conflict, members int) string {
	switch {
	case c.Verdict == explore.Satisfiable:
		return "The model is satisfiable: there is no conflict."
	case c.Verdict == explore.Unknown:
		return "Stopped before it was known whether the model has a solution."
	case members == 0:
		return "No solution, whatever the constraints: " + cmp.Or(c.Note, "the declared domains allow none") + "."
	case !c.IsMinimal:
		return fmt.Sprintf("No solution. These %d cannot hold together (stopped early: not yet minimal).", members)
	case members == 1:
		return "No solution. This one cannot hold within the declared domains."
	case members == 2:
		return "No solution. These 2 cannot hold together, though each can alone."
	default:
		return fmt.Sprintf("No solution. These %d cannot hold together, and any %d of them can.", members, members-1)
	}
}

// Forbidding says that the members of a conflict rule out what was asked for, such as "x = 3".
func Forbidding(c explore.Conflict, members int, asked string) string {
	switch {
	case members == 0:
		return "The declared domains alone rule out " + asked + "."
	case members == 1:
		return "This one rules out " + asked + "."
	case c.IsMinimal && members == 2:
		return "These 2 together rule out " + asked + ", and neither does alone."
	case c.IsMinimal:
		return fmt.Sprintf("These %d together rule out %s, and each is needed.", members, asked)
	}
	return fmt.Sprintf("These %d rule out %s; fewer might.", members, asked)
}

// Suspects introduces the source constraints that a stopped search has met most.
const Suspects = "These had a part in the most failures:"

// MostSuspects is how many of them are worth showing.
const MostSuspects = 6

// Member is a row of a conflict or a repair.
type Member struct {
	Source    model.SourceID
	Instances []model.InstanceID
	// Name is the author's, or that of a given with its value. It may be empty.
	Name string
	// Title is what else the author calls it, for want of a name.
	Title    string
	Position model.Position
	// Turns lists the loop indices, unless every turn is meant.
	Turns   []string
	Text    string
	IsGiven bool
	// Route is set by Routed, if the member is stated in a predicate.
	Route ask.Route
}

// Label names a member, with its place and its turns.
func (m Member) Label() string {
	at, _, reached := m.Stated()
	where := model.Origin{Position: at}.String()
	if reached != "" {
		where += ", " + reached
	}
	switch name := cmp.Or(m.Name, m.Title); {
	case name != "" && where != "":
		where = name + " (" + where + ")"
	case name != "":
		where = name
	}
	return strings.TrimSpace(where + " " + Instances(m.Turns))
}

// ConflictMembers lists a conflict by conjunct if it is known to need each, and else by source constraint.
func (b Book) ConflictMembers(c explore.Conflict) (members []Member) {
	m := b.Model
	for _, part := range c.Parts {
		member, last := b.MemberOf(part.Instances...), len(members)-1
		if len(part.Instances) == part.Turns && part.Turns > 1 && !member.IsGiven {
			member.Turns = nil
		}
		isWhole := part.Conjuncts == 1 || c.IsMinimal && c.Grain < explore.ByConjunct
		switch {
		case member.IsGiven && c.Grain == explore.ByInstance:
			for _, id := range part.Instances {
				members = append(members, b.MemberOf(id))
			}
		case member.IsGiven || !isWhole:
			members = append(members, member)
		case last >= 0 && members[last].Source == member.Source:
			members[last].Instances, members[last].Turns = append(members[last].Instances, part.Instances...), nil
		default:
			member.Position, member.Text = m.Source(member.Source).Position, b.SourceText(member.Source)
			members = append(members, member)
		}
	}
	return members
}

// MemberOf describes some turns of one conjunct.
func (b Book) MemberOf(instances ...model.InstanceID) Member {
	m := b.Model
	first := m.Instance(instances[0])
	member := Member{
		Source: first.Source, Instances: slices.Clone(instances), Name: m.Source(first.Source).Name, Title: b.Title(first.Source),
		Position: first.Position, Text: b.conjunct(instances[0]), IsGiven: first.Role == model.Given,
	}
	if first.Position.Line == 0 {
		member.Name, member.Position = m.SourceName(first.Source), m.Source(first.Source).Position
	}
	if member.IsGiven {
		member.Text = ""
	}
	if member.IsGiven && len(instances) == 1 {
		statement, _ := m.Statements(instances[0])
		member.Name = "given " + b.Formula(statement)
		return member
	}
	for _, id := range instances {
		if indices := m.Instance(id).Indices; indices != "" {
			member.Turns = append(member.Turns, indices)
		}
	}
	return member
}

// conjunct returns the text of an instance, and before a call the part of it that is meant.
func (b Book) conjunct(id model.InstanceID) string {
	m := b.Model
	instance := m.Instance(id)
	statement, count := m.Statements(id)
	switch {
	case instance.Position.EndLine == 0 && count == 1 && m.Source(instance.Source).Position.Line == 0:
		return b.Formula(statement)
	case instance.Position.EndLine == 0 || instance.Position == m.Source(instance.Source).Position,
		instance.Role == model.Declared:
		return b.SourceText(instance.Source)
	case instance.Body.Line != 0:
		return m.Text(instance.Body) + ", in " + m.Text(instance.Position)
	}
	return m.Text(instance.Position)
}

// Bound writes a declared bound, as in "staff[27] <= 9".
func Bound(bound explore.Bound) string {
	return fmt.Sprint(cmp.Or(bound.Element, bound.Name), boundRelation(bound), bound.Number(bound.Value))
}

func boundRelation(bound explore.Bound) string {
	if bound.IsUpper {
		return " <= "
	}
	return " >= "
}

// Bounds names the declared bounds that a conflict rests on. It is empty if there are none.
func Bounds(bounds []explore.Bound) string {
	if len(bounds) == 0 {
		return ""
	}
	var names []string
	for _, bound := range bounds {
		name := Bound(bound)
		if bound.Position.Line != 0 {
			name += " (" + model.Origin{Position: bound.Position}.String() + ")"
		}
		names = append(names, name)
	}
	return "It rests on what is declared: " + strings.Join(names, ", ") + "."
}

// mostInstances is how many loop indices Instances names.
const mostInstances = 8

// mostSpelledOut is how many turns of one loop are clearer one by one than as a set.
const mostSpelledOut = 3

// oneLoop returns the values of the loop variable, if the turns are of one loop over numbers.
func oneLoop(turns []string) (name string, numbers model.Set) {
	name, _, _ = strings.Cut(turns[0], "=")
	values := make([]int64, len(turns))
	for i, turn := range turns {
		var err error
		if values[i], err = strconv.ParseInt(strings.TrimPrefix(turn, name+"="), 10, 64); err != nil {
			return "", nil
		}
	}
	return name, model.SetOf(values...)
}

// Instances writes the loop indices of a conflict, as in "for d=Wed; d=Thu" or "for i in 1..9".
func Instances(instances []string) string {
	if len(instances) == 0 {
		return ""
	}
	if name, numbers := oneLoop(instances); len(instances) > mostSpelledOut && len(numbers) > 0 && len(numbers) <= mostInstances {
		return "for " + name + " in " + numbers.String()
	}
	named := instances[:min(len(instances), mostInstances)]
	return "for " + Turn(strings.Join(named, "; ")) + more(len(instances)-len(named))
}

// label matches what precedes the expression in a constraint item.
var label = regexp.MustCompile(`^constraint\b\s*(::\s*"(\\.|[^"\\])*"\s*)?`)

// SourceText returns the expression of a source constraint, on one line.
func (b Book) SourceText(id model.SourceID) string {
	return strings.TrimSuffix(label.ReplaceAllString(b.Model.Text(b.Model.Source(id).Position), ""), ";")
}
