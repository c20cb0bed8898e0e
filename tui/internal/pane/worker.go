package pane

import (
	"context"
	"fmt"
	"sync"
	"time"

	"fdtui/tui/internal/workspace"
)

// worker works out an answer off the loop, and goes on improving it once it is on the screen. The work has to leave the
// exploration alone from the moment that it first posts, and changes its view only through what it posts.
type worker struct {
	cancel context.CancelFunc
	ended  chan struct{}
	posted chan struct{}
	// isWorking lasts until the loop has taken the last update.
	isWorking bool

	mutex   sync.Mutex
	updates []func()
	err     error
}

// poster has a function run on the loop.
type poster func(update func())

// A first answer is shown once this much more work has not finished it, so that a quick one never flickers.
const (
	flickerWork  = 3_000_000
	progressLook = 20 * time.Millisecond
)

// start runs work as a job until it has something to show, and then calls show.
func (k *worker) start(w *workspace.Workspace, label string, work func(context.Context, poster) error, show func()) {
	k.Leave()
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan struct{})
	k.cancel, k.ended, k.posted, k.isWorking = cancel, ended, make(chan struct{}, 1), true
	k.updates, k.err = nil, nil
	w.Do(label, func(job context.Context) error {
		go k.run(ctx, work, ended)
		return k.await(job, w)
	}, func(bool) {
		k.listen(w, ended)
		show()
	})
}

func (k *worker) run(ctx context.Context, work func(context.Context, poster) error, ended chan struct{}) {
	defer close(ended)
	defer func() {
		if cause := recover(); cause != nil {
			k.err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	k.err = work(ctx, func(update func()) {
		k.mutex.Lock()
		defer k.mutex.Unlock()
		k.updates = append(k.updates, update)
		select {
		case k.posted <- struct{}{}:
		default:
		}
	})
}

// await ends when the work does, when the job is stopped, or some work after the first update.
func (k *worker) await(job context.Context, w *workspace.Workspace) error {
	ticker := time.NewTicker(progressLook)
	defer ticker.Stop()
	for showAt := int64(-1); ; {
		select {
		case <-job.Done():
			k.Leave()
			return k.err
		case <-k.ended:
			return k.err
		case <-k.posted:
			if work, _ := w.Exploration.Progress(); showAt < 0 {
				showAt = work + flickerWork
			}
		case <-ticker.C:
			if work, _ := w.Exploration.Progress(); showAt >= 0 && work > showAt {
				return nil
			}
		}
	}
}

// listen applies the updates so far, and waits for more unless the work has ended.
func (k *worker) listen(w *workspace.Workspace, ended chan struct{}) {
	if ended != k.ended {
		return
	}
	select {
	case <-ended:
		k.isWorking = false
	default:
	}
	k.mutex.Lock()
	updates := k.updates
	k.updates = nil
	k.mutex.Unlock()
	for _, update := range updates {
		update()
	}
	if !k.isWorking {
		if k.err != nil {
			w.Fail(k.err)
		}
		return
	}
	posted := k.posted
	w.Background(func() func() {
		select {
		case <-posted:
		case <-ended:
		}
		return func() { w.WhenIdle(func() { k.listen(w, ended) }) }
	})
}

// Leave stops the work, and returns when nothing of it is running.
func (k *worker) Leave() {
	if k.cancel != nil {
		k.cancel()
		<-k.ended
	}
}
