package document

import (
	"context"

	"fdtui/engine/explore"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// adoptMended replays the exploration on a problem that has been compiled again, because the open one was wrong. What
// a search did there means nothing here, so it goes back to the last decision made by hand.
func (d *Document) adoptMended(mended *minizinc.Problem, remarks []string) {
	script, err := explore.ParseScript("", d.Exploration.Script(explore.Subject{}))
	if err != nil {
		d.Fail(err)
		return
	}
	o := &Opening{Request: d.Request, Problem: mended, Script: script, backsOutOfSearch: true}
	d.adopt(o, func() {
		d.Log.Begin()
		d.LogProgress()
		for _, remark := range remarks {
			d.Log.Add(text.In(theme.Bad, remark))
		}
	}, d.Fail)
}

func (o *Opening) backOutOfSearch(ctx context.Context) {
	node := o.exploration.Node()
	for node.Parent() != nil && !node.ByHand() {
		node = node.Parent()
	}
	o.exploration.Jump(ctx, node)
	o.misfits = nil
}
