package pane

import (
	"context"
	"fmt"
	"sync"
	"time"

	"fdtui/tui/internal/workspace"
)

// worker works out an answer off the loop, and goes on improving it while it is on the screen. The work has to leave the
// exploration alone, and changes its view only through what it posts.
type worker struct {
	latest *task
	// label says what is being worked on.
	label string
	// isWorking lasts until the loop has taken the last update.
	isWorking bool
}

// task is one piece of a worker's work.
type task struct {
	cancel context.CancelFunc
	ended  chan struct{}
	posted chan struct{}
	isLeft bool

	mutex   sync.Mutex
	updates []func()
	err     error
}

// poster has a function run on the loop.
type poster func(update func())

// A view opens once this much work has not finished its answer, so that a quick one never flickers.
const (
	flickerWork  = 3_000_000
	progressLook = 20 * time.Millisecond
)

// start replaces the work, and calls show as soon as it is done or has outlasted the loop's patience.
func (k *worker) start(w *workspace.Workspace, label string, work func(context.Context, poster) error, show func()) {
	k.Leave()
	ctx, cancel := context.WithCancel(context.Background())
	before, t := k.latest, &task{cancel: cancel, ended: make(chan struct{}), posted: make(chan struct{}, 1)}
	k.latest, k.label, k.isWorking = t, label, true
	w.Asking(func() {
		if before != nil {
			<-before.ended
		}
		t.run(ctx, work)
	})
	worthShowing, x := make(chan struct{}), w.Exploration
	go func() {
		defer close(worthShowing)
		t.await(x.Progress)
	}()
	w.WaitBriefly(worthShowing)
	k.listen(w, t)
	if k.isWorking || t.isLeft || t.err == nil {
		show()
	}
}

func (t *task) run(ctx context.Context, work func(context.Context, poster) error) {
	defer close(t.ended)
	defer func() {
		if cause := recover(); cause != nil {
			t.err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	err := work(ctx, func(update func()) {
		t.mutex.Lock()
		defer t.mutex.Unlock()
		t.updates = append(t.updates, update)
		select {
		case t.posted <- struct{}{}:
		default:
		}
	})
	if ctx.Err() == nil {
		t.err = err
	}
}

// await ends when the work does, or some work after its first update.
func (t *task) await(progress func() (work, nodes int64)) {
	ticker := time.NewTicker(progressLook)
	defer ticker.Stop()
	for showAt := int64(-1); ; {
		select {
		case <-t.ended:
			return
		case <-ticker.C:
		}
		t.mutex.Lock()
		hasPosted := t.updates != nil
		t.mutex.Unlock()
		switch work, _ := progress(); {
		case showAt < 0 && hasPosted:
			showAt = work + flickerWork
		case showAt >= 0 && work > showAt:
			return
		}
	}
}

// listen applies the updates so far, and waits for more unless the work has ended.
func (k *worker) listen(w *workspace.Workspace, t *task) {
	if t.isLeft {
		return
	}
	select {
	case <-t.ended:
		k.isWorking = false
	default:
	}
	t.mutex.Lock()
	updates := t.updates
	t.updates = nil
	t.mutex.Unlock()
	for _, update := range updates {
		if !t.isLeft {
			update()
		}
	}
	if !k.isWorking {
		if !t.isLeft && t.err != nil {
			w.Fail(t.err)
		}
		return
	}
	w.Background(func() func() {
		select {
		case <-t.posted:
		case <-t.ended:
		}
		return func() { w.WhenIdle(func() { k.listen(w, t) }) }
	})
}

// Leave stops the work. Nothing more of it reaches the view, since the model may be another by then.
func (k *worker) Leave() {
	if k.latest != nil {
		k.latest.cancel()
		k.latest.isLeft, k.isWorking = true, false
	}
}
