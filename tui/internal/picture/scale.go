package picture

import (
	"math"
	"strconv"

	"fdtui/model"
	"fdtui/tui/internal/theme"
)

// interval is from..to, without to. Its ends are floats, since the sum of two bounds may overflow.
type interval struct{ from, to float64 }

var nowhere = interval{math.Inf(1), math.Inf(-1)}

func (i interval) isEmpty() bool { return i.from >= i.to }

// including widens an interval by the ends of another, as far as it has any.
func (i interval) including(other interval) interval {
	for _, end := range [...]float64{other.from, other.to} {
		if math.Abs(end) < float64(model.Infinity/2) {
			i = interval{min(i.from, end), max(i.to, end)}
		}
	}
	return i
}

// extent is where something with a start and a size can lie along one axis.
type extent struct {
	window interval // what it may cover
	core   interval // what it covers wherever it starts: its compulsory part
}

func extentOf(start, size model.Range) extent {
	return extent{
		window: interval{float64(start.Min), float64(start.Max) + float64(size.Max)},
		core:   interval{float64(start.Max), float64(start.Min) + float64(size.Min)},
	}
}

func (e extent) isFixed() bool { return e.window == e.core }

// scale spreads an interval over some cells.
type scale struct {
	interval
	cells int
}

// newScale takes at most room cells, and at most perUnit for a unit. Where each unit can have several, all get
// the same number, so that equal lengths look equal.
func newScale(shown interval, room, perUnit int) scale {
	if shown.from > shown.to {
		shown = interval{0, 1}
	}
	// Far from 0, a float does not change by 1.
	shown.to = max(shown.to, shown.from+1, math.Nextafter(shown.from, math.Inf(1)))
	length := shown.to - shown.from
	if each := min(float64(perUnit), math.Floor(float64(room)/length)); each >= min(3, float64(perUnit)) {
		room = int(each * length)
	}
	return scale{shown, max(room, 1)}
}

// cell returns the boundary between cells that is nearest to a value.
func (s scale) cell(value float64) int {
	share := (value - s.from) / (s.to - s.from)
	return int(math.Round(min(max(share, 0), 1) * float64(s.cells)))
}

// span returns the cells of an interval: at least one, unless it is empty.
func (s scale) span(i interval) (from, to int) {
	from = min(s.cell(i.from), s.cells-1)
	if i.isEmpty() {
		return from, from
	}
	return from, max(s.cell(i.to), from+1)
}

// ticks returns round values that are at least that many cells apart.
func (s scale) ticks(apart int) (ticks []float64) {
	step := roundStep((s.to - s.from) / float64(s.cells) * float64(apart))
	first := math.Ceil(s.from/step) * step
	for i := 0.0; first+i*step <= s.to && len(ticks) <= s.cells; i++ {
		ticks = append(ticks, first+i*step)
	}
	return ticks
}

// roundStep returns the least of 1, 2, 5, 10, 20, ... that is not below least.
func roundStep(least float64) float64 {
	for power := 1.0; ; power *= 10 {
		for _, factor := range [...]float64{1, 2, 5} {
			if factor*power >= least {
				return factor * power
			}
		}
	}
}

// number writes a whole number. Adding 0 takes the sign off a negative zero.
func number(value float64) string { return strconv.FormatFloat(value+0, 'f', 0, 64) }

// ruler writes a scale along a row. Each number begins where its value does, and the last is the end.
func (c *canvas) ruler(s scale, left, y int) {
	last := number(s.to)
	lastAt := min(left+s.cells, c.width-len(last))
	for _, tick := range s.ticks(max(len(number(s.from)), len(last)) + 3) {
		if x := left + s.cell(tick); x+len(number(tick)) < lastAt {
			c.write(x, y, c.width, theme.Faint, number(tick))
		}
	}
	c.write(lastAt, y, c.width, theme.Faint, last)
}
