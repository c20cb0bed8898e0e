package tui

import (
	"io"
	"os"
	"path/filepath"
	"reflect"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"

	"fdtui/model/minizinc"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// driver stands in for Bubble Tea: it feeds the root model and runs what that asks for. Every frame that it
// takes is checked against the window.
type driver struct {
	*app
	t        testing.TB
	messages chan tea.Msg
	timers   []func()
	quitted  bool
	// measured holds the rows that have been seen, since most of a frame is as in the one before.
	measured map[string]measuredRow
}

type measuredRow struct {
	text  string
	width int
}

// A frame is all garbage and little is live, so at its usual pace the collector takes a fifth of the time.
func TestMain(m *testing.M) {
	debug.SetGCPercent(800)
	m.Run()
}

func colourTheme(locale string) *theme.Theme {
	renderer := lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(termenv.ANSI256)
	return theme.New(renderer, func(string) string { return locale })
}

func drive(t testing.TB, width, height int, paths ...string) *driver {
	t.Helper()
	return driveWith(t, width, height, colourTheme("C.UTF-8"), minizinc.Request{Paths: paths})
}

func driveWith(t testing.TB, width, height int, look *theme.Theme, request minizinc.Request) *driver {
	t.Helper()
	request.KeepSource, request.KeepGivens = true, true
	options := Options{Scheduler: "bcc-dynamic", Request: request}
	if len(request.Paths) > 0 {
		var err error
		if options.Problem, err = minizinc.Load(t.Context(), request); err != nil {
			t.Fatal(err)
		}
	}
	d := &driver{app: newApp(t.Context(), look, options), t: t, messages: make(chan tea.Msg, 1024)}
	d.patience, d.measured = time.Hour, map[string]measuredRow{}
	d.timer = func(_ time.Duration, then func()) { d.timers = append(d.timers, then) }
	t.Cleanup(d.shutDown)
	d.start(d.Init())
	d.send(tea.WindowSizeMsg{Width: width, Height: height})
	return d
}

func (d *driver) start(cmd tea.Cmd) {
	if cmd != nil {
		go func() { d.messages <- cmd() }()
	}
}

func (d *driver) send(msg tea.Msg) {
	switch msg := msg.(type) {
	case tea.BatchMsg:
		for _, cmd := range msg {
			d.start(cmd)
		}
	case tea.QuitMsg:
		d.quitted = true
	default:
		_, cmd := d.Update(msg)
		d.start(cmd)
	}
}

// await handles what comes in from the background until the condition holds. The deadline only ends a hang.
func (d *driver) await(condition func() bool) {
	d.t.Helper()
	for deadline := time.After(time.Minute); !condition(); {
		select {
		case msg := <-d.messages:
			d.send(msg)
		case <-deadline:
			d.t.Fatalf("waited in vain at\n%s", d.screen())
		}
	}
}

func (d *driver) awaitText(text string) {
	d.t.Helper()
	d.await(func() bool { return strings.Contains(d.screen(), text) })
}

// stopWork presses esc until nothing is running.
func (d *driver) stopWork() {
	d.t.Helper()
	for d.foremost() != nil {
		d.press("esc").await(func() bool { return !d.IsBusy() && (d.IsSearching() || !d.IsOnMainScreen() || d.foremost() == nil) })
	}
}

// tick fires the timers that are set.
func (d *driver) tick() {
	timers := d.timers
	d.timers = nil
	for _, timer := range timers {
		d.send(workspace.Call(timer))
	}
}

// tickUntil draws frames until a text is on the screen, whatever the spaces between its words. The deadline only ends a
// hang.
func (d *driver) tickUntil(text string) {
	d.t.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		for d.tick(); len(d.messages) > 0; {
			d.send(<-d.messages)
		}
		if strings.Contains(strings.Join(strings.Fields(d.screen()), " "), text) {
			break
		}
	}
	d.shows(text)
}

var namedKeys = map[string]tea.KeyType{
	"enter": tea.KeyEnter, "esc": tea.KeyEsc, "tab": tea.KeyTab, "shift+tab": tea.KeyShiftTab, "space": tea.KeySpace,
	"up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft, "right": tea.KeyRight, "backspace": tea.KeyBackspace,
	"home": tea.KeyHome, "end": tea.KeyEnd, "pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown,
}

func keyNamed(name string) tea.KeyMsg {
	if kind, ok := namedKeys[name]; kind == tea.KeySpace {
		return tea.KeyMsg{Type: kind, Runes: []rune{' '}}
	} else if ok {
		return tea.KeyMsg{Type: kind}
	}
	return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(name)}
}

// press presses keys that are named with spaces between them.
func (d *driver) press(keys string) *driver {
	for name := range strings.FieldsSeq(keys) {
		d.send(keyNamed(name))
	}
	return d
}

func (d *driver) command(line string) *driver {
	d.send(keyNamed(":" + line))
	return d.press("enter")
}

func (d *driver) screen() string {
	d.t.Helper()
	rows := strings.Split(d.View(), "\n")
	if len(rows) != d.height {
		d.t.Fatalf("%d rows in a window of %d", len(rows), d.height)
	}
	for i, row := range rows {
		if _, known := d.measured[row]; !known {
			d.measured[row] = measuredRow{ansi.Strip(row), ansi.StringWidth(row)}
		}
		width := d.measured[row].width
		rows[i] = d.measured[row].text
		// A row of a box that is too short has its right border out of line.
		if boxed := strings.HasPrefix(rows[i], "│"); width > d.width || boxed && width != d.width && !d.IsBusy() {
			d.t.Fatalf("a row of %d cells in a window of %d: %q", width, d.width, rows[i])
		}
	}
	screen := strings.Join(rows, "\n")
	if strings.Contains(screen, "internal error") || len(d.Log.Entries) > 0 && strings.Contains(d.Log.Entries[len(d.Log.Entries)-1][0].Text, "internal error") {
		d.t.Fatalf("%v\n%s", d.Log.Entries[max(0, len(d.Log.Entries)-1):], screen)
	}
	return screen
}

// shows checks that each text is on the screen, whatever the spaces between its words.
func (d *driver) shows(texts ...string) *driver {
	d.t.Helper()
	screen := strings.Join(strings.Fields(d.screen()), " ")
	for _, text := range texts {
		if !strings.Contains(screen, text) {
			d.t.Fatalf("%q is not on the screen:\n%s", text, d.screen())
		}
	}
	return d
}

func (d *driver) lacks(text string) *driver {
	d.t.Helper()
	if strings.Contains(strings.Join(strings.Fields(d.screen()), " "), text) {
		d.t.Fatalf("%q is on the screen:\n%s", text, d.screen())
	}
	return d
}

// closeError leaves the view that an error gets if it is too long for a line, as one with a temporary path may be.
func (d *driver) closeError() *driver {
	if strings.Contains(d.screen(), "Nothing has changed. esc goes back.") {
		d.press("esc")
	}
	return d
}

func (d *driver) topIs(name string) bool { return reflect.TypeOf(d.Top()).Elem().Name() == name }

// atBothSizes runs a test in a small terminal and in a large one.
func atBothSizes(t *testing.T, path string, test func(d *driver)) {
	t.Helper()
	t.Run("80x24", func(t *testing.T) { test(drive(t, 80, 24, path)) })
	t.Run("160x45", func(t *testing.T) { test(drive(t, 160, 45, path)) })
}

func writeFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}
