package explore

import (
	"context"
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/slip"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// triedEdit is an edit that has been made as a what-if. A script knows its place by the lines that it was made in.
type triedEdit struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
	From   string `json:"from"`
	To     string `json:"to"`
	Lines  string `json:"in"`
}

func (t triedEdit) String() string {
	var line strings.Builder
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	if t.File = filepath.Base(t.File); encoder.Encode(t) != nil {
		return ""
	}
	return strings.TrimSpace(line.String())
}

// edited reads the model again with an edit made, and makes the other changes once more.
func (s setup) edited(ctx context.Context, edit minizinc.Edit) (setup, error) {
	problem, err := s.problem.Edited(ctx, edit)
	if err != nil {
		return s, err
	}
	tried := triedEdit{edit.File, edit.Line, edit.Column, edit.From, edit.To, ""}
	for name, text := range s.problem.Texts() {
		if name == edit.File {
			tried.Lines = strings.Join(strings.Split(text, "\n")[edit.Line-1:][:1+strings.Count(edit.From, "\n")], "\n")
		}
	}
	s.edits = append(slices.Clip(s.edits), tried)
	return s.repeatedOn(ctx, problem)
}

// Edits lists the edits that Apply has made as what-ifs.
func (e *Exploration) Edits() (edits []minizinc.Edit) {
	for _, t := range e.setup.edits {
		edits = append(edits, minizinc.Edit{File: t.File, Line: t.Line, Column: t.Column, From: t.From, To: t.To})
	}
	return edits
}

// edit makes an edit again wherever its lines have moved to, unless the file has got it meanwhile.
func (r *replayer) edit(ctx context.Context, reference string) error {
	var t triedEdit
	if json.Unmarshal([]byte(reference), &t) != nil || t.Column < 1 || t.Column > len([]rune(t.Lines)) {
		return errors.New("this is not an edit as fdtui writes one")
	} else if len(r.tree.root.children) > 0 {
		return errors.New("edit has to come before every decision")
	}
	before := string([]rune(t.Lines)[:t.Column-1])
	done := before + t.To + strings.TrimPrefix(t.Lines[len(before):], t.From)
	for name, text := range r.setup.problem.Texts() {
		line, lineDone := nearestLine(text, t.Lines, t.Line), nearestLine(text, done, t.Line)
		switch {
		case filepath.Base(name) != t.File:
		case lineDone > 0 && (line == 0 || distance(lineDone, t.Line) < distance(line, t.Line)):
			return nil
		case line > 0:
			s, err := r.setup.edited(ctx, minizinc.Edit{File: name, Line: line, Column: t.Column, From: t.From, To: t.To})
			if err == nil {
				r.setup = s
			}
			return err
		}
	}
	return errors.New("the line that was edited has changed")
}

func distance(a, b int) int { return max(a-b, b-a) }

// nearestLine returns the number of the line nearest to another at which a text has some whole lines, or 0.
func nearestLine(text, lines string, near int) (nearest int) {
	rest, number := text+"\n", 1
	for line := range strings.Lines(rest) {
		if strings.HasPrefix(rest, lines+"\n") && (nearest == 0 || distance(number, near) < distance(nearest, near)) {
			nearest = number
		}
		rest, number = rest[len(line):], number+1
	}
	return nearest
}

// Subject returns the situation as one in which to look for a slip. What is kept is never edited.
func (s Situation) Subject(kept []model.InstanceID) (slip.Subject, error) {
	q, err := s.setup.inquire(s.Decisions, s.Demands)
	if err != nil {
		return slip.Subject{}, err
	}
	subject := slip.Subject{Problem: s.setup.problem, Theory: q.theory}
	kept = slices.Sorted(slices.Values(kept))
	for _, id := range q.all() {
		if _, isKept := slices.BinarySearch(kept, id); isKept || q.decisionOf(id) != nil {
			subject.Question.Firm = append(subject.Question.Firm, id)
		} else {
			subject.Question.Open = append(subject.Question.Open, id)
		}
	}
	subject.IsRelaxed = len(s.setup.off)+len(s.setup.dropped) > 0
	if subject.IsRelaxed || len(s.setup.posts)+len(s.Decisions)+len(s.Demands) > 0 {
		subject.Load = s.trial
	}
	return subject, nil
}

// trial is the situation with an edit made.
func (s Situation) trial(ctx context.Context, edit minizinc.Edit) (slip.Trial, error) {
	edited, err := s.setup.edited(ctx, edit)
	if err != nil {
		return slip.Trial{}, err
	}
	premises := slices.Concat(s.Decisions, s.Demands)
	trial := slip.Trial{Model: edited.model, Off: edited.options().Off}
	for _, d := range translated(premises, s.setup, edited) {
		trial.Decisions = append(trial.Decisions, core.Decision{Var: d.Var, Relation: core.Relation(d.Relation), Value: d.Value})
	}
	if len(trial.Decisions) < len(premises) {
		return trial, errors.New("a decision is on a variable that the edit takes away")
	}
	return trial, nil
}
