// Package results writes the outcome of a comparison as a table: text, JSON or CSV.
package results

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
)

// Row is one scheduler's result on one model.
type Row struct {
	Model        string  `json:"model"`
	Scheduler    string  `json:"scheduler"`
	Propagations int64   `json:"propagations"`
	Idle         int64   `json:"idle"`
	Nodes        int64   `json:"nodes"`
	Failures     int64   `json:"failures"`
	Solutions    int64   `json:"solutions"`
	Seconds      float64 `json:"seconds"`
	Status       string  `json:"status"`
	SameDomains  *bool   `json:"same_domains"`
	Toured       *int64  `json:"tour_propagations,omitzero"`
	// Contestant and Objective are set in a race of anything but schedulers.
	Contestant string        `json:"contestant,omitzero"`
	Objective  *model.Number `json:"objective,omitzero"`
}

// The statuses of a scheduler that has not reached the goal, and of one that has found that no solution exists.
const (
	Unfinished    = "unfinished"
	Unsatisfiable = "unsatisfiable"
)

// Status says in a word where a scheduler stands.
func Status(s explore.Standing, goal explore.Goal) string {
	switch {
	case s.Overflow != nil:
		return phrase.Overflow
	case s.Reached < goal:
		return Unfinished
	case s.Reached == explore.ToEnd && s.Solutions > 0:
		return "complete"
	case s.State == engine.Failed || s.Reached == explore.ToEnd:
		return Unsatisfiable
	}
	return s.State.String()
}

// Overflow returns the first overflow that keeps a contestant from an answer, or nil.
func Overflow(standings []explore.Standing) error {
	for _, s := range standings {
		if s.Overflow != nil {
			return s.Overflow
		}
	}
	return nil
}

// Rows makes a row of each standing.
func Rows(name string, standings []explore.Standing, goal explore.Goal, agree bool) []Row {
	rows := make([]Row, len(standings))
	for i, s := range standings {
		rows[i] = Row{
			name, s.Scheduler, s.Runs, s.Idle, s.Nodes, s.Failures, s.Solutions, s.Time.Seconds(),
			Status(s, goal), nil, nil, "", nil,
		}
		if s.Reached >= goal {
			rows[i].SameDomains = &agree
		}
		if s.Toured >= 0 && s.Runs > 0 {
			rows[i].Toured = &s.Toured
		}
	}
	return rows
}

// Choice says what the auto scheduler chose.
func Choice(toured, runs int64) string {
	if toured == 0 {
		return "chose FIFO"
	}
	return fmt.Sprintf("chose tour %d%%", max(1, 100*toured/runs))
}

// JSON writes the rows as one array.
func JSON(w io.Writer, rows []Row) error {
	encoder := json.NewEncoder(text.PrintableJSON(w))
	encoder.SetEscapeHTML(false)
	return encoder.Encode(rows)
}

// CSV writes the rows under a header.
func CSV(w io.Writer, rows []Row) error {
	records := [][]string{{
		"model", "scheduler", "propagations", "idle", "nodes", "failures", "solutions", "seconds",
		"status", "same_domains",
	}}
	if len(rows) > 0 && rows[0].Contestant != "" {
		records[0] = append(records[0], "contestant", "objective")
	}
	for _, r := range rows {
		record := []string{asText(r.Model), r.Scheduler}
		for _, count := range []int64{r.Propagations, r.Idle, r.Nodes, r.Failures, r.Solutions} {
			record = append(record, strconv.FormatInt(count, 10))
		}
		same := ""
		if r.SameDomains != nil {
			same = strconv.FormatBool(*r.SameDomains)
		}
		record = append(record, strconv.FormatFloat(r.Seconds, 'f', 6, 64), r.Status, same)
		if r.Objective != nil {
			record = append(record, asText(r.Contestant), r.Objective.Literal())
		} else if r.Contestant != "" {
			record = append(record, asText(r.Contestant), "")
		}
		records = append(records, record)
	}
	return csv.NewWriter(w).WriteAll(records)
}

// asText keeps a spreadsheet from taking a name for a formula.
func asText(name string) string {
	name = model.Printable(name)
	if trimmed := strings.TrimLeft(name, " "); trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
		return "'" + name
	}
	return name
}

// Text writes one model's rows for people. Its ratios are the first scheduler's figure over each one's own.
func Text(w io.Writer, rows []Row, goal explore.Goal) error {
	fmt.Fprintf(w, "%s, to the %s\n", model.Printable(rows[0].Model), goal)
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	if rows[0].Contestant != "" {
		return contestantText(table, rows)
	}
	fmt.Fprintln(table, "scheduler\truns\tratio\tidle\tnodes\tfailures\ttime\tratio\t")
	finished, agree := 0, true
	for _, r := range rows {
		runsRatio, timeRatio, note := "-", "-", r.Status
		if r.Status != Unfinished {
			finished, agree = finished+1, agree && *r.SameDomains
		}
		if r.Status != Unfinished && rows[0].Status != Unfinished {
			runsRatio = Ratio(float64(rows[0].Propagations), float64(r.Propagations))
			timeRatio = Ratio(rows[0].Seconds, r.Seconds)
		}
		if r.Toured != nil {
			note += ", " + Choice(*r.Toured, r.Propagations)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t  %s\n",
			r.Scheduler, phrase.Grouped(r.Propagations), runsRatio,
			phrase.Grouped(r.Idle), phrase.Grouped(r.Nodes), phrase.Grouped(r.Failures),
			phrase.Duration(time.Duration(r.Seconds*float64(time.Second))), timeRatio, note)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := fmt.Fprintln(w, Agreement(agree, finished, len(rows)))
	return err
}

// Ratio writes a/b to about three digits.
func Ratio(a, b float64) string {
	switch {
	case b == 0:
		return "-"
	case a/b < 10:
		return fmt.Sprintf("%.2f", a/b)
	}
	return fmt.Sprintf("%.1f", a/b)
}

// Agreement says whether the schedulers that finished reached the same domains.
func Agreement(agree bool, finished, all int) string {
	switch {
	case !agree:
		return "THE SCHEDULERS DISAGREE, which is a fault in fdtui"
	case finished < 2:
		return "too few finished to compare their domains"
	case finished < all:
		return fmt.Sprintf("the %d that finished reached the same domains", finished)
	}
	return "all reached the same domains"
}
