package propagator

import "fdtui/engine/internal/domain"

func wordsFor(n int) int { return (n + 63) / 64 }

// firstBits returns a word with its n lowest bits set, or all of them where n is 64 or more.
func firstBits(n int) uint64 { return 1<<uint(n) - 1 }

// cellSet is a set of small numbers, one bit each, that Undo restores.
type cellSet domain.Cell

// newFullSet returns the set of the numbers below n.
func (s *site) newFullSet(n int) cellSet {
	set := cellSet(s.NewCells(wordsFor(n)))
	for word := range wordsFor(n) {
		set.setWord(s.Store, word, firstBits(n-64*word))
	}
	return set
}

func (set cellSet) word(d *domain.Store, word int) uint64 {
	return d.Cell(domain.Cell(set) + domain.Cell(word))
}

// setWord reports whether the word changed.
func (set cellSet) setWord(d *domain.Store, word int, value uint64) bool {
	return updateCell(d, domain.Cell(set)+domain.Cell(word), value)
}

func (set cellSet) contains(d *domain.Store, member int32) bool {
	return set.word(d, int(member>>6))>>(member&63)&1 != 0
}

func (set cellSet) remove(d *domain.Store, member int32) {
	set.setWord(d, int(member>>6), set.word(d, int(member>>6))&^(1<<(member&63)))
}

// updateCell reports whether the cell changed, and spares the trail if not.
func updateCell(d *domain.Store, cell domain.Cell, value uint64) bool {
	if d.Cell(cell) == value {
		return false
	}
	d.SetCell(cell, value)
	return true
}
