package phrase

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"fdtui/engine/explore"
	"fdtui/model"
)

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
	named := instances[:min(len(instances), mostInstances)]
	return "for " + strings.Join(named, "; ") + more(len(instances)-len(named))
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

// SourceLabel names a source constraint in a tight place. One without a name is known by all its lines, as in
// "L169-175", since each of its constraints is known by its own line.
func (b Book) SourceLabel(id model.SourceID) string {
	source, files := b.Model.Source(id), b.Model.Files()
	at := source.Position
	switch {
	case source.Name != "" || at.Line == 0:
		return b.Model.SourceName(id)
	case len(files) == 0 || files[0] != at.File:
		return b.Source(id)
	case at.EndLine > at.Line:
		return fmt.Sprintf("L%d-%d", at.Line, at.EndLine)
	}
	return "L" + strconv.Itoa(at.Line)
}

// label matches what precedes the expression in a constraint item.
var label = regexp.MustCompile(`^constraint\b\s*(::\s*"(\\.|[^"\\])*"\s*)?`)

// SourceText returns the expression of a source constraint, on one line.
func (b Book) SourceText(id model.SourceID) string {
	return strings.TrimSuffix(label.ReplaceAllString(b.Model.Text(b.Model.Source(id).Position), ""), ";")
}
