package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
)

func newExplain() *cobra.Command {
	var asJSON bool
	var milliseconds int64
	command := &cobra.Command{
		Use:   "explain MODEL [DATA...]",
		Short: "Print a minimal set of constraints that cannot hold together",
		Long: "Print a minimal set of source constraints, and of the decisions of --fix, that cannot hold together.\n" +
			"A time limit or an interrupt prints the set so far, marked as not yet minimal.",
		Example: "  fdtui explain roster\n  fdtui explain sendmoney --fix E=4 --json",
	}
	in := newInput(command, "")
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	command.Flags().Int64VarP(&milliseconds, "time-limit", "t", 0, "stop after this many `milliseconds`")
	command.RunE = func(command *cobra.Command, paths []string) error {
		problem, decisions, err := in.load(command.Context(), command, paths, true)
		if err != nil {
			return err
		}
		ctx, cancel, err := withTimeLimit(command.Context(), milliseconds)
		if err != nil {
			return err
		}
		defer cancel()
		exploration, err := explore.New(problem.Model, "auto")
		if err != nil {
			return err
		}
		if len(decisions) > 0 {
			exploration.Decide(decisions...)
		}
		progress := newProgress(command.ErrOrStderr(), "looking for a conflict")
		conflict, err := exploration.Conflict(ctx)
		if progress.clear(); err != nil {
			return err
		}
		if asJSON {
			return writeConflictJSON(command.OutOrStdout(), problem.Model, conflict)
		}
		_, err = io.WriteString(command.OutOrStdout(), conflictText(problem.Model, conflict))
		return err
	}
	return command
}

func conflictText(m *model.Model, conflict explore.Conflict) string {
	words, lines := phrase.Book{Model: m}, []string{phrase.Verdict(conflict)}
	for _, culprit := range conflict.Sources {
		source := m.Source(culprit.Source)
		heading := fmt.Sprintf("%s:%d:%d:", source.Position.File, source.Position.Line, source.Position.Column)
		lines = append(lines, strings.Join(strings.Fields(heading+" "+source.Name+" "+phrase.Instances(culprit.Instances)), " "))
		if text := []rune(words.SourceText(culprit.Source)); len(text) > longestExcerpt {
			lines = append(lines, "    "+string(text[:longestExcerpt])+"...")
		} else if len(text) > 0 {
			lines = append(lines, "    "+string(text))
		}
	}
	for _, decision := range conflict.Decisions {
		lines = append(lines, "--fix "+decision.Describe(m))
	}
	for i := range lines {
		lines[i] = model.Printable(lines[i])
	}
	return strings.Join(lines, "\n") + "\n"
}

const longestExcerpt = 200

type conflictMember struct {
	Name      string   `json:"name"`
	File      string   `json:"file,omitzero"`
	Line      int      `json:"line,omitzero"`
	EndLine   int      `json:"end_line,omitzero"`
	Instances []string `json:"instances,omitzero"`
	Decision  bool     `json:"decision,omitzero"`
}

func writeConflictJSON(w io.Writer, m *model.Model, conflict explore.Conflict) error {
	document := struct {
		Satisfiable *bool            `json:"satisfiable"`
		Minimal     bool             `json:"minimal"`
		Conflict    []conflictMember `json:"conflict"`
		Note        string           `json:"note,omitzero"`
	}{Minimal: conflict.IsMinimal, Conflict: []conflictMember{}, Note: conflict.Note}
	if satisfiable := conflict.Verdict == explore.Satisfiable; conflict.Verdict != explore.Unknown {
		document.Satisfiable = &satisfiable
	}
	for _, culprit := range conflict.Sources {
		at := m.Source(culprit.Source).Position
		document.Conflict = append(document.Conflict, conflictMember{m.SourceName(culprit.Source), at.File, at.Line, at.EndLine, culprit.Instances, false})
	}
	for _, decision := range conflict.Decisions {
		document.Conflict = append(document.Conflict, conflictMember{Name: decision.Describe(m), Decision: true})
	}
	return newEncoder(w).Encode(document)
}
