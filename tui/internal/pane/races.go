package pane

import (
	"fmt"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/tui/internal/workspace"
)

// race is a kind of comparison. Its functions may take long.
type race struct {
	name string
	// field lists the labels to choose from, and usual picks that many of them to begin with.
	field func(*explore.Exploration) ([]string, error)
	usual func(field []string, columns int) []string
	start func(x *explore.Exploration, labels []string) (*explore.Comparison, error)
	// sameTree says that all must explore the same tree, and sameAnswer that they must give the same answer.
	sameTree, sameAnswer bool
}

// races lists the kinds in the order in which tab goes through them.
func races() []race {
	return []race{
		{workspace.SchedulerRace, schedulerField, usualSchedulers, (*explore.Exploration).Compare, true, true},
		{workspace.StrategyRace, strategyField, firstFew, startStrategies, false, true},
		{workspace.VersionRace, versionField, lastFew, startVersions, false, false},
		{workspace.LearningRace, learningField, firstFew, startStrategies, false, true},
	}
}

// RaceNames lists the kinds of comparison.
func RaceNames() (names []string) {
	for _, r := range races() {
		names = append(names, r.name)
	}
	return names
}

func firstFew(field []string, columns int) []string { return field[:min(len(field), columns)] }

func lastFew(field []string, columns int) []string { return field[max(0, len(field)-columns):] }

func schedulerField(*explore.Exploration) ([]string, error) { return engine.Schedulers(), nil }

func usualSchedulers(field []string, columns int) []string {
	if columns >= len(field) {
		return field
	}
	return []string{"fifo", "bcc", "bcc-dynamic"}
}

func strategyField(x *explore.Exploration) ([]string, error) {
	field := []string{"model", "free", "first_fail", "dom_w_deg", "indomain_split"}
	if own := x.Strategy(); own != "" {
		field = slices.Insert(slices.DeleteFunc(field, func(label string) bool { return label == own }), 1, own)
	}
	return field[:5], nil
}

func startStrategies(x *explore.Exploration, labels []string) (comparison *explore.Comparison, err error) {
	contestants := make([]explore.Contestant, len(labels))
	for i, label := range labels {
		if contestants[i], err = x.Contestant(label); err != nil {
			return nil, fmt.Errorf("%s: %w", label, err)
		}
	}
	return explore.Race(contestants)
}

// learningField has the present way to branch in each manner.
func learningField(x *explore.Exploration) (field []string, _ error) {
	manners, branching := []string{"plain", "auto", "learn"}, strings.Fields(x.Strategy())
	if len(branching) > 0 && slices.Contains(manners, branching[0]) {
		branching = branching[1:]
	}
	for _, manner := range manners {
		field = append(field, strings.Join(append([]string{manner}, branching...), " "))
	}
	return field, nil
}

func versionField(x *explore.Exploration) (labels []string, err error) {
	versions, err := x.Versions()
	for _, version := range versions {
		labels = append(labels, version.Label)
	}
	return labels, err
}

func startVersions(x *explore.Exploration, labels []string) (*explore.Comparison, error) {
	versions, err := x.Versions()
	if err != nil {
		return nil, err
	}
	isLeftOut := func(c explore.Contestant) bool { return !slices.Contains(labels, c.Label) }
	return explore.Race(slices.DeleteFunc(versions, isLeftOut))
}
