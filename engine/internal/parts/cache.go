package parts

import (
	"bytes"
	"hash/maphash"
	"unsafe"
)

// cache maps keys to values within a bound on memory. It keeps two generations: when the young one has filled half
// of the bound, the old one is forgotten. An entry that is asked for moves to the young one.
type cache[V sized] struct {
	young, old generation[V]
	limit      int
	seed       maphash.Seed
}

// sized is a value that knows how many bytes it points to.
type sized interface{ heapBytes() int }

// generation is a hash table whose keys lie in one slice, where the collector need not look.
type generation[V sized] struct {
	slots   []uint32 // one more than the index of an entry; a power of two of them
	entries []entry[V]
	keys    []byte
	held    int // the bytes that the values point to
}

type entry[V sized] struct {
	hash, keyLength uint32
	keyAt           int
	value           V
}

func newCache[V sized](limit int) *cache[V] { return &cache[V]{limit: limit, seed: maphash.MakeSeed()} }

func (c *cache[V]) get(key []byte) (value V, found bool) {
	hash := uint32(maphash.Bytes(c.seed, key))
	if e := c.young.find(key, hash); e != nil {
		return e.value, true
	}
	if e := c.old.find(key, hash); e != nil {
		value = e.value
		c.add(key, hash, value)
		return value, true
	}
	return value, false
}

func (c *cache[V]) put(key []byte, value V) {
	hash := uint32(maphash.Bytes(c.seed, key))
	if e := c.young.find(key, hash); e != nil {
		c.young.held += value.heapBytes() - e.value.heapBytes()
		e.value = value
		if 2*c.young.bytesWith(nil, value) > c.limit {
			c.old, c.young = c.young, generation[V]{}
		}
		return
	}
	c.add(key, hash, value)
}

func (c *cache[V]) add(key []byte, hash uint32, value V) {
	g := &c.young
	if g.bytesWith(key, value) > c.limit/2 && len(g.entries) > 0 {
		c.old, c.young = c.young, generation[V]{}
	}
	if slots := g.slotsWithOneMore(); slots > len(g.slots) {
		g.slots = make([]uint32, slots)
		for i := range g.entries {
			g.link(i)
		}
	}
	g.entries = append(grown(g.entries, 1), entry[V]{hash, uint32(len(key)), len(g.keys), value})
	g.keys = append(grown(g.keys, len(key)), key...)
	g.held += value.heapBytes()
	g.link(len(g.entries) - 1)
}

// bytesWith returns the memory that the generation would take with one more entry.
func (g *generation[V]) bytesWith(key []byte, value V) int {
	entries := capacityWith(g.entries, 1) * int(unsafe.Sizeof(entry[V]{}))
	return 4*g.slotsWithOneMore() + entries + capacityWith(g.keys, len(key)) + g.held + value.heapBytes()
}

func (g *generation[V]) slotsWithOneMore() int {
	if 2*len(g.entries) < len(g.slots) {
		return len(g.slots)
	}
	return max(4, 2*len(g.slots))
}

func capacityWith[T any](items []T, more int) int {
	if len(items)+more <= cap(items) {
		return cap(items)
	}
	return (len(items) + more) * 3 / 2
}

// grown is slices.Grow with a capacity that can be foretold.
func grown[T any](items []T, more int) []T {
	if capacity := capacityWith(items, more); capacity > cap(items) {
		return append(make([]T, 0, capacity), items...)
	}
	return items
}

func (g *generation[V]) link(index int) {
	mask := uint32(len(g.slots) - 1)
	slot := g.entries[index].hash & mask
	for g.slots[slot] != 0 {
		slot = (slot + 1) & mask
	}
	g.slots[slot] = uint32(index + 1)
}

func (g *generation[V]) find(key []byte, hash uint32) *entry[V] {
	if len(g.slots) == 0 {
		return nil
	}
	mask := uint32(len(g.slots) - 1)
	for slot := hash & mask; g.slots[slot] != 0; slot = (slot + 1) & mask {
		e := &g.entries[g.slots[slot]-1]
		if e.hash == hash && bytes.Equal(g.keys[e.keyAt:][:e.keyLength], key) {
			return e
		}
	}
	return nil
}
