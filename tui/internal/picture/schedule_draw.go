package picture

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/values"
)

// Draw implements Picture.
func (p *Schedule) Draw(s Scene, width, height int) Drawing {
	p.lay(s, width, height)
	p.canvas = &canvas{width: width, height: height}
	p.canvas.ruler(p.time, p.labelWidth, 0)
	first, end := p.visibleLanes(height - 1)
	hasWindows := false
	for i := first; i < end; i++ {
		row, y := p.rows[i], 1+i-first
		r := p.resources[row.resource]
		switch {
		case row.levels > 0:
			p.drawLoad(s, r, row, y)
		case r.isPlaced:
			p.drawPlaced(s, p.lanes[i], y)
		default:
			p.drawOpen(s, r, p.lanes[i][0], y)
			hasWindows = true
		}
		if row.isFirst {
			p.canvas.write(1, y, p.labelWidth-2, theme.Strong, r.name)
			p.note(y, theme.Faint, p.use(s, r))
		}
	}
	// The first resource's name may have scrolled away.
	if !p.rows[first].isFirst {
		p.canvas.write(1, 0, p.labelWidth-2, theme.Faint, p.resources[p.rows[first].resource].name)
	}
	key := ""
	if hasWindows {
		key = fmt.Sprintf("%s may run  %c must run  %s just lost", s.Theme.Stretch, s.Theme.Bar, s.Theme.JustGone)
		if width >= widthWithNotes {
			key += "  start +duration"
		}
	}
	return Drawing{p.canvas.lines(), legend(p.scroll.position(), key)}
}

// note writes words to the right of a row. Rather than cut a number, it leaves out the last word.
func (p *Schedule) note(y int, ink theme.Ink, words string) {
	x := p.labelWidth + p.time.cells + 1
	if x+len(words) > p.canvas.width {
		words = words[:max(0, strings.LastIndex(words, " "))]
	}
	if p.canvas.width >= widthWithNotes {
		p.canvas.write(x, y, p.canvas.width, ink, words)
	}
}

func (p *Schedule) span(time interval) (from, to int) {
	from, to = p.time.span(time)
	return p.labelWidth + from, p.labelWidth + to
}

func (p *Schedule) isCursor(s Scene, item int) bool { return s.ShowsCursor && item == p.item }

func (p *Schedule) drawPlaced(s Scene, items []int, y int) {
	for _, item := range items {
		p.drawBar(s, item, y)
	}
	// Short tasks share a cell, and none may cover the cursor.
	if slices.Contains(items, p.item) && s.ShowsCursor {
		p.drawBar(s, p.item, y)
		p.canvas.write(0, y, 1, theme.Accent, s.Theme.Cursor)
	}
}

func (p *Schedule) drawBar(s Scene, item, y int) {
	t := &p.tasks[item]
	from, to := p.span(t.core)
	ink, mark := theme.Fill(t.hue), ""
	switch {
	case p.isCursor(s, item):
		ink, mark = theme.Cursor, s.Theme.Cursor
	case s.Changed(t.start):
		mark = "*"
	}
	label := t.label
	if text.Width(label)+2 > to-from {
		label, _, _ = strings.Cut(label, ",")
	}
	p.canvas.bar(from, to, y, ink, mark, label)
	p.canvas.claim(from, to, y, item)
}

// mostHighlighted is how many tasks may have changed before their losses would outshine what is left.
const mostHighlighted = 4

func (p *Schedule) drawOpen(s Scene, r resource, item, y int) {
	c, t := p.canvas, &p.tasks[item]
	c.claim(0, c.width, y, item)
	if p.isCursor(s, item) {
		c.write(0, y, 1, theme.Accent, s.Theme.Cursor)
		c.write(2, y, p.labelWidth-3, theme.Cursor, t.label)
	} else {
		c.write(2, y, p.labelWidth-3, theme.Hue(t.hue), t.label)
	}
	if t.isAbsent {
		c.write(p.labelWidth, y, c.width, theme.Faint, "not on "+r.name)
		return
	}
	before, changed := s.Before(t.start)
	duration := t.duration.within(s.Bounds)
	lost := theme.Changed
	if p.changed > mostHighlighted {
		lost = theme.Faint
	}
	p.drawWindows(before, duration, y, lost, s.Theme.JustGone)
	if t.isUncertain {
		p.drawWindows(s.Domain(t.start), duration, y, theme.Hue(t.hue), "?")
	} else {
		p.drawWindows(s.Domain(t.start), duration, y, theme.Hue(t.hue), s.Theme.Stretch)
		from, to := p.span(t.core)
		c.fill(from, to, y, theme.Hue(t.hue), string(s.Theme.Bar))
	}
	ink, start := theme.Plain, s.Bounds(t.start)
	if changed {
		ink = theme.Changed
		c.write(1, y, 1, ink, "*")
	}
	p.note(y, ink, rangeText(start)+" +"+rangeText(duration))
}

func rangeText(r model.Range) string { return model.Interval(r.Min, r.Max).String() }

func (p *Schedule) drawWindows(starts model.Set, duration model.Range, y int, ink theme.Ink, glyph string) {
	for _, stretch := range starts {
		from, to := p.span(extentOf(stretch, duration).window)
		p.canvas.fill(from, to, y, ink, glyph)
	}
}

// plateau is a time in which a resource's load does not change.
type plateau struct {
	interval
	load float64
}

// loads sums the compulsory parts on a resource, which for placed tasks are the tasks.
func (p *Schedule) loads(s Scene, r resource) (plateaus []plateau) {
	type change struct{ time, by float64 }
	var changes []change
	for _, t := range p.tasks[r.first:r.end] {
		if t.isAbsent || t.isUncertain || t.core.isEmpty() {
			continue
		}
		demand := 1.0
		if r.isShared {
			demand = float64(s.Bounds(t.demand).Min)
		}
		changes = append(changes, change{t.core.from, demand}, change{t.core.to, -demand})
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.time, b.time) })
	load := 0.0
	for i, c := range changes {
		if i > 0 && load > 0 && changes[i-1].time < c.time {
			plateaus = append(plateaus, plateau{interval{changes[i-1].time, c.time}, load})
		}
		load += c.by
	}
	return plateaus
}

func peakOf(plateaus []plateau) (peak float64) {
	for _, each := range plateaus {
		peak = max(peak, each.load)
	}
	return peak
}

// use says how much of a resource is taken.
func (p *Schedule) use(s Scene, r resource) string {
	plateaus := p.loads(s, r)
	if r.isShared {
		capacity := s.Bounds(r.capacity)
		if !values.IsBounded(capacity) {
			return "load " + number(peakOf(plateaus))
		}
		return "load " + number(peakOf(plateaus)) + "/" + number(float64(capacity.Max))
	}
	busy := 0.0
	for _, each := range plateaus {
		busy += each.to - each.from
	}
	if !r.isPlaced {
		return ""
	}
	return "busy " + number(busy) + "/" + number(p.time.to-p.time.from)
}

// drawLoad draws one row of a resource's load against its capacity. A cell shows the highest load in its time.
func (p *Schedule) drawLoad(s Scene, r resource, row scheduleRow, y int) {
	plateaus, capacity := p.loads(s, r), 1.0
	if r.isShared {
		capacity = float64(s.Bounds(r.capacity).Max)
	}
	full := capacity
	if full >= float64(model.Infinity/2) || full <= 0 {
		full = peakOf(plateaus)
	}
	if row.level == 0 {
		p.canvas.fill(p.labelWidth, p.labelWidth+p.time.cells, y, theme.Faint, s.Theme.Gone)
	}
	slices.SortFunc(plateaus, func(a, b plateau) int { return cmp.Compare(a.load, b.load) })
	steps := len(s.Theme.Levels) - 1
	for _, each := range plateaus {
		from, to := p.span(each.interval)
		// Only a load that is the capacity fills the rows.
		height := max(1, int(math.Floor(min(each.load/full, 1)*float64(row.levels*steps))))
		switch level := min(height-row.level*steps, steps); {
		case each.load > capacity:
			p.canvas.fill(from, to, y, theme.Bad, "!")
		case !r.isShared:
			p.canvas.fill(from, to, y, theme.Faint, s.Theme.Levels[steps/2])
		case level > 0:
			p.canvas.fill(from, to, y, theme.Faint, s.Theme.Levels[level])
		}
	}
}
