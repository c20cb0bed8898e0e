package picture

import (
	"math"
	"time"

	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/values"
)

// Objective plots the best objective against the time of the search.
type Objective struct {
	Points []values.Point // at least one
	Words  phrase.Book
	// Until is how long the search has run, and Marked the solution that is being shown.
	Until  time.Duration
	Marked values.Point
}

// Name implements Picture.
func (*Objective) Name() (Kind, string) { return AsObjective, "" }

// Move implements Picture.
func (*Objective) Move(_, _ int) {}

// tallestPlot is as many rows as the plot has use for.
const tallestPlot = 14

// Draw implements Picture.
func (p *Objective) Draw(s Scene, width, height int) Drawing {
	first, last := p.Points[0], p.Points[len(p.Points)-1]
	low, high := min(first.Objective, last.Objective), max(first.Objective, last.Objective)
	lowText, highText := p.Words.Value(low), p.Words.Value(high)
	left, rows := max(len(lowText), len(highText))+2, max(1, min(height, tallestPlot)-1)
	until := max(p.Until, last.Time, 1)
	// Most searches improve fast and then slowly, which only a logarithmic scale shows both of.
	since, position, remark := time.Duration(0), func(t time.Duration) float64 { return float64(t) }, ""
	if middle := p.Points[len(p.Points)/2]; middle.Time < until/10 && len(p.Points) > 1 {
		since, remark = max(first.Time, 1), "logarithmic time"
		position = func(t time.Duration) float64 { return math.Log(float64(max(t, 1))) }
	}
	across := scale{interval{position(since), position(until) + 1e-9}, max(1, (width-left-1)*dotsAcross-1)}
	dot := func(point values.Point) (x, y int) {
		depth := (1 - shareOf(point.Objective, low, high)) * float64(rows*dotsDown-1)
		return left*dotsAcross + across.cell(position(point.Time)), int(math.Round(depth))
	}
	c := &canvas{width: width, height: height}
	c.label(left-1, 0, left, highText)
	if low < high {
		c.label(left-1, rows-1, left, lowText)
	}
	x, y := dot(first)
	for _, point := range p.Points[1:] {
		nextX, nextY := dot(point)
		c.stroke(s.Theme, theme.Accent, x, y, nextX, y)
		c.stroke(s.Theme, theme.Accent, nextX, y, nextX, nextY)
		x, y = nextX, nextY
	}
	c.stroke(s.Theme, theme.Accent, x, y, left*dotsAcross+across.cells, y)
	if p.Marked.Number > 0 {
		x, y = dot(p.Marked)
		c.write(x/dotsAcross, y/dotsDown, 1, theme.Changed, s.Theme.Related)
	}
	if since > 0 {
		c.write(left, rows, width, theme.Faint, phrase.Duration(since))
	} else {
		c.write(left, rows, width, theme.Faint, "0")
	}
	c.write((left+width-len(remark))/2, rows, width, theme.Faint, remark)
	c.label(width-1, rows, width, phrase.Duration(until))
	summary := phrase.Count(int64(last.Number), "solution") + "; the best after " + phrase.Duration(last.Time)
	return Drawing{c.lines(), legend(summary)}
}

// shareOf says how far a value lies from low towards high. If they are one, it is at the top.
func shareOf(value, low, high int64) float64 {
	if low == high {
		return 1
	}
	return float64(uint64(value-low)) / float64(uint64(high-low))
}

// Sparkline writes the first objective, a bar for each of at most that many solutions, and the last objective.
func Sparkline(t *theme.Theme, words phrase.Book, points []values.Point, bars int) text.Line {
	first, last := points[0].Objective, points[len(points)-1].Objective
	line := text.In(theme.Faint, words.Value(first)+" ")
	bars = min(bars, len(points))
	for bar := range bars {
		point := points[bar*(len(points)-1)/max(bars-1, 1)]
		share := shareOf(point.Objective, min(first, last), max(first, last))
		line = line.Extend(theme.Accent, t.Levels[1+int(share*float64(len(t.Levels)-2))])
	}
	return line.Add(theme.Plain, " "+words.Value(last))
}
