package cli

import (
	"fdtui/engine/ask"
	"fdtui/model"
)

// warner tells of what the check of an answer has found, each thing once.
type warner struct {
	write      func(string)
	told       int
	hasDoubted bool
}

func newWarner(write func(string)) *warner { return &warner{write: write} }

func (w *warner) warn(c ask.Confirmation) {
	for ; w.told < len(c.Warnings); w.told++ {
		w.write(asWarning(c.Warnings[w.told]))
	}
}

// warnAndDoubt serves an answer whose format has no place to say that it is unconfirmed.
func (w *warner) warnAndDoubt(c ask.Confirmation) {
	w.warn(c)
	if c.Doubt != "" && !w.hasDoubted {
		w.hasDoubted = true
		w.write(asWarning(&model.Error{Message: "this is unconfirmed, since " + c.Doubt}))
	}
}
