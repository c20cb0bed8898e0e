package files

import (
	"path/filepath"
	"time"

	"github.com/fsnotify/fsnotify"
)

// quiet is how long the files must be left alone before a save counts as finished. Editors save in steps.
const quiet = 120 * time.Millisecond

// Watcher notices when any of some files is saved.
type Watcher struct {
	notifier *fsnotify.Watcher
	paths    map[string]bool
}

// Watch starts watching. It watches the files' folders, because many editors save by replacing a file.
func Watch(paths []string) (*Watcher, error) {
	notifier, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	w := &Watcher{notifier, map[string]bool{}}
	for _, path := range paths {
		if target, err := filepath.EvalSymlinks(path); err == nil {
			path = target
		}
		if path, err = filepath.Abs(path); err == nil {
			w.paths[path], err = true, notifier.Add(filepath.Dir(path))
		}
		if err != nil {
			w.Close()
			return nil, err
		}
	}
	return w, nil
}

// Wait returns true after the next save, or false once the watcher is closed.
func (w *Watcher) Wait() bool {
	var settled <-chan time.Time
	for {
		select {
		case event, open := <-w.notifier.Events:
			if !open {
				return false
			}
			if w.paths[event.Name] && event.Has(fsnotify.Write|fsnotify.Create) {
				settled = time.After(quiet)
			}
		case _, open := <-w.notifier.Errors:
			if !open {
				return false
			}
		case <-settled:
			return true
		}
	}
}

// Close stops watching.
func (w *Watcher) Close() { w.notifier.Close() }
