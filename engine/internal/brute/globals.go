package brute

import "fdtui/model"

var globalRules = []Rule{
	{Name: "alldifferent", Make: over(model.AllDifferent, 0, 5),
		Holds: func(_ model.Constraint, v []int64) bool { return model.SetOf(v...).Size() == uint64(len(v)) }},
}
