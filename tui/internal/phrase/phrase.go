// Package phrase puts what the engine reports into words, the same way for the commands and the workbench.
// What it returns may hold any text from the model, so it goes through model.Printable before a terminal.
package phrase

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fdtui/engine"
	"fdtui/model"
)

// Book has the words for one model.
type Book struct {
	Model *model.Model
	Arrow string
	// Short drops the file's name from constraints of the main file, as in "L14[i=3]".
	Short bool
	// FoldIntroduced keeps the numbers that flattening gave out of sight. It writes an introduced variable as what it
	// stands for, and only counts those in a list that has others to name.
	FoldIntroduced bool
	// Memo may be nil.
	Memo *Memo
}

// longestShortName leaves room for the loop variables, which tell the constraints of one source apart.
const longestShortName = 18

// Constraint names a constraint.
func (b Book) Constraint(id model.ConstraintID) string {
	if !b.Short {
		return b.Model.ConstraintName(id)
	}
	if b.FoldIntroduced {
		return b.Unnumbered(id)
	}
	return b.Unnumbered(id) + b.partNumber(id)
}

// Unnumbered is the short name of a constraint, without the number that tells it from the others of that name.
func (b Book) Unnumbered(id model.ConstraintID) string {
	return b.remembered(aShortName, int32(id), func() string { return b.shortName(id) })
}

func (b Book) shortName(id model.ConstraintID) string {
	origin := b.Model.Origin(id)
	name := b.SourceLabel(origin.Source)
	switch {
	case b.Model.Source(origin.Source).Name == "" && origin.Position.Line == 0:
		return strings.TrimSuffix(b.Model.ConstraintName(id), " "+b.partNumber(id))
	case b.Model.Instance(b.Model.InstanceOf(id)).Role == model.Given:
		return "given " + origin.Indices
	case b.Title(origin.Source) != "":
	case b.isMain(origin.Position.File):
		name = "L" + strconv.Itoa(origin.Position.Line)
	default:
		name = model.Origin{Position: origin.Position}.String()
	}
	if origin.Indices == "" {
		return name
	}
	return shortened(name, longestShortName) + "[" + strings.ReplaceAll(Turn(origin.Indices), ", ", ",") + "]"
}

// partNumber returns "#2" for the second of the constraints that one piece of source gave, and nothing for an only one.
func (b Book) partNumber(id model.ConstraintID) string {
	return b.remembered(aPartNumber, int32(id), func() string { return b.findPartNumber(id) })
}

func (b Book) findPartNumber(id model.ConstraintID) string {
	name := b.Model.ConstraintName(id)
	if i := strings.LastIndex(name, " #"); i >= 0 && strings.Trim(name[i+2:], "0123456789") == "" {
		if own := b.Model.Source(b.Model.SourceOf(id)).Name; own != name {
			return name[i+1:]
		}
	}
	return ""
}

// IsPart reports whether a constraint is one of several from one piece of source.
func (b Book) IsPart(id model.ConstraintID) bool { return b.partNumber(id) != "" }

// Distinct names a constraint among others. In place of its number, a part of a rule gets what it stands for.
func (b Book) Distinct(id model.ConstraintID) string {
	if !b.FoldIntroduced || !b.IsPart(id) {
		return b.Constraint(id)
	}
	return cmp.Or(b.remembered(aPartsMeaning, int32(id), func() string {
		switch v, defines := b.defined(id); {
		case !defines:
			return ""
		case b.Model.IsBool(v):
			return shortened(b.writerAt(id).question(v).text, longestMeaning) + "?"
		default:
			return shortened(b.writerAt(id).value(v).text, longestMeaning)
		}
	}), b.Constraint(id))
}

// Shown writes a constraint: as its Formula while introduced variables are folded away, and else as it was flattened.
func (b Book) Shown(id model.ConstraintID) string {
	if b.FoldIntroduced {
		return b.Formula(id)
	}
	return b.Model.Describe(id)
}

// Member names a variable or a constraint.
func (b Book) Member(m engine.Member) string {
	if m.IsVar {
		return b.Var(m.Var)
	}
	return b.Constraint(m.Constraint)
}

// Members lists the first members of that many. Names with spaces are set apart by bars.
func (b Book) Members(members []engine.Member, size int) string {
	isFolded := func(m engine.Member) bool { return size > 1 && m.IsVar && b.Folds(m.Var) }
	members = slices.DeleteFunc(slices.Clone(members), isFolded)
	if len(members) == 0 {
		return Count(int64(size), "introduced variable")
	}
	var names []string
	separator := " "
	for rest := members; len(rest) > 0; {
		name, alike := b.whole(rest[0]), 1
		for alike < len(rest) && b.whole(rest[alike]) == name {
			alike++
		}
		if strings.Contains(name, " ") {
			separator = " | "
		}
		if alike > 1 {
			name += "(" + strconv.Itoa(alike) + ")"
		}
		names, rest = append(names, name), rest[alike:]
	}
	return strings.Join(names, separator) + more(size-len(members))
}

// whole names a member. In tight places, the parts of one piece of source go by its name, and lists count them.
func (b Book) whole(m engine.Member) string {
	if !b.Short || m.IsVar {
		return b.Member(m)
	}
	return b.Unnumbered(m.Constraint)
}

// Folds reports whether v is left out of lists.
func (b Book) Folds(v model.Var) bool { return b.FoldIntroduced && b.Model.IsIntroduced(v) }

func more(count int) string {
	if count <= 0 {
		return ""
	}
	return " +" + strconv.Itoa(count) + " more"
}

// Turn names a propagator with its traversal number, as in "e4 @7".
func (b Book) Turn(turn engine.Turn) string {
	if turn.Number < 0 {
		return b.Constraint(turn.Constraint)
	}
	return b.Constraint(turn.Constraint) + " @" + strconv.FormatInt(turn.Number, 10)
}

// Change writes "M 1..9 -> 1".
func (b Book) Change(c engine.Change) string {
	before, after := b.Values(c.Var, c.Before), b.Values(c.Var, c.After)
	return fmt.Sprintf("%s %s %s %s", b.Var(c.Var), before, b.Arrow, after)
}

// mostRanges is how many ranges of a domain the short form writes out.
const mostRanges = 6

// Values writes some values of v.
func (b Book) Values(v model.Var, values model.Set) string {
	if !b.Short || len(values) <= mostRanges {
		return b.Model.SetName(v, values)
	}
	head := strings.TrimSuffix(b.Model.SetName(v, values[:mostRanges-2]), "}")
	return head + ",...," + b.Model.SetName(v, values[len(values)-1:]) + "}"
}

// mostChanges is how many changes one line names.
const mostChanges = 40

// Effect lists what changed and who was woken.
func (b Book) Effect(e engine.Effect) string {
	if len(e.Changes) == 0 {
		return "no change"
	}
	shown := slices.DeleteFunc(slices.Clone(e.Changes), func(c engine.Change) bool { return b.Folds(c.Var) })
	shown = shown[:min(len(shown), mostChanges)]
	text := join(shown, ", ", b.Change) + more(len(e.Changes)-len(shown))
	if len(shown) == 0 {
		text = b.inner(e.Changes[0]) + more(len(e.Changes)-1)
	}
	if len(e.Woke) > 0 {
		text += "   woke " + join(e.Woke, ", ", b.Turn) + more(e.MoreWoke)
	}
	return text
}

// inner tells the change of an introduced variable by what that stands for.
func (b Book) inner(c engine.Change) string {
	if b.Model.IsBool(c.Var) && c.After.Size() == 1 {
		return "so " + shortened(b.Fact(engine.Decision{Var: c.Var, Value: c.After[0].Min}), longestLabel)
	}
	return b.Change(c)
}

// Outcome is Effect, with whether the propagator failed or retired.
func (b Book) Outcome(run engine.Run) string {
	switch {
	case run.Failed:
		return "FAILED"
	case run.Entailed:
		return b.Effect(run.Effect) + "   entailed"
	}
	return b.Effect(run.Effect)
}

// Run writes "e5 @7   C4 = M   M 1..9 -> 1   woke e4 @7".
func (b Book) Run(run engine.Run) string {
	return b.Turn(run.Turn) + "   " + b.Shown(run.Constraint) + "   " + b.Outcome(run)
}

type listed interface {
	engine.Change | engine.Turn | engine.Piece | engine.DeltaChange | int64
}

func join[T listed](items []T, separator string, word func(T) string) string {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = word(item)
	}
	return strings.Join(words, separator)
}
