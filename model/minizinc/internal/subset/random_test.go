package subset

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"fdtui/model"
)

// modelCount lets FDTUI_RANDOM_MODELS ask for a longer run.
func modelCount(usual uint64) uint64 {
	if count, err := strconv.ParseUint(os.Getenv("FDTUI_RANDOM_MODELS"), 10, 64); err == nil {
		return count
	}
	return usual
}

func TestRandomModelsMeanWhatTheySay(t *testing.T) {
	assignments := len(worlds())
	for seed := range modelCount(2000) {
		text, expected := randomModel(seed)
		m := read(t, text)
		if got := solutions(m, everyConstraint); !slices.Equal(got, expected) {
			t.Fatalf("seed %d: %d solutions, want %d\n%s\n%s", seed, len(got), len(expected), text, strings.Join(describeAll(m), "\n"))
		}
		onlyDefinitions := func(c model.Constraint) bool { return c.Defines }
		if got := slices.Compact(solutions(m, onlyDefinitions)); len(got) != assignments {
			t.Fatalf("seed %d: the constraints marked as definitions rule out %d assignments\n%s", seed, assignments-len(got), text)
		}
	}
}

func TestRandomModelsAgreeWithMiniZinc(t *testing.T) {
	needMiniZinc(t)
	for seed := range modelCount(30) {
		text, _ := randomModel(seed)
		expected, err := solveWithMiniZinc(t, text+`; output ["\([x, y] ++ a ++ [bool2int(v) | v in b])\n"]`)
		// MiniZinc refuses some expressions that are undefined whatever the variables are.
		if exit := (*exec.ExitError)(nil); errors.As(err, &exit) && bytes.Contains(exit.Stderr, []byte("result of evaluation is undefined")) {
			t.Logf("seed %d: MiniZinc refuses it", seed)
			continue
		}
		if got := solutions(read(t, text), everyConstraint); err != nil || !slices.Equal(got, expected) {
			t.Errorf("seed %d: %d solutions, MiniZinc has %d (%v)\n%s", seed, len(got), len(expected), err, strings.TrimPrefix(text, declarations))
		}
	}
}

func needMiniZinc(t *testing.T) {
	t.Helper()
	if solvers, err := exec.Command("minizinc", "--solvers").Output(); err != nil || !strings.Contains(string(solvers), "gecode") {
		t.Skip("the comparison with MiniZinc needs the minizinc program and Gecode")
	}
}

var listLine = regexp.MustCompile(`(?m)^\[(.*)\]$`)

// solveWithMiniZinc returns the distinct lists that a model prints, in the form of solutions.
func solveWithMiniZinc(t *testing.T, text string) ([]string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "m.mzn")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	output, err := exec.CommandContext(t.Context(), "minizinc", "--solver", "gecode", "-G", "std", "-a", path).Output()
	var found []string
	for _, line := range listLine.FindAllStringSubmatch(string(output), -1) {
		found = append(found, strings.ReplaceAll(line[1], ",", ""))
	}
	slices.Sort(found)
	return slices.Compact(found), err
}
