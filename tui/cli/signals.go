package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// endingSignals would end fdtui at once, and leave minizinc and its folder behind. Go ignores the other such signals,
// unless they report a crash.
var endingSignals = []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGABRT}

// echoTime is how long the same signal may take to come again by another way, as from both a shell and the terminal.
const echoTime = 250 * time.Millisecond

type signalled struct{ syscall.Signal }

func (s signalled) Error() string { return s.String() }

// untilSignalled returns a context that the first signal ends. A later one has its usual effect.
func untilSignalled() (context.Context, func()) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	for _, each := range endingSignals {
		// A run under nohup is meant to outlast its terminal.
		if each != syscall.SIGHUP || !signal.Ignored(each) {
			signal.Notify(signals, each)
		}
	}
	go func() {
		defer signal.Stop(signals)
		select {
		case received := <-signals:
			number, _ := received.(syscall.Signal)
			cancel(signalled{number})
			time.Sleep(echoTime)
		case <-ctx.Done():
		}
	}()
	return ctx, func() { cancel(nil) }
}

// surviveBrokenPipes makes a write to a closed standard stream fail, where it would end fdtui, until stop is called.
func surviveBrokenPipes() (stop func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGPIPE)
	return func() { signal.Stop(signals) }
}
