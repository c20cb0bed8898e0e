package propagator

import (
	"math/bits"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// regular enforces that an automaton accepts vars, on every value. It unrolls the automaton into one layer
// of states between each two variables, and keeps the states that lie on an accepting path.
type regular struct {
	*automaton
	vars   []Var
	layers []cellSet // vars[i] leads from layers[i] to layers[i+1]
	// sizes holds how many symbols each variable's last revision kept, or 0 if a layer beside it has changed.
	sizes  domain.Cell
	start  int32
	finals []int64 // numbered from 1
}

// automaton is shared by all constraints on the same one. It numbers states and symbols from 0.
type automaton struct {
	symbols     int
	transitions [][]transition // by the state that they leave

	allowed, used, reached []uint64 // working memory of revise
	// Explain keeps, for each layer, the states that lead to acceptance and the symbols left.
	hopeful, present []uint64
}

// transition stands for all symbols in one word of 64 that lead to the same state.
type transition struct {
	symbols      uint64
	word, target int32
}

func postRegular(s *site, c model.Constraint) Propagator {
	s.setLowPriority()
	states, symbols := int(c.Ints[0]), int(c.Ints[1])
	start, next, finals := c.Ints[2], c.Ints[3:3+states*symbols], c.Ints[3+states*symbols:]
	if len(c.Vars) == 0 {
		return constant(model.SetOf(finals...).Contains(start))
	}
	key := tableKey{&c.Ints[0], len(c.Ints)}
	if s.automata[key] == nil {
		s.automata[key] = newAutomaton(states, symbols, next)
	}
	s.watch(domain.OnDomain, c.Vars...)
	p := &regular{automaton: s.automata[key], vars: c.Vars, sizes: s.NewCells(len(c.Vars)), start: int32(start - 1), finals: finals}
	p.layers = append(p.layers, s.newLayer(states, start))
	for range len(c.Vars) - 1 {
		p.layers = append(p.layers, s.newFullSet(states))
	}
	p.layers = append(p.layers, s.newLayer(states, finals...))
	return p
}

func (s *site) newLayer(states int, members ...int64) cellSet {
	layer := cellSet(s.NewCells(wordsFor(states)))
	for _, state := range members {
		word := int(state-1) / 64
		layer.setWord(s.Store, word, layer.word(s.Store, word)|1<<((state-1)%64))
	}
	return layer
}

func newAutomaton(states, symbols int, next []int64) *automaton {
	a := &automaton{
		symbols: symbols, transitions: make([][]transition, states), reached: make([]uint64, wordsFor(states)),
		allowed: make([]uint64, wordsFor(symbols)), used: make([]uint64, wordsFor(symbols)),
	}
	latest := make([]int, states) // for each target, the place of the last transition made to it
	for state := range states {
		var out []transition
		for symbol, written := range next[state*symbols : (state+1)*symbols] {
			if written == 0 {
				continue
			}
			word, target := int32(symbol/64), int32(written-1)
			if at := latest[target]; at >= len(out) || out[at].target != target || out[at].word != word {
				latest[target], out = len(out), append(out, transition{word: word, target: target})
			}
			out[latest[target]].symbols |= 1 << (symbol % 64)
		}
		a.transitions[state] = out
	}
	return a
}

func (p *regular) size(i int) domain.Cell { return p.sizes + domain.Cell(i) }

// Propagate needs one sweep each way: a state dropped on the way back led nowhere, so nothing after it changes.
func (p *regular) Propagate(d *domain.Store) Status {
	for i, x := range p.vars {
		if d.Cell(p.size(i)) != d.Size(x) && !p.revise(d, i) {
			return Failed
		}
	}
	open := 0
	for i := len(p.vars) - 1; i >= 0; i-- {
		if d.Cell(p.size(i)) == 0 && !p.revise(d, i) {
			return Failed
		}
		if !d.IsFixed(p.vars[i]) {
			open++
		}
	}
	return entailedIf(open <= 1)
}

func (p *regular) Explain(past *domain.Past) bool {
	past.Spend(len(p.vars) * (len(p.transitions) + p.symbols) / 6)
	if !p.findHopeful(past) {
		return false
	}
	// Going forward, a lost symbol is cited only where it would lead to a hopeful state. The rest are let back in.
	stateWords, symbolWords := len(p.reached), len(p.allowed)
	states := p.hopeful[:stateWords]
	clear(states)
	states[p.start/64] = 1 << (p.start % 64)
	for i, x := range p.vars {
		next := p.hopeful[(i+1)*stateWords:][:stateWords]
		p.symbolsInto(states, next)
		for word, needed := range p.used {
			p.allowed[word] = p.present[i*symbolWords+word]
			for lost := firstBits(p.symbols-64*word) &^ p.allowed[word]; lost != 0; lost &= lost - 1 {
				symbol := int64(64*word+bits.TrailingZeros64(lost)) + 1
				if needed&lost&-lost != 0 {
					past.CiteLack(x, symbol)
				} else if !past.LacksFreely(x, symbol) {
					p.allowed[word] |= lost & -lost
				}
			}
		}
		p.successors(states, next)
		states = next
	}
	return true
}

// findHopeful works backwards from the final states, and reports whether the start is beyond hope.
func (p *regular) findHopeful(past *domain.Past) bool {
	stateWords, symbolWords, n := len(p.reached), len(p.allowed), len(p.vars)
	p.hopeful, p.present = filled(p.hopeful, (n+1)*stateWords, 0), filled(p.present, n*symbolWords, 0)
	for _, final := range p.finals {
		p.hopeful[n*stateWords+int(final-1)/64] |= 1 << ((final - 1) % 64)
	}
	for i := n - 1; i >= 0; i-- {
		present, hopeful, next := p.present[i*symbolWords:], p.hopeful[i*stateWords:], p.hopeful[(i+1)*stateWords:]
		symbols := meet(past.Bounds(p.vars[i]), 1, int64(p.symbols))
		for v := symbols.Min; v <= symbols.Max; v++ {
			if past.Contains(p.vars[i], v) {
				present[(v-1)/64] |= 1 << ((v - 1) % 64)
			}
		}
		for state, out := range p.transitions {
			for _, t := range out {
				if t.symbols&present[t.word] != 0 {
					hopeful[state>>6] |= next[t.target>>6] >> (t.target & 63) & 1 << (state & 63)
				}
			}
		}
	}
	return p.hopeful[p.start/64]>>(p.start%64)&1 == 0
}

// symbolsInto sets used to the symbols that lead from some of one set of states into another.
func (a *automaton) symbolsInto(from, into []uint64) {
	clear(a.used)
	for word, states := range from {
		for ; states != 0; states &= states - 1 {
			for _, t := range a.transitions[64*word+bits.TrailingZeros64(states)] {
				if into[t.target>>6]>>(t.target&63)&1 != 0 {
					a.used[t.word] |= t.symbols
				}
			}
		}
	}
}

// successors sets next to the states that the allowed symbols lead to.
func (a *automaton) successors(from, next []uint64) {
	clear(next)
	for word, states := range from {
		for ; states != 0; states &= states - 1 {
			for _, t := range a.transitions[64*word+bits.TrailingZeros64(states)] {
				if t.symbols&a.allowed[t.word] != 0 {
					next[t.target>>6] |= 1 << (t.target & 63)
				}
			}
		}
	}
}

// revise keeps the symbols of one variable, and the states on both sides of it, that some transition joins.
func (p *regular) revise(d *domain.Store, i int) bool {
	x, from, to := p.vars[i], p.layers[i], p.layers[i+1]
	if !d.Within(x, 1, int64(p.symbols)) {
		return false
	}
	for word := range p.allowed {
		p.allowed[word], p.used[word] = d.Bits(x, 1+64*int64(word)), 0
	}
	d.Work += 4
	clear(p.reached)
	for word := range p.reached {
		if states := from.word(d, word); states != 0 && from.setWord(d, word, p.follow(d, word, states, to)) && i > 0 {
			updateCell(d, p.size(i-1), 0)
		}
	}
	for word, states := range p.reached {
		if to.setWord(d, word, states) && i+1 < len(p.vars) {
			updateCell(d, p.size(i+1), 0)
		}
	}
	size := 0
	for word, symbols := range p.used {
		if symbols != p.allowed[word] && !d.KeepBits(x, 1+64*int64(word), symbols) {
			return false
		}
		size += bits.OnesCount64(symbols)
	}
	updateCell(d, p.size(i), uint64(size))
	return true
}

// follow returns those of one word of states that lead into the layer, and notes by what and to where.
func (a *automaton) follow(d *domain.Store, word int, states uint64, layer cellSet) (alive uint64) {
	for ; states != 0; states &= states - 1 {
		for _, t := range a.transitions[64*word+bits.TrailingZeros64(states)] {
			if symbols := t.symbols & a.allowed[t.word]; symbols != 0 && layer.contains(d, t.target) {
				a.used[t.word] |= symbols
				a.reached[t.target>>6] |= 1 << (t.target & 63)
				alive |= states & -states
			}
		}
	}
	return alive
}
