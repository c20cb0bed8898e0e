package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"fdtui/model"
)

// quietTime is how long work may take before it is worth a line.
const quietTime = 700 * time.Millisecond

// progress keeps one line on a terminal that says what slow work is under way. Elsewhere it says nothing.
type progress struct {
	lock    sync.Mutex
	w       io.Writer
	timer   *time.Timer
	stage   string
	visible bool
}

func isTerminal(stream io.Writer) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func newProgress(w io.Writer) *progress {
	p := &progress{w: w}
	if isTerminal(w) {
		p.lock.Lock()
		defer p.lock.Unlock()
		p.timer = time.AfterFunc(quietTime, func() {
			p.lock.Lock()
			defer p.lock.Unlock()
			p.visible = p.timer != nil
			p.draw()
		})
	}
	return p
}

func (p *progress) show(stage string) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.stage = stage
	p.draw()
}

func (p *progress) draw() {
	if p.visible {
		fmt.Fprintf(p.w, "\r\x1b[K%s (ctrl+c stops)", model.Printable(p.stage))
	}
}

func (p *progress) clear() {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.timer != nil {
		p.timer.Stop()
	}
	if p.visible {
		fmt.Fprint(p.w, "\r\x1b[K")
	}
	p.timer, p.visible = nil, false
}
