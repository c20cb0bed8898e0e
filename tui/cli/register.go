package cli

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"fdtui/model/minizinc"
)

func newRegister() *cobra.Command {
	return &cobra.Command{
		Use:   "register [DIR]",
		Short: "Make 'minizinc --solver fdtui' work",
		Long: "Write fdtui.msc and fdtui's solver library, by default where MiniZinc looks for the user's solvers.\n" +
			"Another DIR has to be in MZN_SOLVER_PATH. Run it again after moving the fdtui program.",
		Args: checked(cobra.MaximumNArgs(1)),
		RunE: func(command *cobra.Command, args []string) error {
			executable, err := os.Executable()
			if err != nil {
				return err
			}
			path, err := minizinc.Register(append(args, "")[0], executable, version)
			if err != nil {
				return err
			}
			_, err = fmt.Fprintln(command.OutOrStdout(), "wrote", printableLines(path))
			return err
		},
	}
}
