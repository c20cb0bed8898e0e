package bcc

import "slices"

// Row is a tree node in an Outline.
type Row struct {
	ID     ID
	Parent int32 // the row of its parent, or None at the root of a tree
	Depth  int32
	// Branches counts the ancestors, itself included, that have a later sibling. Indenting by it keeps a
	// long path in one column.
	Branches int32
	Last     bool // it has no later sibling
	HasKids  bool
}

// Outline lists the tree nodes that are still in use, each tree in the order of its first visits.
type Outline struct {
	Rows     []Row
	Deepest  int
	BCCs     int
	Largest  ID // the BCC with most members, or None
	most     int32
	rowOf    []int32
	stack    []Row
	detached []ID
}

// RowOf returns the row of a tree node, or None.
func (o *Outline) RowOf(id ID) int {
	if id < 0 || int(id) >= len(o.rowOf) {
		return None
	}
	if row := int(o.rowOf[id]); row < len(o.Rows) && o.Rows[row].ID == id {
		return row
	}
	return None
}

// Outline refills o, leaving out the graph nodes that are not shown and what hangs below a folded node.
func (t *Tree) Outline(o *Outline, shown func(Node) bool, folded func(ID) bool) {
	o.Rows, o.rowOf = slices.Grow(o.Rows[:0], len(t.nodes)), resized(o.rowOf, len(t.nodes))
	o.Deepest, o.BCCs, o.Largest, o.most = 0, 0, None, 0
	inUse := func(node *treeNode) bool {
		return node.kind == Cyclic || node.kind != Holder && shown(t.members[node.members.start])
	}
	o.detached = append(o.detached[:0], root)
	for len(o.detached) > 0 {
		id := o.detached[len(o.detached)-1]
		o.detached = o.detached[:len(o.detached)-1]
		if inUse(&t.nodes[id]) {
			t.outlineTree(o, id, inUse, folded)
			continue
		}
		for _, child := range slices.Backward(t.childrenOf(id)) {
			o.detached = append(o.detached, child)
		}
	}
}

func (t *Tree) outlineTree(o *Outline, top ID, inUse func(*treeNode) bool, folded func(ID) bool) {
	for o.stack = append(o.stack[:0], Row{ID: top, Parent: None, Last: true}); len(o.stack) > 0; {
		row, index := o.stack[len(o.stack)-1], int32(len(o.Rows))
		o.stack = o.stack[:len(o.stack)-1]
		node, hidesKids := &t.nodes[row.ID], folded != nil && folded(row.ID)
		for i := node.children.start + node.children.count - 1; i >= node.children.start; i-- {
			id := t.children[i]
			if child := &t.nodes[id]; child.up == None || !inUse(child) {
				o.detached = append(o.detached, id)
				continue
			}
			next := Row{ID: id, Parent: index, Depth: row.Depth + 1, Branches: row.Branches + 1}
			if !row.HasKids {
				row.HasKids, next.Last, next.Branches = true, true, row.Branches
			}
			if !hidesKids {
				o.stack = append(o.stack, next)
			}
		}
		o.Rows, o.rowOf[row.ID], o.Deepest = append(o.Rows, row), index, max(o.Deepest, int(row.Depth))
		if node.kind != Cut {
			o.BCCs++
			if node.members.count > o.most {
				o.Largest, o.most = row.ID, node.members.count
			}
		}
	}
}
