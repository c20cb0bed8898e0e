package workspace

import "context"

// The names of the kinds of comparison.
const (
	SchedulerRace = "schedulers"
	StrategyRace  = "strategies"
	VersionRace   = "versions"
	LearningRace  = "learning"
)

// Post adds a constraint.
func (w *Workspace) Post(constraint string) {
	w.restructure("posted "+constraint+"; u undoes it, c races before against after", func(ctx context.Context) error {
		return w.judgedBy(VersionRace, w.Exploration.Post(ctx, constraint))
	})
}

// SetStrategy changes how searches branch.
func (w *Workspace) SetStrategy(text string) {
	race := StrategyRace
	if text == "plain" || text == "learn" {
		race = LearningRace
	}
	w.Folded = nil
	w.act("replaying", func(ctx context.Context) (string, error) {
		err := w.judgedBy(race, w.Exploration.SetStrategy(ctx, text))
		if w.Exploration.Strategy() == "" {
			return "searches follow the model again", err
		}
		return "now searching by " + w.Exploration.Strategy() + "; n tries it, c races it", err
	})
}

// judgedBy has the next comparison be the one that judges a change, unless that has failed.
func (w *Workspace) judgedBy(race string, err error) error {
	if err == nil {
		w.Race = race
	}
	return err
}
