package picture

import (
	"cmp"
	"slices"

	"fdtui/model"
	"fdtui/tui/internal/text"
)

// Schedule is a Gantt chart of all disjunctive and cumulative constraints, or else of disjunctions in pairs,
// a resource for each. While a resource
// has tasks that can still move, each has a row, with its window and its compulsory part. Once all are placed,
// they share as few rows as they can.
type Schedule struct {
	cursor
	model      *model.Model
	resources  []resource
	tasks      []task // one for each item
	labelWidth int

	laidFor layoutKey
	time    scale
	changed int           // counts the tasks whose starts have just changed
	rows    []scheduleRow // one for each lane
}

type resource struct {
	name       string
	isShared   bool // it has a capacity; otherwise it takes one task at a time
	capacity   model.Var
	first, end int // its tasks
	isPlaced   bool
}

type task struct {
	start, demand, present model.Var
	duration               length
	isOptional             bool
	label                  string
	hue                    int

	extent
	isAbsent, isUncertain bool
}

// scheduleRow is a row of tasks, or one of the rows that a resource's load is drawn on.
type scheduleRow struct {
	resource      int
	isFirst       bool
	level, levels int // of the load, counted from the bottom; no levels for tasks
}

func newSchedule(names *namer, calls []model.Call) *Schedule {
	p := &Schedule{model: names.model}
	calls = slices.DeleteFunc(slices.Clone(calls), func(call model.Call) bool {
		return call.Global != model.CallsDisjunctive && call.Global != model.CallsCumulative
	})
	for i, name := range names.calls(calls) {
		p.addResource(names, name, calls[i])
	}
	// Beside a global, pairs are mostly what it was decomposed into, or say the same again.
	if len(calls) == 0 {
		groups := groupsOf(findPairs(p.model))
		for i, name := range names.groups(groups) {
			p.addGroup(names, name, groups[i])
		}
	}
	return p
}

func (p *Schedule) addGroup(names *namer, name string, g group) {
	p.resources = append(p.resources, resource{name: name, first: len(p.tasks), end: len(p.tasks) + len(g.starts)})
	for i, label := range names.labels(g.starts) {
		p.tasks = append(p.tasks, task{start: g.starts[i], duration: g.lengths[i], label: label, hue: names.hue(label)})
		p.items = append(p.items, names.named(g.starts[i]))
	}
}

func (p *Schedule) addResource(names *namer, name string, call model.Call) {
	r := resource{name: name, isShared: call.Global == model.CallsCumulative, first: len(p.tasks)}
	isZero := func(v model.Var) bool { return p.model.Bounds(v).Max <= 0 }
	for i, label := range names.labels(call.Args[0]) {
		t := task{start: call.Args[0][i], duration: length{variable: call.Args[1][i]}, label: label, hue: names.hue(label)}
		if r.isShared {
			t.demand, r.capacity = call.Args[2][i], call.Args[3][0]
		}
		if call.Present != nil {
			t.present, t.isOptional = call.Present[i], true
		}
		if isZero(t.duration.variable) || r.isShared && isZero(t.demand) || t.isOptional && isZero(t.present) {
			continue
		}
		p.tasks, p.items = append(p.tasks, t), append(p.items, names.named(t.start))
	}
	r.end = len(p.tasks)
	if r.end > r.first {
		p.resources = append(p.resources, r)
	}
}

// Name implements Picture.
func (*Schedule) Name() (Kind, string) { return AsSchedule, "" }

// The least room for the notes at the right, and the width from which there are any.
const (
	noteWidth      = 12
	widthWithNotes = 70
)

// lay works out the rows for a reading.
func (p *Schedule) lay(s Scene, width, height int) {
	key := layoutKey{s.Key, width, height}
	if key == p.laidFor {
		return
	}
	p.laidFor = key
	shown := p.readTasks(s)
	p.labelWidth = min(p.labelWidth, width/4) + 3
	room := width - p.labelWidth - 1
	if width >= widthWithNotes {
		room -= max(noteWidth, 3*len(number(shown.to))+4)
	}
	p.time = newScale(shown, room, 8)
	p.layRows(1)
	// The load gets more rows where there is room for them.
	if spare := (height*2/3 - len(p.rows)) / len(p.resources); spare > 0 {
		p.layRows(1 + spare)
	}
}

// readTasks notes where each task can lie, and returns the time to show.
func (p *Schedule) readTasks(s Scene) interval {
	shown, declared, isPlaced := nowhere, nowhere, true
	p.labelWidth, p.changed = 0, 0
	for i := range p.resources {
		r := &p.resources[i]
		r.isPlaced = true
		widestLabel := 0
		for j := r.first; j < r.end; j++ {
			t := &p.tasks[j]
			t.read(s, r.isShared)
			if s.Changed(t.start) {
				p.changed++
			}
			widestLabel = max(widestLabel, text.Width(t.label))
			if !t.isAbsent {
				shown = shown.including(t.window)
				declared = declared.including(extentOf(p.model.Bounds(t.start), t.duration.within(p.model.Bounds)).window)
				r.isPlaced = r.isPlaced && t.isFixed() && !t.isUncertain
			}
		}
		p.labelWidth = max(p.labelWidth, text.Width(r.name))
		if !r.isPlaced {
			p.labelWidth, isPlaced = max(p.labelWidth, widestLabel+1), false
		}
	}
	// A window is seen to shrink only against a scale that stays.
	if !isPlaced && declared.to-declared.from <= 1.5*(shown.to-shown.from) {
		return declared.including(shown)
	}
	if shown.from > 0 && shown.from <= shown.to/4 {
		shown.from = 0
	}
	return shown
}

func (t *task) read(s Scene, hasDemand bool) {
	duration := t.duration.within(s.Bounds)
	t.extent = extentOf(s.Bounds(t.start), duration)
	t.isAbsent, t.isUncertain = duration.Max <= 0, false
	weigh := func(v model.Var) {
		bounds := s.Bounds(v)
		t.isAbsent, t.isUncertain = t.isAbsent || bounds.Max <= 0, t.isUncertain || bounds.Min <= 0
	}
	if hasDemand {
		weigh(t.demand)
	}
	if t.isOptional {
		weigh(t.present)
	}
}

func (p *Schedule) layRows(levels int) {
	p.clearLanes()
	p.rows = p.rows[:0]
	for i, r := range p.resources {
		first := len(p.rows)
		switch {
		case r.isShared:
			p.addLoadRows(i, min(levels, levelsFor(p.model.Bounds(r.capacity).Max)))
		case !r.isPlaced:
			p.addLoadRows(i, 1)
		}
		if r.isPlaced {
			p.pack(i)
		} else {
			for item := r.first; item < r.end; item++ {
				p.put(item, p.addRow(scheduleRow{resource: i}), 0)
			}
		}
		if len(p.rows) == first {
			p.addRow(scheduleRow{resource: i})
		}
		p.rows[first].isFirst = true
	}
}

// levelsFor returns the rows that it takes to tell the loads up to a capacity apart.
func levelsFor(capacity int64) int {
	const perRow = 6
	return int(min(max(capacity, 1), 3*perRow)+perRow-1) / perRow
}

func (p *Schedule) addRow(row scheduleRow) int {
	p.rows = append(p.rows, row)
	return p.addLane()
}

func (p *Schedule) addLoadRows(resource, levels int) {
	for level := levels - 1; level >= 0; level-- {
		p.addRow(scheduleRow{resource: resource, level: level, levels: levels})
	}
}

// pack puts each task of a resource into the first row that is free when it starts.
func (p *Schedule) pack(resource int) {
	var items []int
	for item := p.resources[resource].first; item < p.resources[resource].end; item++ {
		if !p.tasks[item].isAbsent {
			items = append(items, item)
		}
	}
	slices.SortStableFunc(items, func(a, b int) int { return cmp.Compare(p.tasks[a].core.from, p.tasks[b].core.from) })
	firstRow := len(p.rows)
	var freeFrom []float64
	for _, item := range items {
		time := p.tasks[item].core
		lane := slices.IndexFunc(freeFrom, func(free float64) bool { return free <= time.from })
		if lane < 0 {
			lane, freeFrom = len(freeFrom), append(freeFrom, 0)
			p.addRow(scheduleRow{resource: resource})
		}
		freeFrom[lane] = time.to
		p.put(item, firstRow+lane, p.time.cell((time.from+time.to)/2))
	}
}
