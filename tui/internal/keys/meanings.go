package keys

import (
	"cmp"

	"github.com/charmbracelet/bubbles/key"
)

// meanings spells out, for the help, those words of the bottom line that do not speak for themselves. A word that
// means two things has its key before it.
var meanings = map[string]string{
	"aim":            "make a number the aim, to have the least or the most of it",
	"complete":       "fill in all that is open, as well as the aim allows",
	"rule out":       "rule this option out, or allow it again",
	"fold":           "fold or unfold an array, a set or a subtree",
	"nogood":         "show the nogood that a search would learn from this failure",
	"jump back":      "jump back as that search would, and assert what the nogood says",
	"fewest rules":   "find the fewest rules and decisions that cause this failure",
	"more":           "look for other conflicts",
	"not negotiable": "mark this rule as one that no repair may give up",
	"switch off":     "try the model without this; u undoes it",
	"try it":         "try this as a what-if, without touching the file",
	"source":         "show this in the source",
	"jump":           "go to this node",
	"most work":      "go to the deepest decision that has most of the work under it",
	"diff":           "compare this node's domains with those at a bookmark",
	"ignore or heed": "leave this constraint out of the BCC tree, or bring it back",
	"solutions":      "show an earlier or a later solution",
	"enter choose":   "choose this option, in place of any earlier one",
	"take back":      "take this choice back",
	"limit":          "limit this number to a range",
	"tab picture":    "turn to the next kind of picture",
	"next picture":   "turn to the next picture",
	"unfold":         "show the turns of this rule, or the runs of this step",
	"zoom in":        "show only what lies under this decision",
	"search":         "search from here for a solution",
	"best":           "search from here for the best solution",
	"bookmark":       "bookmark this node, or take its bookmark away",
	"failures":       "show which variables and constraints the failures come from",
	"by BCC":         "add up the work by BCC, or by constraint",
	"ignore those":   "leave all the constraints of that line out of the BCC tree",
	"heed all":       "bring all constraints back into the BCC tree",
	"fixpoint":       "run each contestant to its fixpoint",
	"solution":       "run each contestant to its first solution",
	"end":            "run each contestant to the end of its search",
	"other race":     "turn to the next kind of race",
	"choose":         "add a contestant, or take it out",
	"reset":          "start the race again",
	"export":         "write the table to a .csv or .json file",
}

// Meaning says in full what a key does.
func Meaning(binding key.Binding) string {
	help := binding.Help()
	return cmp.Or(meanings[help.Key+" "+help.Desc], meanings[help.Desc], help.Desc)
}
