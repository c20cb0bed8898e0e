package parts

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// writeKey gives a part its key: its first variable, its layers and its frontier.
func (w *walker) writeKey(p *part) {
	start := len(w.keyStack)
	key := binary.AppendUvarint(w.keyStack, uint64(p.vars[0]))
	key = binary.AppendUvarint(key, uint64(len(p.layers)))
	for _, l := range p.layers {
		key = binary.AppendUvarint(key, uint64(l.name))
	}
	w.keyStack = w.appendNodes(key, p.frontier)
	p.key = w.keyStack[start:]
}

func (w *walker) appendNodes(key []byte, nodes []node) []byte {
	previous := node(0)
	for _, n := range nodes {
		key = binary.AppendUvarint(key, uint64(n-previous))
		previous = n
		if n < w.firstConstraint {
			key = w.appendVariable(key, Var(n))
			continue
		}
		id := Prop(n - w.firstConstraint)
		key = w.appendResidual(key, id)
		w.steps += int64(4 + len(w.scope(id)))
	}
	return key
}

// appendVariable writes the domain of x, and a bit for each of its constraints that says whether it still binds.
func (w *walker) appendVariable(key []byte, x Var) []byte {
	key = w.appendDomain(key, x)
	w.steps += int64(4 + len(w.uses(x)))
	for i, id := range w.uses(x) {
		if i%8 == 0 {
			key = append(key, 0)
		}
		if w.binds(id, x) {
			key[len(key)-1] |= 1 << (i % 8)
		}
	}
	return key
}

// layer stands in a key for many nodes of the frontier as they once were. Fixing a hub puts a whole chain on the
// frontier, and writing that out at each step along the chain would be quadratic. A node that changes again rejoins
// the frontier, whose word is the later one.
type layer struct {
	name layerName
	// lastRank is the latest variable that it speaks of. A part that begins after that can forget the layer.
	lastRank int32
}

// layerName is the same for layers that say the same, as long as the cache of names remembers them.
type layerName uint64

func (layerName) heapBytes() int { return 0 }

type layering struct {
	names   *cache[layerName]
	latest  layerName
	content []byte
}

// longestFrontier is a variable so that tests on small models can reach the layers.
var longestFrontier = 512

// namesShare is the fraction of the cache's memory that the names of layers get.
const namesShare = 8

func newLayering(g *graph) layering {
	return layering{names: newCache[layerName](g.cacheBytes / namesShare)}
}

func (w *walker) inheritLayers(p *part, layers []layer) {
	isPast := func(l layer) bool { return l.lastRank < w.rank[p.vars[0]] }
	p.layers = layers
	if slices.ContainsFunc(layers, isPast) {
		p.layers = slices.DeleteFunc(slices.Clone(layers), isPast)
	}
}

// foldFrontier makes a layer of the frontier, but for the few nodes that would keep it from being forgotten longest.
func (w *walker) foldFrontier(p *part) {
	type dated struct {
		node     node
		lastRank int32
	}
	nodes := make([]dated, len(p.frontier))
	for i, n := range p.frontier {
		nodes[i] = dated{n, w.lastRank(n)}
	}
	slices.SortStableFunc(nodes, func(a, b dated) int { return cmp.Compare(a.lastRank, b.lastRank) })
	for i := range nodes {
		p.frontier[i] = nodes[i].node
	}
	count := len(nodes) - longestFrontier/16
	folded, kept := p.frontier[:count], p.frontier[count:]
	slices.Sort(folded)
	slices.Sort(kept)
	w.content = w.appendNodes(w.content[:0], folded)
	name, known := w.names.get(w.content)
	if !known {
		w.latest++
		name = w.latest
		w.names.put(w.content, name)
	}
	p.frontier, p.layers = kept, append(slices.Clip(p.layers), layer{name, nodes[count-1].lastRank})
}

func (w *walker) lastRank(n node) (last int32) {
	if n < w.firstConstraint {
		return w.rank[n]
	}
	for _, x := range w.scope(Prop(n - w.firstConstraint)) {
		last = max(last, w.rank[x])
	}
	return last
}
