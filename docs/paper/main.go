// Command paper measures every row of the paper's Tables 1 and 2, and rewrites the tables in a page.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"runtime"
	"strings"
	"time"

	"fdtui/engine/explore"
	"fdtui/model/minizinc"
)

// The tables stand between these two lines of the page.
const (
	begin = "<!-- make paper writes from here -->\n"
	end   = "<!-- to here -->\n"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: paper PAGE")
	}
	if err := rewrite(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func rewrite(path string) error {
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	before, rest, _ := strings.Cut(string(page), begin)
	_, after, found := strings.Cut(rest, end)
	if !found {
		return errors.New(path + " lacks the lines that mark its tables")
	}
	first, err := table("Table 1: FIFO against the tour", "fifo", "bcc", table1)
	if err != nil {
		return err
	}
	second, err := table("Table 2: the static tree against the dynamic one", "bcc", "bcc-dynamic", table2)
	if err != nil {
		return err
	}
	tables := first + second + fmt.Sprintf("\nMeasured with %s on %s/%s.\n", runtime.Version(), runtime.GOOS, runtime.GOARCH)
	fmt.Print(tables)
	return os.WriteFile(path, []byte(before+begin+tables+end+after), 0o644)
}

func table(heading, slow, fast string, rows []published) (string, error) {
	text := fmt.Sprintf("\n## %s\n\n| model | `%s` runs | `%s` runs | runs ratio | in the paper | time ratio | in the paper |\n", heading, slow, fast) +
		"|---|--:|--:|--:|--:|--:|--:|\n"
	for _, row := range rows {
		s, err := measure(row, slow, fast)
		if err != nil {
			return "", fmt.Errorf("%s %s: %w", row.sample, row.defines, err)
		}
		text += fmt.Sprintf("| %s | %d | %d | %.2f | %.2f | %.2f | %.2f |\n",
			strings.TrimSpace(row.sample+" "+strings.ReplaceAll(row.defines, ";", " ")), s[0].Runs, s[1].Runs,
			float64(s[0].Runs)/float64(s[1].Runs), row.slowRuns/row.fastRuns, s[0].Time.Seconds()/s[1].Time.Seconds(), row.slowTime/row.fastTime)
	}
	return text, nil
}

func measure(row published, schedulers ...string) ([]explore.Standing, error) {
	ctx := context.Background()
	problem, err := minizinc.Load(ctx, minizinc.Request{Paths: []string{row.sample}, Defines: strings.Fields(row.defines)})
	if err != nil {
		return nil, err
	}
	comparison, err := explore.NewComparison(problem.Model, nil, schedulers)
	if err != nil {
		return nil, err
	}
	finished := comparison.Run(ctx, explore.ToSolution, time.Minute)
	if agree, _ := comparison.Agree(explore.ToSolution); !finished || !agree {
		return nil, errors.New("the schedulers did not reach the same solution")
	}
	return comparison.Standings(0), nil
}
