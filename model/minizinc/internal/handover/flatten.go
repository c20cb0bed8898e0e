package handover

import (
	"context"
	"errors"
	"io"
	"slices"

	"fdtui/model"
	"fdtui/model/internal/textfile"
)

// flatten returns the FlatZinc, with what MiniZinc said on the way.
func (w *workspace) flatten(ctx context.Context, how attempt) (string, []message, error) {
	w.Progress("compiling with MiniZinc")
	messages, err := w.compile(ctx, how)
	if err != nil {
		return "", messages, err
	}
	w.Progress("reading the FlatZinc")
	text, err := textfile.Read(w.path("model.fzn"))
	if fault, ok := errors.AsType[*model.Error](err); ok {
		fault.Position.File, fault.Message = w.models[0].Name, "as FlatZinc, "+fault.Message
	}
	return text, messages, err
}

func (w *workspace) compile(ctx context.Context, how attempt) ([]message, error) {
	flags := []string{"--compile", "--fzn", w.path("model.fzn"), "--ozn", w.path("model.ozn")}
	if !w.hasWideSets {
		watched, stop := watchForWideSet(ctx, w.path("model.fzn"), w.path("model.ozn"))
		_, messages, err := w.call(watched, how, flags...)
		stop()
		if err == nil || !errors.Is(context.Cause(watched), errWideSet) {
			return messages, err
		}
		w.hasWideSets = true
	}
	_, messages, err := w.call(ctx, how, append(flags, "--only-range-domains")...)
	return messages, err
}

// call runs MiniZinc on the files of an attempt. If that fails on something that the solutions do not depend on,
// it leaves that out, now and in every later call, and tries again. The output is what is no message.
func (w *workspace) call(ctx context.Context, how attempt, flags ...string) (string, []message, error) {
	for {
		arguments, err := w.prepare(how)
		if err != nil {
			return "", nil, err
		}
		w.compiledWith = slices.Concat(arguments, w.flags, how.flags, w.outputFlags())
		output, complaints, exit := w.run(ctx, slices.Concat(w.compiledWith, flags, []string{"--json-stream"}))
		messages, rest := parseMessages(output)
		if exit == nil {
			return rest, messages, nil
		}
		first := slices.IndexFunc(messages, func(m message) bool { return m.Type == "error" })
		if first < 0 || !w.adapt(messages[first]) {
			return "", messages, w.failure(messages, complaints, exit)
		}
	}
}

// adapt changes what it can so that an error does not come again, and reports whether it could.
func (w *workspace) adapt(m message) bool {
	return w.dropExactEdits(m) || w.supplyRounding(m) || w.dropOutput(m) || w.declareForeign(m)
}

// run passes on what the model traces while MiniZinc works, since a trace may be there to find out why it hangs.
func (w *workspace) run(ctx context.Context, arguments []string) (output, complaints string, err error) {
	var stdout, stderr cappedText
	traced := w.traces.listen(w.withAuthorsNames)
	defer traced.flush()
	cmd := command(ctx, w.Program, arguments...)
	cmd.Stdout, cmd.Stderr = io.MultiWriter(&stdout, traced.stream), io.MultiWriter(&stderr, traced.stderr)
	cmd.WaitDelay = pipeGrace
	err = cmd.Run()
	return stdout.String(), stderr.String(), err
}
