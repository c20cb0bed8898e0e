package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"golang.org/x/term"

	"fdtui/model"
)

// progressTick is how often the line is drawn, and so how long work may take before it gets one.
const progressTick = 500 * time.Millisecond

// progress keeps one line on a terminal that says what slow work is under way. Elsewhere it says nothing.
type progress struct {
	stage       atomic.Pointer[string]
	isUnheard   atomic.Bool // its pipe has been closed
	stop, ended chan struct{}

	mutex sync.Mutex
	w     io.Writer
	erase string // takes the line away, if it is there
}

func isTerminal(stream io.Writer) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func newProgress(w io.Writer, stage string) *progress {
	p := &progress{w: w, stop: make(chan struct{}), ended: make(chan struct{})}
	p.show(stage)
	if isTerminal(w) {
		go p.draw()
	} else {
		close(p.ended)
	}
	return p
}

func (p *progress) show(stage string) { p.stage.Store(&stage) }

func (p *progress) draw() {
	defer close(p.ended)
	for started := time.Now(); ; {
		select {
		case <-p.stop:
			p.replace("", "")
			return
		case <-time.After(progressTick):
			stage, seconds := model.Printable(*p.stage.Load()), time.Since(started).Seconds()
			p.replace(fmt.Sprintf("%s  %.1f s  (ctrl+c stops)", stage, seconds), "\r\x1b[K")
		}
	}
}

// println writes text from a model above the line, or in its place once that is cleared.
func (p *progress) println(text string) { p.replace(printableLines(text)+"\n", "") }

func (p *progress) replace(text, erase string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if _, err := fmt.Fprint(p.w, p.erase, text); errors.Is(err, syscall.EPIPE) {
		p.isUnheard.Store(true)
	}
	p.erase = erase
}

func (p *progress) clear() {
	close(p.stop)
	<-p.ended
}
