// Package annotation gives the annotations of a solve item one meaning for all readers. An error says why an
// annotation is ignored.
package annotation

import (
	"errors"
	"fmt"

	"fdtui/model"
)

// Restart takes one of the restart annotations. The base matters only to model.RestartGeometric.
func Restart(plan *model.Plan, restart model.Restart) error {
	switch {
	case restart.Scale < 1:
		return errors.New("its scale must be at least 1")
	case restart.Kind == model.RestartGeometric && !(restart.Base >= 1):
		return errors.New("its base must be at least 1")
	case plan.Restart.Kind != "" && plan.Restart != restart:
		return fmt.Errorf("%s comes before it", plan.Restart.Kind)
	}
	plan.Restart = restart
	return nil
}

// WarmStart takes warm_start. MiniZinc leaves the values short where the last ones were absent.
func WarmStart(plan *model.Plan, vars []model.Var, values []int64) {
	for i := range min(len(vars), len(values)) {
		plan.WarmStart = append(plan.WarmStart, model.Assignment{Var: vars[i], Value: values[i]})
	}
}

// Relax takes relax_and_reconstruct. The values to start from may be nil.
func Relax(plan *model.Plan, vars []model.Var, percent int64, start []int64) error {
	switch {
	case percent < 0 || percent > 100:
		return fmt.Errorf("%d is no percentage", percent)
	case len(plan.Relax.Vars) > 0:
		return errors.New("another comes before it")
	}
	plan.Relax = model.Relaxation{Vars: append([]model.Var(nil), vars...), KeepPercent: int(percent)}
	WarmStart(plan, vars, start)
	return nil
}

// Ignored words the warning about an annotation that has a fault.
func Ignored(name string, reason error) string {
	return fmt.Sprintf("the search annotation %q is ignored: %v", name, reason)
}
