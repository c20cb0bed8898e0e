package cli

import (
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"fdtui/model"
)

// progressTick is how often the line is drawn, and so how long work may take before it gets one.
const progressTick = 500 * time.Millisecond

// progress keeps one line on a terminal that says what slow work is under way. Elsewhere it says nothing.
type progress struct {
	stage       atomic.Pointer[string]
	stop, ended chan struct{}
}

func isTerminal(stream io.Writer) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func newProgress(w io.Writer, stage string) *progress {
	p := &progress{stop: make(chan struct{}), ended: make(chan struct{})}
	if p.show(stage); isTerminal(w) {
		go p.draw(w)
	} else {
		close(p.ended)
	}
	return p
}

func (p *progress) show(stage string) { p.stage.Store(&stage) }

func (p *progress) draw(w io.Writer) {
	defer close(p.ended)
	for started, erase := time.Now(), ""; ; erase = "\r\x1b[K" {
		select {
		case <-p.stop:
			fmt.Fprint(w, erase)
			return
		case <-time.After(progressTick):
			fmt.Fprintf(w, "%s%s  %.1f s  (ctrl+c stops)", erase, model.Printable(*p.stage.Load()), time.Since(started).Seconds())
		}
	}
}

func (p *progress) clear() {
	close(p.stop)
	<-p.ended
}
