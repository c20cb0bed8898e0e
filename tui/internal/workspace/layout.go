package workspace

// Layout is an arrangement of the main screen for one job. All layouts show the same exploration.
type Layout uint8

// The layouts, in the order of their keys.
const (
	Propagate Layout = iota // domains, heap and BCC tree
	Solve                   // the source beside the solution
	Choose                  // the options that are left
)

// Layouts lists them all.
var Layouts = [...]Layout{Propagate, Solve, Choose}

func (l Layout) String() string { return [...]string{"Propagate", "Solve", "Choose"}[l] }
