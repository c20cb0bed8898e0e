package workspace

import (
	"context"
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/tui/internal/text"
)

// View is a pane of the main screen, or a screen that is called up over it.
type View interface {
	// Draw builds what is visible inside a border of that inner size, and no more.
	Draw(width, height int) text.Page
	// Key reports whether it has used the key.
	Key(tea.KeyMsg) bool
	// Keys lists what the bottom line offers.
	Keys() []key.Binding
}

// The traits that a view may have besides.
type (
	// Clickable takes clicks, counted from inside its border.
	Clickable interface{ Click(column, row int) }
	// Snapshot shows an answer worked out earlier, so the exploration must not move behind it.
	Snapshot interface{ IsSnapshot() }
	// Popup is small, and leaves what is below it in sight.
	Popup interface{ IsPopup() }
	// AboutSource selects the constraints that it names, so the source may stand beside it.
	AboutSource interface{ IsAboutSource() }
	// Leaving is told when it is closed.
	Leaving interface{ Leave() }
)

// Host is what the root model does for the panes, the commands and the document.
type Host interface {
	Loop
	Views
	// Command runs a line as if typed after the colon, and Prompt offers it for editing.
	Command(line string)
	Prompt(line string)
	// Press handles a key as if it had been pressed now.
	Press(tea.KeyMsg)
	// Fail shows an error: in the log if it is one line, and else on a page of its own.
	Fail(error)
}

// Views is the stack of views over the main screen.
type Views interface {
	// Top returns the view that gets the keys first, or nil if no model is open and no view either.
	Top() View
	// IsOnMainScreen reports whether no view is open.
	IsOnMainScreen() bool
	// Open puts a view over the others, and Show puts it in their place.
	Open(View)
	Show(View)
	// Close closes the top view, and CloseAll returns to the main screen.
	Close()
	CloseAll()
	// DropSnapshots closes the views whose answers a change to the exploration would outdate.
	DropSnapshots()
}

// Loop is the update loop, on which everything but a job's work runs.
type Loop interface {
	// Do runs work off the loop, showing the label if it takes long, and then calls done on the loop.
	// If work returns an error other than that of being stopped, the host shows it in place of calling done.
	Do(label string, work func(context.Context) error, done func(stopped bool))
	// Start is Do with every choice.
	Start(Job)
	// Drop ends the job of a lane other than the main one, if it has one, and calls nothing of it.
	Drop(Lane)
	// WaitBriefly waits for a channel to close, but no longer than would be noticed. It reports whether it has closed.
	WaitBriefly(<-chan struct{}) bool
	// IsBusy reports whether a job is running.
	IsBusy() bool
	// WhenIdle calls do now, or after the job that is running.
	WhenIdle(do func())
	// Background runs work that touches nothing shared, and then on the loop the function that it returns.
	Background(work func() func())
	// After calls then on the loop, once the delay has passed.
	After(delay time.Duration, then func())
	// Perform hands a command to Bubble Tea. If that answers with a Call, the call runs on the loop.
	Perform(tea.Cmd)
}

// Call is a message that runs on the loop.
type Call func()

// Lane says what goes on beside a job. Each lane runs one job at a time.
type Lane uint8

// The lanes. In all but the main one, keys are answered meanwhile, and a job replaces the one before it.
const (
	// Main owns the exploration.
	Main Lane = iota
	// Searching touches the exploration only under its lock.
	Searching
	// Reloading touches nothing shared.
	Reloading
	Lanes
)

// Job is work that may take long.
type Job struct {
	Label string
	Lane  Lane
	// Work may change the label as it goes.
	Work func(ctx context.Context, relabel func(string)) error
	// Progress, if set, counts the work so far. It is called while Work runs.
	Progress func() (runs, nodes int64)
	// Done is called unless Work returns an error other than that of being stopped, which Failed gets.
	Done   func(stopped bool)
	Failed func(error)
}
