package model

// Goal says which solutions are wanted.
type Goal uint8

// The goals.
const (
	Satisfy Goal = iota
	Minimize
	Maximize
)

// Plan is a model's solve item. The solver labels whatever the phases leave unfixed by its own rule.
type Plan struct {
	Goal      Goal
	Objective Var // unused under Satisfy
	Phases    []Phase

	Restart Restart
	// WarmStart lists values to try before the phases begin.
	WarmStart []Assignment
	// Relax asks for large-neighbourhood search, as relax_and_reconstruct does. It has no Vars otherwise.
	Relax Relaxation
}

// Assignment is a value for a variable.
type Assignment struct {
	Var   Var
	Value int64
}

// Relaxation says that each of its variables keeps its value in the best solution with a chance of KeepPercent.
type Relaxation struct {
	Vars        []Var
	KeepPercent int
}

// Restart says after how many failures a search starts over. The zero value never does.
type Restart struct {
	Kind  RestartKind
	Scale int64
	Base  float64 // of RestartGeometric
}

// RestartKind is how the runs between restarts grow. Its values are the names that MiniZinc uses.
type RestartKind string

// The kinds of restart.
const (
	RestartConstant  RestartKind = "restart_constant"
	RestartLinear    RestartKind = "restart_linear"
	RestartGeometric RestartKind = "restart_geometric"
	RestartLuby      RestartKind = "restart_luby"
)

// Phase labels some variables, as one int_search or bool_search annotation does.
type Phase struct {
	Vars     []Var
	Variable VariableChoice
	Value    ValueChoice
	// Members makes the phase a set_search. It holds what each of Vars, which are then booleans, stands for. The
	// members of a set come together, in ascending order.
	Members []SetMember
}

// SetMember is an element that may be in a set. Set only tells the sets of a phase apart.
type SetMember struct{ Set, Element int64 }

// VariableChoice picks the next variable of a phase. Its values are the names that MiniZinc uses.
type VariableChoice string

// The variable choices. The empty one means InputOrder.
const (
	InputOrder      VariableChoice = "input_order"
	FirstFail       VariableChoice = "first_fail"
	AntiFirstFail   VariableChoice = "anti_first_fail"
	Smallest        VariableChoice = "smallest"
	Largest         VariableChoice = "largest"
	Occurrence      VariableChoice = "occurrence"
	MostConstrained VariableChoice = "most_constrained"
	MaxRegret       VariableChoice = "max_regret"
	DomWDeg         VariableChoice = "dom_w_deg"
)

// Known reports whether the solver has this choice.
func (c VariableChoice) Known() bool {
	switch c {
	case InputOrder, FirstFail, AntiFirstFail, Smallest, Largest, Occurrence, MostConstrained, MaxRegret, DomWDeg:
		return true
	}
	return false
}

// ValueChoice picks how to branch on a variable. Its values are the names that MiniZinc uses.
type ValueChoice string

// The value choices. The empty one means IndomainMin.
const (
	Indomain             ValueChoice = "indomain"
	IndomainMin          ValueChoice = "indomain_min"
	IndomainMax          ValueChoice = "indomain_max"
	IndomainMiddle       ValueChoice = "indomain_middle"
	IndomainMedian       ValueChoice = "indomain_median"
	IndomainRandom       ValueChoice = "indomain_random"
	IndomainSplit        ValueChoice = "indomain_split"
	IndomainSplitRandom  ValueChoice = "indomain_split_random"
	IndomainReverseSplit ValueChoice = "indomain_reverse_split"
	IndomainInterval     ValueChoice = "indomain_interval"
	OutdomainMin         ValueChoice = "outdomain_min"
	OutdomainMax         ValueChoice = "outdomain_max"
	OutdomainMedian      ValueChoice = "outdomain_median"
	OutdomainRandom      ValueChoice = "outdomain_random"
)

// Known reports whether the solver has this choice.
func (c ValueChoice) Known() bool {
	switch c {
	case Indomain, IndomainMin, IndomainMax, IndomainMiddle, IndomainMedian, IndomainRandom, IndomainSplit,
		IndomainSplitRandom, IndomainReverseSplit, IndomainInterval,
		OutdomainMin, OutdomainMax, OutdomainMedian, OutdomainRandom:
		return true
	}
	return false
}
