package results

import (
	"fmt"
	"text/tabwriter"
	"time"

	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
)

// ContestantRows is Rows for a race in which each explores a tree of its own.
func ContestantRows(name string, standings []explore.Standing, goal explore.Goal) []Row {
	rows := Rows(name, standings, goal, false)
	for i, s := range standings {
		rows[i].Contestant, rows[i].SameDomains = s.Label, nil
		if s.Aim != model.Satisfy && s.Solutions > 0 {
			rows[i].Objective = new(s.Best())
		}
	}
	return rows
}

func contestantText(table *tabwriter.Writer, rows []Row) error {
	fmt.Fprintln(table, "search\truns\tnodes\tfailures\tsolutions\ttime\tratio\t")
	for _, r := range rows {
		ratio, note := "-", r.Status
		if r.Status != Unfinished && rows[0].Status != Unfinished {
			ratio = Ratio(rows[0].Seconds, r.Seconds)
		}
		if r.Objective != nil {
			note += fmt.Sprint(", objective ", *r.Objective)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\t%s\t  %s\n", model.Printable(r.Contestant),
			phrase.Grouped(r.Propagations), phrase.Grouped(r.Nodes), phrase.Grouped(r.Failures),
			phrase.Grouped(r.Solutions), phrase.Duration(time.Duration(r.Seconds*float64(time.Second))), ratio, note)
	}
	return table.Flush()
}
