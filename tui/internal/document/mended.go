package document

import (
	"fdtui/model/minizinc"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// adoptMended goes on in a problem that has been compiled again, because the open one was wrong.
func (d *Document) adoptMended(mended *minizinc.Problem, remarks []string) {
	d.adopt(&Opening{Request: d.Request, Problem: mended, edited: d.Exploration}, func() {
		d.Log.Begin()
		for _, remark := range remarks {
			d.Log.Add(text.In(theme.Bad, remark))
		}
		d.Mended()
	}, d.Fail)
}
