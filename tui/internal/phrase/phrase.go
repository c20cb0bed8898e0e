// Package phrase puts what the engine reports into words, the same way for the commands and the workbench.
// What it returns may hold any text from the model, so it goes through model.Printable before a terminal.
package phrase

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/charmbracelet/x/ansi"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
)

// Book has the words for one model.
type Book struct {
	Model *model.Model
	Arrow string
	// Short drops the file's name from constraints of the main file, as in "L14[i=3]".
	Short bool
	// FoldIntroduced only counts the introduced variables in a list, where it has others to name.
	FoldIntroduced bool
}

const longestShortName = 14

// Constraint names a constraint.
func (b Book) Constraint(id model.ConstraintID) string {
	name := b.Model.ConstraintName(id)
	if !b.Short {
		return name
	}
	origin, part := b.Model.Origin(id), ""
	if i := strings.LastIndex(name, " #"); i >= 0 && strings.Trim(name[i+2:], "0123456789") == "" {
		name, part = name[:i], name[i+1:]
	}
	if origin.Indices != "" {
		name, part = strings.TrimSuffix(name, ", "+origin.Indices), "["+strings.ReplaceAll(origin.Indices, ", ", ",")+"]"+part
	}
	if files := b.Model.Files(); b.Model.Source(origin.Source).Name == "" && len(files) > 0 && files[0] == origin.Position.File {
		name = "L" + strconv.Itoa(origin.Position.Line)
	}
	// What follows the name is what tells the constraints of one source apart, so it must stay in sight.
	if part != "" {
		name = ansi.Truncate(name, longestShortName, "…")
	}
	return name + part
}

// Member names a variable or a constraint.
func (b Book) Member(m engine.Member) string {
	if m.IsVar {
		return b.Model.VarName(m.Var)
	}
	return b.Constraint(m.Constraint)
}

// Members lists the first members of that many. Names with spaces are set apart by bars.
func (b Book) Members(members []engine.Member, size int) string {
	members = slices.DeleteFunc(slices.Clone(members), func(m engine.Member) bool { return size > 1 && m.IsVar && b.Folds(m.Var) })
	if len(members) == 0 {
		return Count(int64(size), "introduced variable")
	}
	names, separator := make([]string, len(members)), " "
	for i, member := range members {
		if names[i] = b.Member(member); strings.Contains(names[i], " ") {
			separator = " | "
		}
	}
	return strings.Join(names, separator) + more(size-len(members))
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
	return fmt.Sprintf("%s %s %s %s", b.Model.VarName(c.Var), b.Values(c.Var, c.Before), b.Arrow, b.Values(c.Var, c.After))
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
		text = "narrowed " + Count(int64(len(e.Changes)), "introduced variable")
	}
	if len(e.Woke) > 0 {
		text += "   woke " + join(e.Woke, ", ", b.Turn) + more(e.MoreWoke)
	}
	return text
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
	return b.Turn(run.Turn) + "   " + b.Model.Describe(run.Constraint) + "   " + b.Outcome(run)
}

// mostInPiece is how many members of each piece a split names.
const mostInPiece = 4

func (b Book) piece(p engine.Piece) string {
	switch {
	case p.Label == "":
		return "cut " + b.Member(p.Members[0])
	case p.Size > mostInPiece:
		return fmt.Sprintf("%s {%d members}", p.Label, p.Size)
	}
	return p.Label + " {" + b.Members(p.Members, p.Size) + "}"
}

// Split writes "b3 lost E and split into b3 {e2 e3 N C2}, b8 {e1}, b9 {C1}", and what became of cut nodes.
func (b Book) Split(s engine.Split) string {
	text := s.Label + " lost " + b.Members(s.Lost[:min(len(s.Lost), mostInPiece)], len(s.Lost))
	switch shown := s.Pieces[:min(len(s.Pieces), mostInPiece)]; s.PieceCount {
	case 0:
		text += " and is gone"
	case 1:
		text += ", leaving " + b.piece(s.Pieces[0])
	default:
		text += " and split into " + join(shown, ", ", b.piece) + more(s.PieceCount-len(shown))
	}
	if len(s.NewCuts) > 0 {
		text += "; new cut nodes: " + b.Members(s.NewCuts, len(s.NewCuts))
	}
	if len(s.OldCuts) > 0 {
		text += "; no longer cut: " + b.Members(s.OldCuts, len(s.OldCuts))
	}
	return text
}

// Deltas writes "deltas: b3 +48 -> +42; 3 subtrees untouched".
func (b Book) Deltas(s engine.Split) string {
	text := "no old delta changed"
	if len(s.Deltas) > 0 {
		text = "deltas: " + join(s.Deltas, ", ", func(c engine.DeltaChange) string {
			name := c.Label
			if name == "" {
				name = b.piece(c.Piece)
			}
			return fmt.Sprintf("%s +%d %s +%d", name, c.Old, b.Arrow, c.Delta)
		})
	}
	switch {
	case s.Scale > 1:
		text = fmt.Sprintf("the reserve ran out, so every number is multiplied by %d; ", s.Scale) + strings.Replace(text, "no old", "no other", 1)
	case s.Untouched > 0:
		text += "; " + Count(int64(s.Untouched), "subtree") + " untouched"
	}
	return text
}

func join[T engine.Change | engine.Turn | engine.Piece | engine.DeltaChange | int64](items []T, separator string, word func(T) string) string {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = word(item)
	}
	return strings.Join(words, separator)
}

// Forecast says what fixing a variable would do to its BCC.
func Forecast(f engine.Forecast) string {
	switch {
	case f.Label == "":
		return "on no cycle: fixing it splits no BCC"
	case f.Pieces == 1:
		return fmt.Sprintf("fixing it leaves %s in one piece of %d", f.Label, f.Largest)
	}
	return fmt.Sprintf("fixing it splits %s into %d; the largest keeps %d of %d", f.Label, f.Pieces, f.Largest, f.Size)
}

// Verdict says in a sentence what a search for a conflict found.
func Verdict(c explore.Conflict) string {
	switch members := len(c.Sources) + len(c.Decisions); {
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

// mostInstances is how many loop indices Instances names.
const mostInstances = 8

// Instances writes the loop indices of a conflict, as in "for d=Wed; d=Thu".
func Instances(instances []string) string {
	if len(instances) == 0 {
		return ""
	}
	return "for " + strings.Join(instances[:min(len(instances), mostInstances)], "; ") + more(len(instances)-mostInstances)
}

// Source names a source constraint and says where it is, as in "deadline (jobs.mzn:14)".
func (b Book) Source(id model.SourceID) string {
	source := b.Model.Source(id)
	if source.Position.Line == 0 || strings.HasPrefix(source.Name, "posted: ") {
		return b.Model.SourceName(id)
	}
	where := model.Origin{Position: source.Position}.String()
	if source.Position.EndLine > source.Position.Line {
		where += "-" + strconv.Itoa(source.Position.EndLine)
	}
	if source.Name == "" {
		return where
	}
	return source.Name + " (" + where + ")"
}

// label matches what precedes the expression in a constraint item.
var label = regexp.MustCompile(`^constraint\b\s*(::\s*"(\\.|[^"\\])*"\s*)?`)

// SourceText returns the expression of a source constraint, on one line.
func (b Book) SourceText(id model.SourceID) string {
	return strings.TrimSuffix(label.ReplaceAllString(b.Model.Text(b.Model.Source(id).Position), ""), ";")
}

// Numbers writes "1 11 13 15".
func Numbers(numbers []int64) string {
	return join(numbers, " ", func(n int64) string { return strconv.FormatInt(n, 10) })
}

// Grouped writes 1234567 as "1,234,567".
func Grouped(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", Grouped(n/1000), n%1000)
}

// Count writes "1 run" or "12,000 runs".
func Count(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Grouped(n) + " " + noun + "s"
}

// Duration writes a time to about three digits.
func Duration(d time.Duration) string {
	switch {
	case d < time.Millisecond:
		return fmt.Sprintf("%.3f ms", d.Seconds()*1000)
	case d < time.Second:
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}
