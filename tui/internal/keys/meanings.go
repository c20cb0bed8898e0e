package keys

import (
	"cmp"

	"github.com/charmbracelet/bubbles/key"
)

// meanings spells out, for the help, those words of the bottom line that do not speak for themselves.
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
}

// Meaning says in full what a key does.
func Meaning(binding key.Binding) string {
	return cmp.Or(meanings[binding.Help().Desc], binding.Help().Desc)
}
