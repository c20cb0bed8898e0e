package tui

import (
	"context"
	"flag"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/samples"
)

var (
	monkeyEvents = flag.Int("events", 1200, "random events for each model")
	monkeySeed   = flag.Uint64("seed", 1, "the seed of the random events")
)

func TestRandomKeysPastesAndResizes(t *testing.T) {
	paths := []string{writeFile(t, "odd.mzn", oddNames()), writeFile(t, "pair.fzn", flatZinc), writeFile(t, "none.mzn", "solve satisfy;"),
		writeFile(t, "wide.mzn", "var int: x; var {-2000000000, 0, 2000000000}: y; var 1..0: z; constraint x = y;"),
		writeFile(t, "free.mzn", "var int: x; var {-2000000000, 0, 2000000000}: y; var bool: b; constraint b -> x = y; solve maximize y;")}
	for _, sample := range samples.All() {
		paths = append(paths, sample.Name)
	}
	// Commands that write do so in an empty folder.
	t.Chdir(t.TempDir())
	for i, path := range paths {
		t.Run(path[strings.LastIndex(path, "/")+1:], func(t *testing.T) {
			random := rand.New(rand.NewPCG(*monkeySeed, uint64(i)))
			d := driveWith(t, 80, 24, colourTheme([]string{"C.UTF-8", "C"}[i%2]), minizinc.Request{Paths: []string{path}})
			d.patience = 200 * time.Millisecond
			for range *monkeyEvents {
				d.randomEvent(random)
				// A search may be endless, so whatever takes long is stopped.
				d.stopWork()
				for len(d.messages) > 0 {
					d.send(<-d.messages)
				}
				d.screen()
				if random.IntN(10) == 0 {
					d.checkEngine()
				}
			}
		})
	}
}

func (d *driver) randomEvent(random *rand.Rand) {
	pick := func(from []string) string { return from[random.IntN(len(from))] }
	switch n := random.IntN(100); {
	case n < 3:
		d.send(tea.WindowSizeMsg{Width: 1 + random.IntN([]int{4, 70, 200}[random.IntN(3)]), Height: 1 + random.IntN([]int{4, 20, 60}[random.IntN(3)])})
	case n < 6:
		d.send(tea.WindowSizeMsg{Width: 80 + 80*(n%2), Height: 24 + 21*(n%2)})
	case n < 8:
		d.send(tea.KeyMsg{Type: tea.KeyRunes, Paste: true, Runes: []rune(pick([]string{"q\nq", "\x1b[31m", "变量 = 2", strings.Repeat("long ", 200)}))})
	case n < 13:
		buttons := []tea.MouseButton{tea.MouseButtonLeft, tea.MouseButtonWheelUp, tea.MouseButtonWheelDown}
		d.send(tea.MouseMsg{X: random.IntN(d.width), Y: random.IntN(d.height), Button: buttons[random.IntN(3)]})
	case n < 16:
		d.tick()
	case n < 22:
		all := d.commands.All()
		c := all[random.IntN(len(all))]
		arguments := []string{"", "1", "-1", "9", "0.01", "fail", "split", "fifo", "x", "=", "saved", "free", "learn", "plain", "learning", "restart_luby(1)", "strategies", "versions", "model, first_fail", "\"", "[,]"}
		if m := d.Model(); m.NumVars() > 0 {
			name := m.VarName(model.Var(random.IntN(m.NumVars())))
			arguments = append(arguments, name, name+" 1", name+" >= 2", name+" != 1")
		}
		if !slices.Contains([]string{"tutorial", "open", "edit", "quit"}, c.Name()) {
			d.press("esc").command(c.Name() + " " + pick(arguments))
		}
	case n < 55:
		d.press(pick(append(slices.Sorted(maps.Keys(namedKeys)), "esc", "esc", "enter", "enter")))
	default:
		d.press(pick(strings.Split("KJsssppbbuurnNwwWxFPctgvdmD*MMfizz/?!<>+-01235hjjklE[]a:", "")))
	}
	// The picker would lead away from this model, and out of the empty folder.
	if d.topIs("Picker") {
		d.Close()
	}
}

// checkEngine compares the state with that of a fresh solver under the same decisions.
func (d *driver) checkEngine() {
	d.t.Helper()
	s := d.Solver()
	if state := s.State(); state == engine.Propagating || len(d.Exploration.Off())+len(d.Exploration.OffInstances()) > 0 {
		return
	}
	fresh, _ := engine.New(d.Model(), engine.Options{Scheduler: "fifo"})
	for _, decision := range d.Exploration.Decisions() {
		fresh.Decide(decision)
	}
	if state := fresh.Propagate(context.Background()); state != s.State() || state != engine.Failed && len(fresh.Domains().Differing(s.Domains())) > 0 {
		d.t.Fatalf("after %v a fresh solver differs\n%s", d.Exploration.Decisions(), d.screen())
	}
}
