package minizinc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"fdtui/model"
	"fdtui/model/internal/textfile"
	"fdtui/model/minizinc/internal/handover"
)

// Edit puts To in the place of From, which begins at a line and column of one of a problem's texts.
type Edit struct {
	File         string
	Line, Column int
	From, To     string
}

// Texts yields the name and the text of each file of the model, and then of its data, as they were loaded. FlatZinc
// has none.
func (p *Problem) Texts() iter.Seq2[string, string] {
	return func(yield func(name, text string) bool) {
		if p.inputs == nil || p.inputs.isFlat {
			return
		}
		in := cmp.Or(p.written, p.inputs)
		files := slices.Clone(in.models)
		if p.compiled != nil {
			for _, path := range p.compiled.Includes {
				files = append(files, handover.File{Name: path, Text: p.compiled.Texts[path]})
			}
		}
		for _, file := range slices.Concat(files, in.data, []handover.File{in.defaults}) {
			if file.Text != "" && !yield(file.Name, file.Text) {
				return
			}
		}
	}
}

// Edited reads the problem again with an edit made. No file changes.
func (p *Problem) Edited(ctx context.Context, edit Edit) (*Problem, error) {
	in, err := p.inputsWith([]Edit{edit})
	if err != nil {
		return nil, err
	}
	again, err := p.reread(ctx, in, p.request.KeepSource)
	if err != nil {
		return nil, err
	}
	if again.request = p.request; p.request.KeepGivens {
		again = again.withGivens(ctx)
	}
	return again, ctx.Err()
}

// Draft is a quicker Edited, for finding out what edits would do: it keeps to the reader that read the problem, and
// compiles only for solving. The edits must not overlap.
func (p *Problem) Draft(ctx context.Context, edits ...Edit) (*Problem, error) {
	in, err := p.inputsWith(edits)
	if err != nil {
		return nil, err
	}
	in.checker = handover.File{}
	r := Request{Reader: Builtin, Output: DZN}.withDefaults()
	if p.compiled != nil {
		r.Reader = MiniZinc
	}
	draft, err := read(ctx, r, in)
	if err != nil {
		return nil, plain(err)
	}
	return draft, nil
}

// Rewritten returns what a file holds, and what it would hold with some edits of it made one after another, in the same
// encoding and with the same line ends. It refuses if the file has changed since the problem was loaded.
func (p *Problem) Rewritten(file string, edits ...Edit) (before, after []byte, err error) {
	text, isKnown := maps.Collect(p.Texts())[file]
	if !isKnown || !slices.Contains(p.Files, file) {
		return nil, nil, errors.New(model.Printable(file) + " is not a file on disk")
	}
	edited := text
	for _, edit := range edits {
		if edited, err = applied(edited, []Edit{edit}); err != nil {
			return nil, nil, err
		}
	}
	return textfile.Rewritten(file, text, edited)
}

func (p *Problem) inputsWith(edits []Edit) (*inputs, error) {
	texts, byFile := maps.Collect(p.Texts()), map[string][]Edit{}
	if len(texts) == 0 {
		return nil, errors.New("only a MiniZinc model can be edited")
	}
	for _, edit := range edits {
		byFile[edit.File] = append(byFile[edit.File], edit)
	}
	for name, own := range byFile {
		var err error
		if texts[name], err = applied(texts[name], own); err != nil {
			return nil, err
		}
	}
	in := *cmp.Or(p.written, p.inputs)
	in.models, in.data, in.included = slices.Clone(in.models), slices.Clone(in.data), texts
	for _, files := range [][]handover.File{in.models, in.data} {
		for i, file := range files {
			files[i].Text = texts[file.Name]
		}
	}
	in.defaults.Text = texts[in.defaults.Name]
	return &in, nil
}

// applied makes the edits of one text. Of two that begin at one place, the first has to be an insertion.
func applied(text string, edits []Edit) (string, error) {
	slices.SortStableFunc(edits, func(a, b Edit) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
	var result strings.Builder
	done, offset, line, column := 0, 0, 1, 1
	for _, edit := range edits {
		for offset < len(text) && (line < edit.Line || line == edit.Line && column < edit.Column) {
			r, size := utf8.DecodeRuneInString(text[offset:])
			if offset, column = offset+size, column+1; r == '\n' {
				line, column = line+1, 1
			}
		}
		if line != edit.Line || column != edit.Column || offset < done || !strings.HasPrefix(text[offset:], edit.From) {
			return "", fmt.Errorf("line %d of %s does not have %q there", edit.Line, model.Printable(edit.File), edit.From)
		}
		result.WriteString(text[done:offset] + edit.To)
		done = offset + len(edit.From)
	}
	return result.String() + text[done:], nil
}
