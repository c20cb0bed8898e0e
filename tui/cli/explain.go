package cli

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/confirm"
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
		problem, _, err := in.load(command.Context(), command, paths, true)
		if err != nil {
			return err
		}
		ctx, cancel, err := withTimeLimit(command.Context(), milliseconds)
		if err != nil {
			return err
		}
		defer cancel()
		var conflict explore.Conflict
		progress := newProgress(command.ErrOrStderr(), "looking for a conflict")
		warn := func(warning *model.Error) { progress.println(asWarning(warning)) }
		problem, finding, err := confirm.Ask(ctx, problem, warn,
			func(p *minizinc.Problem) (*confirm.Checker, confirm.Finding, error) {
				if conflict, err = findConflict(ctx, in, p.Model); err != nil {
					return nil, confirm.Finding{}, err
				}
				return checkConflict(ctx, in, p, conflict)
			})
		if progress.clear(); err != nil {
			return err
		}
		unconfirmed := ""
		if finding.Outcome == confirm.Unconfirmed {
			unconfirmed = finding.Remark
		} else if finding.Remark != "" {
			warn(&model.Error{Message: finding.Remark})
		}
		if asJSON {
			return writeConflictJSON(command.OutOrStdout(), problem.Model, conflict, unconfirmed)
		}
		text := conflictText(problem.Model, conflict)
		if unconfirmed != "" {
			text += "This is unconfirmed, since " + model.Printable(unconfirmed) + ".\n"
		}
		_, err = io.WriteString(command.OutOrStdout(), text)
		return err
	}
	return command
}

func findConflict(ctx context.Context, in *input, m *model.Model) (explore.Conflict, error) {
	decisions, err := in.decisions(m)
	if err != nil {
		return explore.Conflict{}, err
	}
	exploration, err := explore.New(m, "auto")
	if err != nil {
		return explore.Conflict{}, err
	}
	if len(decisions) > 0 {
		exploration.Decide(decisions...)
	}
	return exploration.Conflict(ctx)
}

func checkConflict(
	ctx context.Context, in *input, p *minizinc.Problem, conflict explore.Conflict,
) (*confirm.Checker, confirm.Finding, error) {
	switch conflict.Verdict {
	case explore.Satisfiable:
		decisions, err := in.decisions(p.Model)
		checker := confirm.New(p, nil)
		return checker, checker.Satisfiable(ctx, decisions), err
	case explore.Unsatisfiable:
		var sources []model.SourceID
		for _, culprit := range conflict.Sources {
			sources = append(sources, culprit.Source)
		}
		checker, finding := confirm.Conflict(ctx, p, sources, nil, conflict.Decisions)
		return checker, finding, nil
	}
	return nil, confirm.Finding{}, nil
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

func writeConflictJSON(w io.Writer, m *model.Model, conflict explore.Conflict, unconfirmed string) error {
	document := struct {
		Satisfiable *bool            `json:"satisfiable"`
		Minimal     bool             `json:"minimal"`
		Conflict    []conflictMember `json:"conflict"`
		Note        string           `json:"note,omitzero"`
		Unconfirmed string           `json:"unconfirmed,omitzero"`
	}{Minimal: conflict.IsMinimal, Conflict: []conflictMember{}, Note: conflict.Note, Unconfirmed: unconfirmed}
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
