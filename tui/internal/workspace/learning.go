package workspace

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// conjunction stands between the facts of a node or a nogood.
const conjunction = ` /\ `

// Fact writes an atom in the author's words, unless introduced variables are shown.
func (w *Workspace) Fact(d engine.Decision) string {
	if w.ShowIntroduced {
		return d.Describe(w.Model())
	}
	return w.Words().Fact(d)
}

// leading writes the first of some facts, or the first two if they bound one variable from both sides.
func (w *Workspace) leading(facts []engine.Decision) (words string, taken int) {
	if len(facts) > 1 && facts[0].Var == facts[1].Var && !w.Model().IsIntroduced(facts[0].Var) {
		v, both := facts[0].Var, facts[0].Allowed().Intersect(facts[1].Allowed())
		switch isBounded := len(both) == 1 && both[0].Min > -model.Infinity && both[0].Max < model.Infinity; {
		case isBounded && both.Size() == 1:
			return w.Fact(engine.Decision{Var: v, Value: both[0].Min}), 2
		case isBounded:
			return w.Model().VarName(v) + " in " + w.Model().SetName(v, both), 2
		}
	}
	return w.Fact(facts[0]), 1
}

// Facts joins as many facts as fit in about that many cells, and at least one, and counts the others.
func (w *Workspace) Facts(facts []engine.Decision, room int) string {
	var written []string
	for i := 0; i < len(facts); {
		words, taken := w.leading(facts[i:])
		if len(facts) > 1 && (strings.Contains(words, `\/`) || strings.Contains(words, "->")) {
			words = "(" + words + ")"
		}
		rest, reserve := fmt.Sprintf("%d more", len(facts)-i), 0
		if i+taken < len(facts) {
			reserve = len(conjunction + rest)
		}
		if i > 0 && text.Width(words)+reserve > room {
			written = append(written, rest)
			break
		}
		written, room = append(written, words), room-text.Width(words+conjunction)
		i += taken
	}
	return strings.Join(written, conjunction)
}

// longestNode is the room for the decisions of a node, of which nogoods may have asserted thousands.
const longestNode = 56

// NodeWords writes the decisions of a node briefly.
func (w *Workspace) NodeWords(node *explore.Node) string {
	isGone := func(d engine.Decision) bool { return int(d.Var) >= w.Model().NumVars() }
	if slices.ContainsFunc(node.Decisions(), isGone) {
		return node.Describe(w.Model())
	}
	return w.Facts(node.Decisions(), longestNode)
}

// IsAtFailure reports whether propagation has failed here, or a search has.
func (w *Workspace) IsAtFailure() bool {
	state := w.Solver().State()
	return state == engine.Failed || state == engine.Fixpoint && w.Exploration.Node().State() == engine.Failed
}

// logLearnedFailure tells of a failure that a search met by more than propagation, and reports whether this is one.
func (w *Workspace) logLearnedFailure() bool {
	switch nogood := w.Exploration.Node().Nogood(); {
	case !w.IsAtFailure() || w.Solver().Overflow() != nil:
		return false
	case nogood != nil:
		w.Log.Add(text.In(theme.Bad, w.Theme.Failed+" a nogood failed: ").Add(theme.Plain, w.Facts(nogood, longestNode)))
		w.Log.Add(text.In(theme.Plain, "  The search had learned that before. :nogood shows what it learns now."))
	case w.Solver().State() == engine.Fixpoint:
		w.Log.Add(text.In(theme.Bad, w.Theme.Failed+" the search failed here").
			Add(theme.Plain, ", though propagation alone does not"))
		w.Log.Add(text.In(theme.Plain, "  It also merges equal variables and refutes cycles. w says why."))
	default:
		return false
	}
	return true
}

// Backjump goes where the analysis of the present failure says.
func (w *Workspace) Backjump(derived explore.Lesson) {
	where := "the start"
	if depth := derived.Target.Depth(); depth > 0 {
		where = fmt.Sprint("depth ", depth)
	}
	remark := "jumped back to " + where + " and asserted " + w.Fact(derived.Asserted())
	w.act("replaying", func(ctx context.Context) (string, error) {
		w.Exploration.Backjump(ctx, derived)
		return remark, nil
	})
}
