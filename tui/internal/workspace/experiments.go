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
	w.experiment(VersionRace, "posting", func(ctx context.Context) (string, error) {
		err := w.Exploration.Post(ctx, constraint)
		return "posted " + constraint + "; u undoes it, c races before against after", err
	})
}

// SetStrategy changes how searches branch.
func (w *Workspace) SetStrategy(text string) {
	race := StrategyRace
	if text == "plain" || text == "learn" {
		race = LearningRace
	}
	w.experiment(race, "replaying", func(ctx context.Context) (string, error) {
		err := w.Exploration.SetStrategy(ctx, text)
		if w.Exploration.Strategy() == "" {
			return "searches follow the model again", err
		}
		return "now searching by " + w.Exploration.Strategy() + "; n tries it, c races it", err
	})
}

// experiment makes a change, and if that succeeds has the next comparison be the one that judges it.
func (w *Workspace) experiment(race, label string, change func(context.Context) (string, error)) {
	w.Folded = nil
	w.act(label, func(ctx context.Context) (string, error) {
		remark, err := change(ctx)
		if err != nil {
			return "", err
		}
		w.Race = race
		return remark, nil
	})
}
