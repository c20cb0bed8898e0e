package ask

import (
	"context"
	"errors"
	"sync"

	"fdtui/engine/internal/confirm"
)

// group runs work on other goroutines. Waiting for it passes on a panic, to where the caller can recover.
type group struct {
	running sync.WaitGroup
	mutex   sync.Mutex
	err     error
	fault   any
}

func (g *group) start(work func() error) {
	g.running.Go(func() {
		var err error
		defer func() {
			fault := recover()
			g.mutex.Lock()
			defer g.mutex.Unlock()
			if g.err = errors.Join(g.err, err); fault != nil {
				g.fault = fault
			}
		}()
		err = work()
	})
}

func (g *group) wait() error {
	g.running.Wait()
	if fault := g.fault; fault != nil {
		g.fault = nil
		panic(fault)
	}
	return g.err
}

// beside does some work while a check runs, and stops it if the check refutes what it builds on.
func beside(
	ctx context.Context, check func(context.Context) confirm.Finding, work func(context.Context) error,
) (finding confirm.Finding, err error) {
	ctx, stop := context.WithCancel(ctx)
	var checking group
	defer checking.running.Wait()
	defer stop()
	checking.start(func() error {
		if finding = check(ctx); finding.Outcome == confirm.Refuted {
			stop()
		}
		return nil
	})
	if err = work(ctx); err != nil {
		stop()
	}
	err = errors.Join(err, checking.wait())
	return finding, err
}
