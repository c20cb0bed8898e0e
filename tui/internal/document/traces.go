package document

import (
	"fmt"
	"path/filepath"
	"strings"
	"sync"

	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// mostTraced leaves room in the log for what else a load has to say.
const mostTraced = 1000

// Traces keeps the last lines that a model traces while it loads. Any goroutine may add to it.
type Traces struct {
	mutex   sync.Mutex
	lines   []string
	dropped int
}

// Add takes a line.
func (t *Traces) Add(line string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.lines = append(t.lines, line)
	if len(t.lines) > mostTraced {
		t.lines, t.dropped = t.lines[1:], t.dropped+1
	}
}

// Take returns the lines so far, and forgets them.
func (t *Traces) Take() []string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	lines := t.lines
	if t.dropped > 0 {
		remark := fmt.Sprintf("(%d earlier lines are left out; fdtui solve prints all)", t.dropped)
		lines = append([]string{remark}, lines...)
	}
	t.lines, t.dropped = nil, 0
	return lines
}

// logLoading tells what the open model traced, and what its reader warned of.
func (d *Document) logLoading(traced []string) {
	d.logTraced(traced)
	for _, warning := range d.Model().Warnings() {
		// A long path would leave no room for the words.
		short := *warning
		if short.Position.File != "" {
			short.Position.File = filepath.Base(short.Position.File)
		}
		first, _, _ := strings.Cut(short.Error(), "\n")
		d.Log.Add(text.In(theme.Changed, "warning: "+first))
	}
}

func (d *Document) logTraced(lines []string) {
	for _, line := range lines {
		d.Log.Add(text.In(theme.Faint, "trace: ").Add(theme.Plain, line))
	}
}

// withTraces puts the last lines that a model traced before the error that stopped it.
func withTraces(err error, traced []string) error {
	const most = 8
	if len(traced) == 0 {
		return err
	}
	return fmt.Errorf("trace: %s\n%w", strings.Join(traced[max(0, len(traced)-most):], "\ntrace: "), err)
}
