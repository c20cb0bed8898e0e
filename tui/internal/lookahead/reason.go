package lookahead

import (
	"context"
	"time"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
)

// Reason is some rules and choices that together leave no solution.
type Reason struct {
	Rules     []model.SourceID
	Choices   []engine.Decision
	IsMinimal bool
}

// WhyDead returns the reason for a dead end, once that is known.
func (l *Lookahead) WhyDead(option engine.Decision) (Reason, bool) {
	return l.reasonFor(withValue(reason, option, Aim{}))
}

// WhyNone returns the reason why the choices leave no solution, once that is known.
func (l *Lookahead) WhyNone() (Reason, bool) { return l.reasonFor(subject{topic: reason}) }

func (l *Lookahead) reasonFor(s subject) (Reason, bool) {
	if l.findings == nil {
		return Reason{}, false
	}
	found, isKnown := l.reasons[s]
	return found, isKnown
}

func (f *findings) explaining(s subject, limit time.Duration) []*task {
	if f.reasons[s].IsMinimal {
		return nil
	}
	asker := f.asker
	if s.hasValue {
		asker = f.outlookFor(s.option.Var).asker
	}
	return []*task{{[]subject{s}, limit, func(ctx context.Context) func() {
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		// One line has no room for the turns of loops, so the fewest whole rules are enough.
		var found ask.Explanation
		options := ask.WhyOptions{Show: func(e ask.Explanation) {
			if e.Verdict == explore.Unsatisfiable && !found.IsMinimal {
				found = e
			}
			if found.IsMinimal || e.Verdict == explore.Satisfiable {
				stop()
			}
		}}
		// Whatever ends it early, what has been shown by then stands.
		if s.hasValue {
			_, _ = asker.WhyNot(ctx, s.option, options)
		} else {
			_, _ = asker.Conflict(ctx, options)
		}
		return func() {
			if f.note(found.Confirmation, true); found.Verdict != explore.Unsatisfiable || found.Mended != nil {
				return
			}
			why := Reason{Choices: found.Decisions, IsMinimal: found.IsMinimal}
			for _, culprit := range found.Sources {
				why.Rules = append(why.Rules, culprit.Source)
			}
			f.reasons[s] = why
		}
	}}}
}
