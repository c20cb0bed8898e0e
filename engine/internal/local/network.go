package local

import "fdtui/model"

// network holds a value for each variable, keeps the defined ones up to date, and knows which gates are harmed.
type network struct {
	model  *model.Model
	values []int64
	gates  []gate
	// terms and constraints are by gate, and definer and uses by variable.
	terms       [][]term
	constraints []model.Constraint
	definer     []int32
	uses        [][]use

	// harmed lists the gates that are not content, and broken counts those of them that have no price.
	harmed []int32
	broken int
	work   int64

	dirty [][]int32 // by level
	// The changes since the last commit, for undo.
	oldValues []oldValue
	oldGates  []oldGate
	seen      map[int64]struct{}
}

const noGate = -1

type use struct {
	coefficient int64
	gate        int32
}

type oldValue struct {
	value int64
	x     model.Var
}

type oldGate struct {
	reading int64
	harm    float32
	id      int32
}

// set changes a variable. The gates that read it are out of date until settle.
func (n *network) set(x model.Var, value int64) {
	change := value - n.values[x]
	if change == 0 {
		return
	}
	n.oldValues, n.values[x] = append(n.oldValues, oldValue{n.values[x], x}), value
	for _, u := range n.uses[x] {
		g := &n.gates[u.gate]
		if !g.isDirty {
			n.touch(u.gate)
		}
		g.reading += u.coefficient * change
	}
}

func (n *network) touch(id int32) {
	g := &n.gates[id]
	g.isDirty, n.dirty[g.level] = true, append(n.dirty[g.level], id)
	n.oldGates = append(n.oldGates, oldGate{g.reading, g.harm, id})
}

// settle brings the gates up to date, and returns by how much their weighted harm has grown.
func (n *network) settle() (growth float32) {
	for level := range n.dirty {
		for _, id := range n.dirty[level] {
			g := &n.gates[id]
			if g.isDirty = false; g.isMeasured {
				g.reading = n.measure(&n.constraints[id])
			}
			harm := n.evaluate(g)
			growth, g.harm = growth+g.weight*(harm-g.harm), harm
		}
		n.work += int64(len(n.dirty[level]))
		n.dirty[level] = n.dirty[level][:0]
	}
	return growth
}

// evaluate sets the output of a gate, if it defines that, and returns its harm.
func (n *network) evaluate(g *gate) float32 {
	switch {
	case g.role == function && g.reading == undefined:
		return 1
	case g.role == function:
		if g.defines {
			n.set(g.output, n.nearest(g.output, g.reading))
		}
		return g.harmOf(max(g.reading-n.values[g.output], n.values[g.output]-g.reading))
	case g.defines:
		n.set(g.output, g.outputAt(g.reading))
	case g.price > 0:
	case g.role == always || n.values[g.output] == 1:
		return g.harmOf(g.distance(true))
	case g.role == iff:
		return g.harmOf(g.distance(false))
	}
	if g.price > 0 {
		return g.unpardoned(g.pardons)
	}
	return 0
}

// nearest returns the value of a variable's domain that is next to one, or one beside a hole.
func (n *network) nearest(x model.Var, value int64) int64 {
	bounds := n.model.Bounds(x)
	value = min(max(value, bounds.Min), bounds.Max)
	if n.model.HasHoles(x) {
		for _, r := range n.model.Domain(x) {
			if value <= r.Max {
				return max(value, r.Min)
			}
		}
	}
	return value
}

// undo takes back the changes since the last commit.
func (n *network) undo() {
	for i := len(n.oldValues) - 1; i >= 0; i-- {
		n.values[n.oldValues[i].x] = n.oldValues[i].value
	}
	for _, old := range n.oldGates {
		g := &n.gates[old.id]
		g.reading, g.harm = old.reading, old.harm
	}
	n.oldValues, n.oldGates = n.oldValues[:0], n.oldGates[:0]
}

// commit keeps the changes of one settle.
func (n *network) commit() {
	for _, old := range n.oldGates {
		g := &n.gates[old.id]
		if old.harm > 0 == (g.harm > 0) {
			continue
		}
		change := 1
		if last := len(n.harmed) - 1; g.harm == 0 {
			moved := n.harmed[last]
			n.harmed[g.place], n.gates[moved].place = moved, g.place
			n.harmed, change = n.harmed[:last], -1
		} else {
			n.harmed, g.place = append(n.harmed, old.id), int32(last+1)
		}
		if g.price == 0 {
			n.broken += change
		}
	}
	n.oldValues, n.oldGates = n.oldValues[:0], n.oldGates[:0]
}

// start gives the variables values, from which the defined ones are worked out afresh.
func (n *network) start(values []int64) {
	for id := range int32(len(n.gates)) {
		n.touch(id)
	}
	for x, value := range values {
		n.set(model.Var(x), n.nearest(model.Var(x), value))
	}
	n.settle()
	n.commit()
}
