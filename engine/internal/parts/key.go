package parts

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// writeKey gives a part its key: its first variable, its layers and its frontier.
func (ao *andOr) writeKey(p *part) {
	start := len(ao.keyStack)
	key := binary.AppendUvarint(ao.keyStack, uint64(p.vars[0]))
	key = binary.AppendUvarint(key, uint64(len(p.layers)))
	for _, l := range p.layers {
		key = binary.AppendUvarint(key, uint64(l.name))
	}
	ao.keyStack = ao.appendNodes(key, p.frontier)
	p.key = ao.keyStack[start:]
}

func (ao *andOr) appendNodes(key []byte, nodes []node) []byte {
	previous := node(0)
	for _, n := range nodes {
		key = binary.AppendUvarint(key, uint64(n-previous))
		previous = n
		if n < ao.firstConstraint {
			key = ao.appendVariable(key, Var(n))
			continue
		}
		id := Prop(n - ao.firstConstraint)
		key = ao.appendResidual(key, id)
		ao.steps += int64(stepsPerKeyNode + len(ao.scope(id)))
	}
	return key
}

// appendVariable writes the domain of x, and a bit for each of its constraints that says whether it still binds.
func (ao *andOr) appendVariable(key []byte, x Var) []byte {
	key = ao.appendDomain(key, x)
	ao.steps += int64(stepsPerKeyNode + len(ao.uses(x)))
	for i, id := range ao.uses(x) {
		if i%8 == 0 {
			key = append(key, 0)
		}
		if ao.binds(id, x) {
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

// longestFrontier is the most nodes that a key spells out, which keeps a lookup cheap. It is a variable so that tests on
// small models can reach the layers.
var longestFrontier = 512

// keptShare is the fraction of a full frontier that stays unfolded, few enough that the next fold is far off.
const keptShare = 16

// namesShare is the fraction of the cache's memory that the names of layers get.
const namesShare = 8

func newLayering(g *graph) layering {
	return layering{names: newCache[layerName](g.cacheBytes / namesShare)}
}

func (ao *andOr) inheritLayers(p *part, layers []layer) {
	isPast := func(l layer) bool { return l.lastRank < ao.rank[p.vars[0]] }
	p.layers = layers
	if slices.ContainsFunc(layers, isPast) {
		p.layers = slices.DeleteFunc(slices.Clone(layers), isPast)
	}
}

// foldFrontier makes a layer of the frontier, but for the few nodes that would keep it from being forgotten longest.
func (ao *andOr) foldFrontier(p *part) {
	type dated struct {
		node     node
		lastRank int32
	}
	nodes := make([]dated, len(p.frontier))
	for i, n := range p.frontier {
		nodes[i] = dated{n, ao.lastRank(n)}
	}
	slices.SortStableFunc(nodes, func(a, b dated) int { return cmp.Compare(a.lastRank, b.lastRank) })
	for i := range nodes {
		p.frontier[i] = nodes[i].node
	}
	count := len(nodes) - longestFrontier/keptShare
	folded, kept := p.frontier[:count], p.frontier[count:]
	slices.Sort(folded)
	slices.Sort(kept)
	ao.content = ao.appendNodes(ao.content[:0], folded)
	name, known := ao.names.get(ao.content)
	if !known {
		ao.latest++
		name = ao.latest
		ao.names.put(ao.content, name)
	}
	p.frontier, p.layers = kept, append(slices.Clip(p.layers), layer{name, nodes[count-1].lastRank})
}

func (ao *andOr) lastRank(n node) (last int32) {
	if n < ao.firstConstraint {
		return ao.rank[n]
	}
	for _, x := range ao.scope(Prop(n - ao.firstConstraint)) {
		last = max(last, ao.rank[x])
	}
	return last
}
