package bcc

import "slices"

// network finds least sets of nodes that part two sides of a graph, as maximum flows. Node n is two vertices,
// 2n and 2n+1, joined by an arc of capacity 1 if it may be cut. Arc a^1 is the reverse of arc a.
type network struct {
	first    []int32 // for each vertex, its last arc, or None
	next, to []int32
	capacity []int32
	left     []int32 // what the present flow leaves of each capacity
	cameBy   []int32
	queue    []int32
	work     int
}

const (
	unlimited = 1 << 20
	unreached = None - 1
)

// newNetwork begins with the arc of each node, so that that of node n is 2n.
func newNetwork(nodes int, cuttable func(int32) bool) *network {
	w := &network{first: slices.Repeat([]int32{None}, 2*nodes), cameBy: make([]int32, 2*nodes)}
	for n := range int32(nodes) {
		if cuttable(n) {
			w.addArc(2*n, 2*n+1, 1)
		} else {
			w.addArc(2*n, 2*n+1, unlimited)
		}
	}
	return w
}

func (w *network) addArc(from, to, capacity int32) {
	arc := int32(len(w.to))
	w.next, w.to = append(w.next, w.first[from], w.first[to]), append(w.to, to, from)
	w.capacity = append(w.capacity, capacity, 0)
	w.first[from], w.first[to] = arc, arc+1
}

func (w *network) join(a, b int32) {
	w.addArc(2*a+1, 2*b, unlimited)
	w.addArc(2*b+1, 2*a, unlimited)
}

// reset takes away all flow, and the nodes that are gone.
func (w *network) reset(gone []int32) {
	w.left = append(w.left[:0], w.capacity...)
	for _, n := range gone {
		w.left[2*n] = 0
	}
}

// reach searches breadth first from the sources. It returns the vertex by which it left a sink, or None.
func (w *network) reach(sources []int32, isSink []bool) int32 {
	for vertex := range w.cameBy {
		w.cameBy[vertex] = unreached
	}
	w.queue, w.work = w.queue[:0], w.work+len(w.cameBy)/8
	for _, n := range sources {
		w.cameBy[2*n], w.queue = None, append(w.queue, 2*n)
	}
	for i := 0; i < len(w.queue); i++ {
		vertex := w.queue[i]
		if vertex%2 == 1 && isSink[vertex/2] {
			return vertex
		}
		for arc := w.first[vertex]; arc != None; arc = w.next[arc] {
			w.work++
			if to := w.to[arc]; w.left[arc] > 0 && w.cameBy[to] == unreached {
				w.cameBy[to], w.queue = arc, append(w.queue, to)
			}
		}
	}
	return None
}

// byDistance lists the nodes that are not gone by their distance from start, without those out of its reach.
func (w *network) byDistance(start int32, gone []int32) (nodes []int32) {
	w.reset(gone)
	w.reach([]int32{start}, make([]bool, len(w.first)/2))
	for _, vertex := range w.queue {
		if vertex%2 == 1 {
			nodes = append(nodes, vertex/2)
		}
	}
	return nodes
}

// cut returns a least set of nodes that, with those that are gone, leaves no path from a source to a sink. It
// reports false if that takes more than most.
func (w *network) cut(sources, sinks, gone []int32, most int) (nodes []int32, found bool) {
	isSink := make([]bool, len(w.first)/2)
	for _, n := range sinks {
		isSink[n] = true
	}
	w.reset(gone)
	for flow := 0; ; flow++ {
		vertex := w.reach(sources, isSink)
		if vertex == None {
			break
		}
		if flow == most {
			return nil, false
		}
		for arc := w.cameBy[vertex]; arc != None; arc = w.cameBy[w.to[arc^1]] {
			w.left[arc]--
			w.left[arc^1]++
		}
	}
	for n := range int32(len(isSink)) {
		if w.cameBy[2*n] != unreached && w.cameBy[2*n+1] == unreached && !slices.Contains(gone, n) {
			nodes = append(nodes, n)
		}
	}
	return nodes, true
}
