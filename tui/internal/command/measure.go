package command

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"fdtui/engine"
	"fdtui/tui/internal/files"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/results"
)

const defaultProfileTime = 3 * time.Second

func (s *Set) profile(seconds string) error {
	limit, err := time.ParseDuration(seconds + "s")
	if seconds == "" {
		limit = defaultProfileTime
	} else if err != nil || limit <= 0 {
		return fmt.Errorf("%q is not a number of seconds", seconds)
	}
	pane.OpenProfile(s.Workspace, limit)
	return nil
}

func (s *Set) compare(argument string) error {
	names := strings.Fields(strings.ReplaceAll(argument, ",", " "))
	for _, name := range names {
		if err := checkScheduler(name); err != nil {
			return err
		}
	}
	switch {
	case len(names) == 1 || len(names) > len(engine.Schedulers()):
		return errors.New("name two or more schedulers, each once")
	case len(names) == 0 && s.screen.IsWide():
		names = engine.Schedulers()
	case len(names) == 0:
		names = []string{"fifo", "bcc", "bcc-dynamic"}
	}
	pane.OpenCompare(s.Workspace, names)
	return nil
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
