package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
)

func newTrace() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:     "trace MODEL [DATA...]",
		Short:   "Print each propagator run up to the first fixpoint",
		Example: "  fdtui trace sendmoney\n  fdtui trace sendmoney --scheduler bcc-dynamic --fix E=5 --json",
	}
	in := newInput(command, "bcc")
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON Lines")
	command.RunE = func(command *cobra.Command, paths []string) error {
		solver, decisions, err := in.start(command, paths)
		if err != nil {
			return err
		}
		out := bufio.NewWriter(command.OutOrStdout())
		t := &tracer{solver: solver, words: phrase.Book{Model: solver.Model(), Arrow: "->"}, out: out, asJSON: asJSON}
		solver.ObserveSplits(func(split engine.Split) { t.splits = append(t.splits, split) })
		for _, decision := range decisions {
			t.decided(decision, solver.Decide(decision))
		}
		for t.err == nil && command.Context().Err() == nil {
			run, ok := solver.Step()
			if !ok {
				t.ended()
				break
			}
			t.ran(run)
		}
		for _, err := range []error{t.err, out.Flush(), command.Context().Err()} {
			if err != nil {
				return err
			}
		}
		return solver.Overflow()
	}
	return command
}

// traceEvent is one line of trace --json.
type traceEvent struct {
	Event      string            `json:"event"`
	Constraint string            `json:"constraint,omitzero"`
	Decision   string            `json:"decision,omitzero"`
	Number     *int64            `json:"tn,omitzero"`
	Changes    map[string]string `json:"changes,omitzero"`
	Entailed   bool              `json:"entailed,omitzero"`
	Failed     bool              `json:"failed,omitzero"`
	BCC        string            `json:"bcc,omitzero"`
	Pieces     int               `json:"pieces,omitzero"`
	State      string            `json:"state,omitzero"`
	Runs       *int64            `json:"runs,omitzero"`
}

type tracer struct {
	solver *engine.Solver
	words  phrase.Book
	out    io.Writer
	asJSON bool
	splits []engine.Split
	err    error
}

func newEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(text.PrintableJSON(w))
	encoder.SetEscapeHTML(false)
	return encoder
}

// print writes an event, and then the splits that it caused.
func (t *tracer) print(event traceEvent, text string) {
	splits := t.splits
	t.splits = nil
	switch {
	case t.err != nil:
	case t.asJSON:
		t.err = newEncoder(t.out).Encode(event)
	default:
		_, t.err = fmt.Fprintln(t.out, model.Printable(text))
	}
	for _, split := range splits {
		t.print(traceEvent{Event: "split", BCC: split.Label, Pieces: split.PieceCount}, "  "+t.words.Split(split))
	}
}

func (t *tracer) changes(effect engine.Effect) map[string]string {
	m, changes := t.solver.Model(), map[string]string{}
	for _, change := range effect.Changes {
		changes[m.VarName(change.Var)] = m.SetName(change.Var, change.After)
	}
	return changes
}

func (t *tracer) decided(decision engine.Decision, effect engine.Effect) {
	text := decision.Describe(t.solver.Model())
	t.print(traceEvent{Event: "decision", Decision: text, Changes: t.changes(effect)}, "decide "+text+"   "+t.words.Effect(effect))
}

func (t *tracer) ran(run engine.Run) {
	event := traceEvent{
		Event: "run", Constraint: t.solver.Model().ConstraintName(run.Constraint),
		Changes: t.changes(run.Effect), Entailed: run.Entailed, Failed: run.Failed,
	}
	if run.Number >= 0 {
		event.Number = &run.Number
	}
	t.print(event, t.words.Run(run))
}

func (t *tracer) ended() {
	state, runs := phrase.State(t.solver), t.solver.Runs()
	t.print(traceEvent{Event: "end", State: state, Runs: &runs}, state+" after "+phrase.Count(runs, "run"))
}
