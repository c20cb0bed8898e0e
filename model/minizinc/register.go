package minizinc

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"fdtui/model/minizinc/internal/solverconfig"
)

// Register writes fdtui.msc and the solver library into dir, so that `minizinc --solver fdtui` runs
// `executable solve`. An empty dir means the folder in which MiniZinc looks for the user's own solvers;
// any other has to be in MZN_SOLVER_PATH. It returns the path of fdtui.msc.
func Register(dir, executable, version string) (mscPath string, err error) {
	if dir == "" {
		if dir, err = userSolverFolder(); err != nil {
			return "", fmt.Errorf("cannot find MiniZinc's solver folder, so name one: %w", err)
		}
	}
	if executable, err = filepath.Abs(executable); err != nil {
		return "", err
	}
	if mscPath, err = solverconfig.Write(dir, executable, version); err != nil {
		return "", fmt.Errorf("cannot register in %s: %w", dir, err)
	}
	return mscPath, nil
}

func userSolverFolder() (string, error) {
	if runtime.GOOS == "windows" {
		roaming, err := os.UserConfigDir()
		return filepath.Join(roaming, "MiniZinc", "solvers"), err
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".minizinc", "solvers"), err
}
