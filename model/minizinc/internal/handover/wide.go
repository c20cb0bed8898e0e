package handover

import (
	"bytes"
	"context"
	"errors"
	"os"
	"strconv"
	"time"
)

// FlatZinc lists each value of a set with holes, so `x != 0` on a wide domain can take gigabytes. Nothing tells that
// beforehand. It is seen as the file grows, and the model is then compiled again with its sets written as ranges.

var errWideSet = errors.New("the FlatZinc lists the values of a wide set")

// watchForWideSet returns a context that ends with errWideSet as its cause, once the FlatZinc ends in a long run of
// values. Later releases make the whole line in memory first, so a file that has stopped growing counts too, unless
// the one that is written next is there. A false alarm only costs a compilation.
func watchForWideSet(ctx context.Context, flatZinc, next string) (watched context.Context, stop func()) {
	const interval, mostStill = 50 * time.Millisecond, 20
	os.Remove(flatZinc)
	os.Remove(next)
	watched, cancel := context.WithCancelCause(ctx)
	go func() {
		size, still := int64(-1), 0
		for {
			select {
			case <-watched.Done():
				return
			case <-time.After(interval):
			}
			if regularFile(next) != nil {
				return
			}
			info := regularFile(flatZinc)
			if info == nil {
				continue
			}
			still++
			if info.Size() != size {
				size, still = info.Size(), 0
			}
			if still == mostStill || endsInRun(flatZinc, size) {
				cancel(errWideSet)
			}
		}
	}()
	return watched, func() { cancel(nil) }
}

// endsInRun reports whether a large file ends in numbers of which nearly all follow one another.
func endsInRun(path string, size int64) bool {
	const large, tailSize = 4 << 20, 32 << 10
	if size < large {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	tail := make([]byte, tailSize)
	if _, err := file.ReadAt(tail, size-tailSize); err != nil {
		return false
	}
	var previous int64
	values, following := bytes.Split(tail, []byte(",")), 0
	for _, text := range values {
		value, _ := strconv.ParseInt(string(text), 10, 64)
		if value == previous+1 {
			following++
		}
		previous = value
	}
	return following*100 > len(values)*99
}
