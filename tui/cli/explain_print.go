package cli

import (
	"context"
	"fmt"
	"io"
	"strings"

	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
)

// conflictWriter prints the conflicts of one call of explain, each as soon as it is found.
type conflictWriter struct {
	*explainer
	out     io.Writer
	written int
}

// account is a conflict with all that is said about it.
type account struct {
	ask.Explanation
	members []phrase.Member
}

func (w *conflictWriter) write(ctx context.Context, e ask.Explanation) error {
	a := account{e, phrase.Routed(w.words().ConflictMembers(e.Conflict), e.Routes)}
	w.written++
	w.progress.replace("", "")
	if w.asJSON {
		return newEncoder(w.out).Encode(w.document(a))
	}
	return writeLines(w.out, w.lines(a, ctx.Err() != nil))
}

func (w *conflictWriter) conclude(isComplete, wasStopped bool) error {
	w.progress.replace("", "")
	switch {
	case w.asJSON:
	case isComplete:
		return writeLines(w.out, []string{"", "There is no other conflict."})
	case wasStopped:
		return writeLines(w.out, []string{"", "Stopped: there may be other conflicts."})
	}
	return nil
}

func writeLines(w io.Writer, lines []string) error {
	for i := range lines {
		lines[i] = model.Printable(lines[i])
	}
	_, err := io.WriteString(w, strings.Join(lines, "\n")+"\n")
	return err
}

func (w *conflictWriter) heading(a account) string {
	words, count := w.words(), len(a.members)+len(a.Decisions)
	if a.Best.Values == nil {
		return phrase.Verdict(a.Conflict, count)
	}
	objective := a.Best.Value(words.Model.Plan().Objective)
	switch {
	case a.Verdict != explore.Unsatisfiable:
		return "Stopped at " + words.Objective(a.Best) + "."
	case w.written == 1:
		return fmt.Sprintf("The optimum is %s. %s", words.Value(objective), phrase.Forbidding(a.Conflict, count, words.Beating(objective)))
	}
	return phrase.Forbidding(a.Conflict, count, words.Beating(objective))
}

func (w *conflictWriter) lines(a account, wasStopped bool) []string {
	words, lines := w.words(), []string{w.heading(a)}
	if w.written > 1 {
		lines = []string{"", fmt.Sprintf("Conflict %d. %s", w.written, strings.TrimPrefix(lines[0], "No solution. "))}
	}
	for _, member := range a.members {
		lines = append(lines, memberLines(member)...)
	}
	for _, decision := range a.Decisions {
		lines = append(lines, "--fix "+decision.Describe(words.Model))
	}
	lines = append(lines, causeLines(a.Causes)...)
	if len(a.Bounds) > 0 {
		lines = append(lines, phrase.Bounds(a.Bounds))
	}
	if a.IsMinimal && a.Grain < explore.ByInstance {
		lines = append(lines, "Fewer turns of their loops might do; --thorough finds out, however long that takes.")
	}
	for i, suspect := range a.Suspects[:min(len(a.Suspects), phrase.MostSuspects)] {
		if i == 0 {
			lines = append(lines, phrase.Suspects)
		}
		lines = append(lines, fmt.Sprintf("%4.0f%%  %s", 100*suspect.Share, words.Source(suspect.Source)))
	}
	if w.chain && a.Verdict == explore.Unsatisfiable && (a.Steps != nil || !wasStopped && a.Note == "") {
		lines = append(append(lines, ""), chainLines(words, a.Steps)...)
	}
	lines = append(lines, worthLines(words, a.Explanation)...)
	if a.Doubt != "" {
		lines = append(lines, "This is unconfirmed, since "+a.Doubt+".")
	}
	return lines
}

const longestExcerpt = 200

func excerpt(text string) string {
	if runes := []rune(text); len(runes) > longestExcerpt {
		return string(runes[:longestExcerpt]) + "..."
	}
	return text
}

func memberLines(member phrase.Member) []string {
	at, stated, reached := member.Stated()
	heading := fmt.Sprintf("%s:%d:%d: %s %s %s", at.File, at.Line, at.Column, member.Name, reached, phrase.Instances(member.Turns))
	lines := []string{strings.Join(strings.Fields(heading), " ")}
	if stated != "" {
		lines = append(lines, "    "+excerpt(stated))
	}
	return lines
}

func chainLines(words phrase.Book, steps []explore.Step) (lines []string) {
	if steps == nil {
		return []string{phrase.NeedsSearch}
	}
	for place, step := range steps {
		said, indent := words.Step(steps, place), strings.Repeat("  ", step.Depth)
		lines = append(lines, strings.TrimRight(fmt.Sprintf("%3d  %s%s: %s", place+1, indent, said.Who, excerpt(said.Rule)), " "))
		for _, addend := range said.Addends {
			lines = append(lines, "       "+indent+addend)
		}
		if reasoning := said.Reasoning(); reasoning != "" {
			lines = append(lines, "       "+indent+reasoning)
		}
	}
	return lines
}

type conflictMember struct {
	Name      string   `json:"name"`
	File      string   `json:"file,omitzero"`
	Line      int      `json:"line,omitzero"`
	EndLine   int      `json:"end_line,omitzero"`
	Instances []string `json:"instances,omitzero"`
	Decision  bool     `json:"decision,omitzero"`
	Given     bool     `json:"given,omitzero"`
	// Share is for a suspect, and Nearest for a repair.
	Share   float64        `json:"share,omitzero"`
	Nearest []nearestValue `json:"nearest,omitzero"`
	// Stated is the place in a predicate, and Calls leads there.
	Stated *place  `json:"stated,omitzero"`
	Calls  []place `json:"calls,omitzero"`
}

func jsonMember(m *model.Model, member phrase.Member) conflictMember {
	at, name := member.Position, member.Name
	if name == "" && at.Line != 0 {
		name = model.Origin{Position: at}.String()
	} else if name == "" {
		name = m.SourceName(member.Source)
	}
	written := conflictMember{
		Name: name, File: at.File, Line: at.Line, EndLine: at.EndLine, Instances: member.Turns, Given: member.IsGiven,
	}
	if route := member.Route; route.Calls != nil {
		written.Stated, written.Calls = new(jsonPlace(route.Position)), jsonPlaces(route.Calls)
	}
	return written
}

type declaredBound struct {
	Name    string       `json:"name"`
	Element string       `json:"element,omitzero"`
	File    string       `json:"file,omitzero"`
	Line    int          `json:"line,omitzero"`
	Bound   string       `json:"bound"`
	Value   model.Number `json:"value"`
}

func jsonBound(b explore.Bound) declaredBound {
	end := map[bool]string{false: "lower", true: "upper"}[b.IsUpper]
	return declaredBound{b.Name, b.Element, b.Position.File, b.Position.Line, end, b.Number(b.Value)}
}

type chainStep struct {
	Depth         int      `json:"depth,omitzero"`
	By            string   `json:"by"`
	Rule          string   `json:"rule"`
	Uses          []string `json:"uses,omitzero"`
	FromSteps     []int    `json:"from_steps,omitzero"`
	Concludes     []string `json:"concludes,omitzero"`
	Contradiction bool     `json:"contradiction,omitzero"`
	// Adds has the inequalities of a sum, and Weights how many times it takes each instance.
	Adds    []string `json:"adds,omitzero"`
	Weights []string `json:"weights,omitzero"`
}

func jsonChain(words phrase.Book, steps []explore.Step) (chain []chainStep) {
	for place, step := range steps {
		said := words.Step(steps, place)
		written := chainStep{Depth: step.Depth, By: said.Who, Rule: said.Rule, Contradiction: step.Fails}
		if step.Sum != nil {
			written.Rule, written.Adds, written.Weights = said.Reasoning(), said.Addends, words.Weights(step.Sum)
		}
		for _, cited := range step.Cites {
			written.Uses, written.FromSteps = append(written.Uses, words.Fact(cited.Fact)), append(written.FromSteps, cited.Step+1)
		}
		for _, fact := range step.Concludes {
			written.Concludes = append(written.Concludes, words.Fact(fact))
		}
		chain = append(chain, written)
	}
	return chain
}

type conflictDocument struct {
	Objective   *model.Number    `json:"objective,omitzero"`
	Satisfiable *bool            `json:"satisfiable"`
	Minimal     bool             `json:"minimal"`
	Conflict    []conflictMember `json:"conflict"`
	// MinimalBy is the finest grain at which the conflict has nothing to spare.
	MinimalBy   string           `json:"minimal_by,omitzero"`
	Bounds      []declaredBound  `json:"bounds,omitzero"`
	Chain       []chainStep      `json:"chain,omitzero"`
	Suspects    []conflictMember `json:"suspects,omitzero"`
	Note        string           `json:"note,omitzero"`
	Unconfirmed string           `json:"unconfirmed,omitzero"`
	Worth       []limitWorth     `json:"worth,omitzero"`
	Undefined   []undefinedCause `json:"undefined,omitzero"`
}

func jsonVerdict(verdict explore.Verdict) *bool {
	if verdict == explore.Unknown {
		return nil
	}
	return new(verdict == explore.Satisfiable)
}

func (w *conflictWriter) document(a account) conflictDocument {
	m := w.problem.Model
	d := conflictDocument{
		Satisfiable: jsonVerdict(a.Verdict), Minimal: a.IsMinimal, Conflict: []conflictMember{},
		MinimalBy: [...]string{"", "item", "conjunct", "instance"}[a.Grain], Chain: jsonChain(w.words(), a.Steps),
		Worth: jsonWorth(w.words(), a.Explanation), Note: a.Note, Unconfirmed: a.Doubt, Undefined: jsonCauses(a.Causes),
	}
	if a.Best.Values != nil {
		d.Objective = new(m.Number(m.Plan().Objective, a.Best.Value(m.Plan().Objective)))
	}
	for _, member := range a.members {
		d.Conflict = append(d.Conflict, jsonMember(m, member))
	}
	for _, decision := range a.Decisions {
		d.Conflict = append(d.Conflict, conflictMember{Name: decision.Describe(m), Decision: true})
	}
	for _, bound := range a.Bounds {
		d.Bounds = append(d.Bounds, jsonBound(bound))
	}
	for _, suspect := range a.Suspects[:min(len(a.Suspects), phrase.MostSuspects)] {
		source := m.Source(suspect.Source)
		written := jsonMember(m, phrase.Member{Source: suspect.Source, Name: source.Name, Position: source.Position})
		written.Share = suspect.Share
		d.Suspects = append(d.Suspects, written)
	}
	return d
}
