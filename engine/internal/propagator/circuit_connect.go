package propagator

import (
	"math/bits"
	"slices"

	"fdtui/engine/internal/domain"
)

// connectChains requires that every chain can reach every other, and takes the only way into a chain.
func (p *circuit) connectChains(d *domain.Store) bool {
	p.listChains(d)
	d.Work += int64(len(p.chains))
	if p.isPlainlyConnected(d) {
		return true
	}
	p.graph.reset()
	for i := range p.chains {
		tail := p.chains[i].tail
		x := p.next[tail]
		for base := d.Min(x); base <= d.Max(x); base = d.Next(x, base+64) {
			for rest := d.Bits(x, base); rest != 0; rest &= rest - 1 {
				target := p.chainAt[base-p.first+int64(bits.TrailingZeros64(rest))]
				p.graph.addArc(target)
				p.chains[target].entries++
				p.chains[target].enteredBy = tail
			}
		}
		p.graph.endNode()
	}
	d.Work += int64(len(p.next) + len(p.graph.targets)/3)
	if p.graph.findComponents() > 1 {
		return false
	}
	for _, c := range p.chains {
		if c.entries == 1 && !d.Fix(p.next[c.enteredBy], p.first+int64(c.head)) {
			return false
		}
	}
	return true
}

func (p *circuit) listChains(d *domain.Store) {
	p.chains = p.chains[:0]
	for word := range p.reached {
		for rest := p.heads.word(d, word); rest != 0; rest &= rest - 1 {
			head := int32(64*word + bits.TrailingZeros64(rest))
			p.chainAt[head] = int32(len(p.chains))
			p.chains = append(p.chains, chain{head: head, tail: p.tailOf(d, head)})
		}
	}
}

// hubs is how many chains isPlainlyConnected starts from.
const hubs = 4

// isPlainlyConnected spots the usual case of a dense graph without listing its arcs: the first few chains lead to one
// another and twice to every chain, and every chain leads to one of them.
func (p *circuit) isPlainlyConnected(d *domain.Store) bool {
	if len(p.chains) <= hubs {
		return false
	}
	leads := func(from, to chain) bool { return d.Contains(p.next[from.tail], p.first+int64(to.head)) }
	clear(p.once)
	clear(p.reached)
	for i, hub := range p.chains[:hubs] {
		if !leads(hub, p.chains[(i+1)%hubs]) {
			return false
		}
		for word := range p.reached {
			successors := d.Bits(p.next[hub.tail], p.first+64*int64(word))
			p.reached[word] |= p.once[word] & successors
			p.once[word] |= successors
		}
	}
	for word, twice := range p.reached {
		if twice != p.heads.word(d, word) {
			return false
		}
	}
	for _, c := range p.chains[hubs:] {
		if !slices.ContainsFunc(p.chains[:hubs], func(hub chain) bool { return leads(c, hub) }) {
			return false
		}
	}
	return true
}
