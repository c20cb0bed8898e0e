package handover

import (
	"io"
	"sync"
	"sync/atomic"
)

// feed writes to a process, and keeps all that it wrote for as long as another process may have to take over.
type feed struct {
	// isFinal is set once none will. It needs no lock, which a write to a full pipe may be holding.
	isFinal atomic.Bool

	mutex    sync.Mutex
	pipe     io.WriteCloser
	kept     []byte
	isClosed bool
}

func (f *feed) Write(text []byte) (int, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.isFinal.Load() {
		f.kept = nil
		return f.pipe.Write(text)
	}
	f.kept = append(f.kept, text...)
	// If this fails, the process has ended, and says why.
	_, _ = f.pipe.Write(text)
	return len(text), nil
}

func (f *feed) Close() {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.isClosed = true
	f.pipe.Close()
}

// redirect turns to the pipe of the process that takes over. It returns before that has read what was kept.
func (f *feed) redirect(pipe io.WriteCloser) {
	f.mutex.Lock()
	f.pipe.Close()
	f.pipe = pipe
	f.isFinal.Store(true)
	go func() {
		defer f.mutex.Unlock()
		if _, err := pipe.Write(f.kept); err != nil || f.isClosed {
			pipe.Close()
		}
	}()
}
