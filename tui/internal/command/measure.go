package command

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fdtui/engine"
	"fdtui/tui/internal/files"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/results"
	"fdtui/tui/internal/workspace"
)

func (s *Set) profile(seconds string) error { return s.askWhySlow(pane.WorkPage, seconds) }

func (s *Set) askWhySlow(page pane.SlowPage, seconds string) error {
	limit, err := time.ParseDuration(seconds + "s")
	if seconds == "" {
		limit = pane.UsualMeasuring
	} else if err != nil || limit <= 0 {
		return fmt.Errorf("%q is not a number of seconds", seconds)
	}
	pane.OpenSlow(s.Workspace, page, limit)
	return nil
}

// compare takes nothing, the name of a race, some schedulers, or some strategies between commas.
func (s *Set) compare(argument string) error {
	race, labels := s.Race, strings.Fields(strings.ReplaceAll(argument, ",", " "))
	switch {
	case argument == "":
		labels = nil
	case slices.Contains(pane.RaceNames(), argument):
		race, labels = argument, nil
	case strings.Contains(argument, ",") && len(labels) > 0 && checkScheduler(labels[0]) != nil:
		race, labels = workspace.StrategyRace, nil
		for strategy := range strings.SplitSeq(argument, ",") {
			labels = append(labels, cmp.Or(strings.TrimSpace(strategy), "model"))
		}
	default:
		race = workspace.SchedulerRace
		for _, name := range labels {
			if err := checkScheduler(name); err != nil {
				return fmt.Errorf("%w; or put commas between strategies", err)
			}
		}
	}
	if labels != nil && (len(labels) < 2 || len(labels) > mostContestants) {
		return fmt.Errorf("name from two to %d schedulers or strategies", mostContestants)
	}
	if argument == workspace.VersionRace {
		if versions, err := s.Exploration.Versions(); err == nil && len(versions) < 2 {
			return errors.New("there is only one version so far; edit the model, :post a constraint or switch one off")
		}
	}
	columns := 3
	if s.screen.IsWide() {
		columns = mostContestants
	}
	pane.OpenCompare(s.Workspace, race, labels, columns)
	return nil
}

const mostContestants = 5

func raceNames(string) iter.Seq[string] {
	return slices.Values(slices.Concat(pane.RaceNames(), engine.Schedulers()))
}

func (s *Set) export(argument string) error {
	comparison, ok := s.Top().(*pane.Compare)
	if !ok {
		return errors.New("open the comparison first, with c")
	}
	path := pathIn(argument)
	formats := map[string]func(io.Writer, []results.Row) error{".csv": results.CSV, ".json": results.JSON}
	format, ok := formats[strings.ToLower(filepath.Ext(path))]
	if !ok {
		return errors.New("end the name in .csv or .json")
	}
	var table bytes.Buffer
	if err := format(&table, comparison.Rows()); err != nil {
		return err
	}
	if err := files.WriteFor("export", path, table.Bytes(), s.insists); err != nil {
		return err
	}
	s.Say("wrote " + path)
	return nil
}
