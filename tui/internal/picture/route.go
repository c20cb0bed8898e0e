package picture

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fdtui/model"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// Route draws a circuit: as the stretches that are known, each with where it may go on, and if the nodes are few
// also as lines across a ring. The model does not say where its nodes lie, so the ring has them in their order.
type Route struct {
	cursor
	subject    string
	successors []model.Var
	present    []model.Var // if the successors are optional
	first      int64
	labels     []string
	labelWidth int

	laidFor layoutKey
	next    []int // the node after each, or open
	leftOut []int
}

const open = -1

func newRoute(names *namer, call model.Call) *Route {
	p := &Route{subject: names.call(call), successors: call.Args[0], present: call.Present, first: call.First}
	// The names of the values are those of the nodes.
	typed := max(0, slices.IndexFunc(p.successors, names.isNamed))
	for node, v := range p.successors {
		label := strconv.FormatInt(call.First+int64(node), 10)
		if !names.model.IsBool(p.successors[typed]) {
			label = names.model.ValueName(p.successors[typed], call.First+int64(node))
		}
		p.labels, p.items = append(p.labels, label), append(p.items, names.named(v))
		p.labelWidth = max(p.labelWidth, min(text.Width(label), longestLabel))
	}
	if array, _, isElement := strings.Cut(names.model.VarName(p.successors[typed]), "["); isElement {
		p.subject = strings.TrimSpace(array + " " + call.Origin.Indices)
	}
	return p
}

// Name implements Picture.
func (p *Route) Name() (Kind, string) { return AsRoute, p.subject }

func (p *Route) nodes() model.Set { return model.Interval(p.first, p.first+int64(len(p.labels))-1) }

// lay lists the stretches: first those that begin somewhere, then the cycles, then the nodes that are left out.
func (p *Route) lay(s Scene, width int) {
	key := layoutKey{Key: s.Key, width: width}
	if key == p.laidFor {
		return
	}
	p.laidFor, p.next, p.leftOut = key, slices.Repeat([]int{open}, len(p.labels)), nil
	isReached := make([]bool, len(p.labels))
	for node, v := range p.successors {
		switch value, fixed := s.Value(v); {
		case p.present != nil && s.Bounds(p.present[node]).Max == 0:
			p.next[node] = node
		case p.present != nil && s.Bounds(p.present[node]).Min == 0:
		case fixed && p.nodes().Contains(value):
			p.next[node], isReached[value-p.first] = int(value-p.first), true
		}
	}
	p.clearLanes()
	arrow := text.Width(s.Theme.Arrow) + 2
	for _, reached := range [...]bool{false, true} {
		for node := range p.labels {
			if isReached[node] == reached && p.places[node].row < 0 && p.next[node] != node {
				p.flow(p.stretchFrom(node), 1, arrow, width)
			}
		}
	}
	for node, next := range p.next {
		if next == node {
			p.leftOut = append(p.leftOut, node)
		}
	}
	if len(p.leftOut) > 0 {
		p.flow(p.leftOut, len(leftOutHeading)+1, 1, width)
	}
}

const leftOutHeading = " left out:"

// stretchFrom follows the successors up to one that is open or has been listed. It marks the nodes as listed.
func (p *Route) stretchFrom(node int) (stretch []int) {
	for ; node != open && p.places[node].row < 0 && p.next[node] != node; node = p.next[node] {
		stretch, p.places[node].row = append(stretch, node), 0
	}
	return stretch
}

// flow sets nodes in rows like words, with a gap after each. The last keeps room for what follows it.
func (p *Route) flow(nodes []int, indent, gap, width int) {
	row, x := p.addLane(), indent
	for i, node := range nodes {
		needed := text.Width(p.labels[node]) + gap
		room := width - x
		if i == len(nodes)-1 {
			room -= p.labelWidth + 2
		}
		if i > 0 && needed > room {
			row, x = p.addLane(), indent+2
		}
		p.put(node, row, x)
		x += needed
	}
}

// The ring narrows to leave the stretches beside it their usual width, and goes above them for want of the least.
const (
	usualList   = 42
	leastList   = 30
	leastRadius = 8
)

// Draw implements Picture.
func (p *Route) Draw(s Scene, width, height int) Drawing {
	p.canvas = &canvas{width: width, height: height}
	left, top := 0, 0
	r := p.newRing(height)
	r.radius = min(r.radius, max(leastRadius, r.radius-(usualList-width+r.width()+1)/2))
	if width-r.width() >= leastList && r.rows > 0 {
		left = r.width()
	}
	p.lay(s, width-left)
	if left == 0 {
		r = p.newRing(height - len(p.lanes) - 1)
		r.radius = min(r.radius, (width-2*r.margin-2)/2)
		if r.rows > 0 && r.radius >= 4 {
			top = r.rows + 1
		}
	}
	if left > 0 || top > 0 {
		p.drawRing(s, r)
	}
	first, end := p.visibleLanes(height - top)
	for row := first; row < end; row++ {
		for _, node := range p.lanes[row] {
			p.drawStop(s, node, left+p.places[node].x, top+row-first)
		}
	}
	return Drawing{p.canvas.lines(), legend(p.scroll.position(), p.summary())}
}

func (p *Route) summary() string {
	legs := len(p.next) - len(p.leftOut)
	for _, next := range p.next {
		if next == open {
			legs--
		}
	}
	switch {
	case slices.Contains(p.next, open):
		return fmt.Sprintf("%d of %d successors known", legs+len(p.leftOut), len(p.next))
	case len(p.leftOut) > 0:
		return fmt.Sprintf("visits %d of %d", legs, len(p.next))
	}
	return ""
}

func (p *Route) drawLabel(s Scene, node, x, y, room int) (end int) {
	ink := theme.Strong
	switch {
	case s.ShowsCursor && node == p.item:
		ink = theme.Cursor
		p.canvas.write(x-1, y, 1, theme.Accent, s.Theme.Cursor)
	case s.Changed(p.successors[node]):
		ink = theme.Changed
		p.canvas.write(x-1, y, 1, ink, "*")
	case p.next[node] == node:
		ink = theme.Faint
	case p.next[node] == open:
		ink = theme.Plain
	}
	end = p.canvas.write(x, y, room, ink, p.labels[node])
	p.canvas.claim(x, end, y, node)
	return end
}

// drawStop draws a node in its stretch. The last of a stretch is followed by where it goes, or may go.
func (p *Route) drawStop(s Scene, node, x, y int) {
	c, next := p.canvas, p.next[node]
	if next == node && node == p.leftOut[0] {
		c.write(x-len(leftOutHeading)-1, y, c.width, theme.Faint, leftOutHeading)
	}
	x = p.drawLabel(s, node, x, y, c.width)
	if next == node {
		return
	}
	x = c.write(x+1, y, c.width, theme.Accent, s.Theme.Arrow) + 1
	here := p.places[node]
	isBehind := func(other place) bool { return other.row < here.row || other.row == here.row && other.x <= here.x }
	switch {
	case next == open:
		c.write(x, y, c.width, theme.Faint, p.choices(s, node))
	case p.next[next] == next || isBehind(p.places[next]):
		c.write(x, y, c.width, theme.Faint, p.labels[next])
	}
}

func (p *Route) choices(s Scene, node int) string {
	var words []string
	for _, run := range s.Domain(p.successors[node]).Intersect(p.nodes()) {
		first, last := p.labels[run.Min-p.first], p.labels[run.Max-p.first]
		switch {
		case len(words) > p.canvas.width:
		case run.Min == run.Max:
			words = append(words, first)
		case run.Min+1 == run.Max:
			words = append(words, first, last)
		default:
			words = append(words, first+".."+last)
		}
	}
	return "{" + strings.Join(words, ",") + "}"
}

// ring has the first node at the top, and the others down its right side and up its left, each side one to a row so
// that no labels collide.
type ring struct {
	nodes          int
	rows, spacing  int // no rows if it does not fit
	radius, margin int
}

// mostRingNodes is where the lines across a ring become too many to follow. They also need two rows for each node.
const mostRingNodes = 12

func (p *Route) newRing(height int) ring {
	r := ring{nodes: len(p.labels), margin: p.labelWidth + 2}
	if r.nodes < 3 || r.nodes > mostRingNodes || r.nodes >= height {
		return r
	}
	r.spacing = min(3, (height-1)/(r.nodes/2))
	r.rows = r.nodes/2*r.spacing + 1
	r.radius = max(6, min(r.rows+1, 24))
	return r
}

func (r ring) width() int { return 2*(r.radius+r.margin) + 3 }

func (r ring) isOnTheRight(node int) bool { return node <= r.nodes/2 }

// at returns the cell of a node.
func (r ring) at(node int) (x, y int) {
	place, direction := node, 1.0
	if !r.isOnTheRight(node) {
		place, direction = r.nodes-node, -1
	}
	depth := float64(4*place)/float64(r.nodes) - 1
	offset := direction * math.Sqrt(1-depth*depth) * float64(r.radius)
	return r.margin + r.radius + int(math.Round(offset)), place * r.spacing
}

func (p *Route) drawRing(s Scene, r ring) {
	c := p.canvas
	join := func(from, to int, ink theme.Ink) {
		x0, y0 := r.at(from)
		x1, y1 := r.at(to)
		c.stroke(s.Theme, ink, x0*dotsAcross+1, y0*dotsDown+2, x1*dotsAcross+1, y1*dotsDown+2)
	}
	if s.ShowsCursor && p.next[p.item] == open {
		choices := s.Domain(p.successors[p.item])
		for node := range p.labels {
			if choices.Contains(p.first + int64(node)) {
				join(p.item, node, theme.Faint)
			}
		}
	}
	for node, next := range p.next {
		switch {
		case next == open || next == node:
		case s.Changed(p.successors[node]):
			join(node, next, theme.Changed)
		default:
			join(node, next, theme.Accent)
		}
	}
	for node, label := range p.labels {
		x, y := r.at(node)
		c.write(x, y, 1, theme.Plain, s.Theme.Related)
		if r.isOnTheRight(node) {
			p.drawLabel(s, node, x+2, y, p.labelWidth)
		} else {
			p.drawLabel(s, node, x-1-min(text.Width(label), p.labelWidth), y, p.labelWidth)
		}
	}
}
