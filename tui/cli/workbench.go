package cli

import (
	"errors"
	"os"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/tui"
	"fdtui/tui/internal/document"
	"fdtui/tui/internal/files"
)

type workbenchFlags struct {
	*input
	replay   string
	tutorial bool
}

func newWorkbench() *cobra.Command {
	var f workbenchFlags
	command := &cobra.Command{
		Use:   "fdtui [MODEL [DATA...]]",
		Short: "A terminal workbench for finite-domain constraint models",
		Long: "fdtui solves a model again at each save, says why it has no solution or no better one, and shows the\n" +
			"solver at work. MODEL is a MiniZinc or FlatZinc file, or the name of a sample. With no MODEL, fdtui\n" +
			"offers the samples, a tutorial and your files.",
		Example: "  fdtui sendmoney\n  fdtui jobs.mzn jobs.dzn\n  fdtui wheel -D 'n=3;l=2'",
		Args:    cobra.ArbitraryArgs,
		RunE:    f.run,
	}
	f.input = newInput(command, "bcc-dynamic")
	// With no mode, the output item stays at hand.
	f.output.value = ""
	command.Flags().StringVar(&f.replay, "replay", "", "restore the exploration that :save wrote to `FILE`")
	command.Flags().BoolVar(&f.tutorial, "tutorial", false, "learn the keys and the idea in two minutes")
	command.Flags().BoolVar(&f.tutorial, "tour", false, "the same as --tutorial")
	return command
}

func (f *workbenchFlags) run(command *cobra.Command, paths []string) (err error) {
	options := tui.Options{Scheduler: f.scheduler.value, Tour: f.tutorial}
	if f.tutorial && (len(paths) > 0 || f.replay != "") {
		return wrongCall{errors.New("the tutorial brings its own model")}
	}
	if f.replay != "" {
		if options.Script, err = files.ReadScript(f.replay); err != nil {
			return err
		}
		options.ScriptPath = f.replay
	}
	if err = f.loadInto(command, paths, &options); err != nil {
		return err
	}
	if !isTerminal(os.Stdin) || !isTerminal(os.Stdout) {
		return wrongCall{errors.New("the workbench needs a terminal; without one, use 'fdtui solve MODEL'")}
	}
	return tui.Run(command.Context(), options)
}

func (f *workbenchFlags) loadInto(command *cobra.Command, paths []string, options *tui.Options) error {
	if options.Script != nil && len(f.defines) == 0 {
		f.defines = options.Script.Defines
	}
	if len(paths) == 0 && options.Script != nil {
		f.keepToBuiltinReader()
		paths = options.Script.Paths
	}
	options.Request = f.request(paths, true)
	if len(paths) == 0 {
		if len(f.fixes)+len(f.defines) > 0 || options.Script != nil {
			return wrongCall{errors.New("name a model for --fix, -D or --replay to apply to")}
		}
		return nil
	}
	offersData, err := f.loadFirst(command, options)
	if offersData && len(f.fixes) == 0 && isTerminal(os.Stdin) && isTerminal(os.Stdout) {
		// The workbench meets the same fault, and lets the user choose.
		return nil
	}
	_, missing := os.Stat(paths[0])
	if err != nil && missing == nil && len(command.Flags().Args()) == 0 {
		command.PrintErrln("fdtui: a replay file may not start minizinc or any other program. To allow that, name the model:\n  " +
			model.Printable("fdtui "+strings.Join(paths, " ")+" --replay "+f.replay))
	}
	if err != nil && missing != nil {
		command.SuggestionsMinimumDistance = 2
		if near := command.SuggestionsFor(paths[0]); len(near) > 0 {
			return wrongCall{errors.New("no such command or model: " + paths[0] + "; did you mean " + near[0] + "?")}
		}
	}
	return err
}

// loadFirst loads the model before the workbench takes the screen, so that a fault in it stays in sight.
func (f *workbenchFlags) loadFirst(command *cobra.Command, options *tui.Options) (offersData bool, err error) {
	var traces document.Traces
	var isLoaded atomic.Bool
	f.listen = func(request *minizinc.Request) {
		request.KeepGivens = true
		show := request.Log
		request.Log = func(line string) {
			if !isLoaded.Load() {
				show(line)
				traces.Add(line)
			}
		}
		request.OfferData = func([]string) { offersData = true }
	}
	options.Problem, options.Decisions, err = f.load(command.Context(), command, options.Request.Paths, true)
	isLoaded.Store(true)
	options.Traced = traces.Take()
	return offersData, err
}

// keepToBuiltinReader is for a model that only a replay file names. Such a file may run no program, so the
// model goes to minizinc only if the command line asks for that.
func (f *workbenchFlags) keepToBuiltinReader() {
	if f.reader.value == string(minizinc.Auto) {
		f.reader.value = string(minizinc.Builtin)
	}
}
