package explore

import (
	"cmp"
	"context"
	"strings"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// strategy is a way to search that stands in for the model's annotations. The zero value follows them, and learns
// where that pays.
type strategy struct {
	text string // as parseStrategy reads it
	// manner is a key of manners, or empty.
	manner string
	free   bool
	plan   *model.Plan // nil unless it differs from the model's
}

// manners says how a search learns, by the word that a strategy begins with.
var manners = map[string]engine.Learning{"plain": "", "auto": engine.LearnAuto, "learn": engine.LearnOn}

// parseStrategy reads a manner, a way to branch, and other annotations, each if it likes.
func parseStrategy(m *model.Model, text string) (s strategy, err error) {
	text = strings.TrimSpace(model.Printable(text))
	manner, rest, _ := strings.Cut(text, " ")
	if _, ok := manners[manner]; ok {
		text = rest
	} else {
		manner = ""
	}
	if manner != "auto" {
		s.manner = manner
	}
	search, err := minizinc.ParseSearch(m, text)
	if err != nil {
		return s, err
	}
	s.text, s.free = strings.TrimSpace(s.manner+" "+search.Text), search.IsFree
	if search.Text != "" && search.Text != "free" {
		s.plan = &search.Plan
	}
	return s, nil
}

// searchModel returns the model with the strategy in its plan. Every identity in it stays the same.
func (s setup) searchModel() (*model.Model, error) {
	if s.strategy.plan == nil {
		return s.model, nil
	}
	b := s.model.Extend()
	b.Solve(*s.strategy.plan)
	return b.Build()
}

func (s setup) searchOptions() engine.SearchOptions {
	return engine.SearchOptions{Free: s.strategy.free, Learning: manners[cmp.Or(s.strategy.manner, "auto")]}
}

// plainOptions is for a search whose every run has to be seen. One that learns works on solvers of its own.
func (s setup) plainOptions() engine.SearchOptions {
	return engine.SearchOptions{Free: s.strategy.free}
}

// newSearchSolver is newSolver for one that is going to search.
func (s setup) newSearchSolver() (*engine.Solver, error) {
	m, err := s.searchModel()
	if err != nil {
		return nil, err
	}
	return engine.New(m, s.options())
}

// Strategy returns what SetStrategy was given, tidied. It is empty while searches follow the model.
func (e *Exploration) Strategy() string { return e.setup.strategy.text }

// SetStrategy changes how searches branch, and goes back to the last decision made by hand. It takes "model",
// "free", or phases between semicolons, such as "start smallest indomain_min; finish". A phase that names no
// variables changes the choices of the model's own phases. Before all that, "plain" asks for depth-first search and
// "learn" for learning from every failure, where "auto" learns if it pays. Restart annotations, warm_start and
// relax_and_reconstruct may stand anywhere.
func (e *Exploration) SetStrategy(ctx context.Context, text string) (err error) {
	s := e.setup
	if s.strategy, err = parseStrategy(s.model, text); err != nil {
		return err
	}
	return e.change(ctx, s)
}
