package domain

import (
	"slices"

	"fdtui/model"
)

// Cell is a word of a propagator's or scheduler's own state that Undo restores.
type Cell int32

// trail holds the old values of all that changed. Bounds go on it once between two marks, so a slow
// fixpoint takes no more memory than a quick one.
type trail struct {
	epoch     uint64
	oldBounds []oldBounds
	oldCells  []oldCell
	oldGaps   []oldGaps
	absorbed  []model.Range // the gaps that each entry of oldGaps merged into one
}

type oldBounds struct {
	model.Range
	x Var
}

type oldCell struct {
	value uint64
	cell  Cell
}

type oldGaps struct {
	list         int64
	index, count int
}

// Mark is a state that Undo can return to, any number of times, until an earlier mark is undone.
type Mark struct{ bounds, cells, gaps, retired, fixed, logged int32 }

// NewCells returns the first of n new cells, each holding 0.
func (s *Store) NewCells(n int) Cell {
	first := len(s.cells)
	s.cells = append(s.cells, make([]uint64, n)...)
	return Cell(first)
}

// Cell returns the word in a cell.
func (s *Store) Cell(c Cell) uint64 { return s.cells[c] }

// SetCell changes the word in a cell until the next Undo.
func (s *Store) SetCell(c Cell, value uint64) {
	s.oldCells = append(s.oldCells, oldCell{s.cells[c], c})
	s.cells[c] = value
}

func (s *Store) saveBounds(x Var, meta *variable) {
	if meta.savedAt != s.epoch {
		meta.savedAt = s.epoch
		s.oldBounds = append(s.oldBounds, oldBounds{s.bounds[x], x})
	}
}

func (s *Store) saveGaps(list int64, index int, merged model.Set) {
	s.oldGaps = append(s.oldGaps, oldGaps{list, index, len(merged)})
	s.absorbed = append(s.absorbed, merged...)
}

// forgetTrail frees what was recorded before the first mark, to which nobody can return.
// The room for one change to each variable spares a large model the copying.
func (s *Store) forgetTrail() { s.trail = trail{oldBounds: slices.Grow(s.oldBounds[:0], len(s.vars))} }

// Mark returns the current state.
func (s *Store) Mark() Mark {
	s.epoch++
	return Mark{
		int32(len(s.oldBounds)), int32(len(s.oldCells)), int32(len(s.oldGaps)),
		int32(len(s.retired)), int32(len(s.fixed)), int32(len(s.Logged)),
	}
}

// Squash keeps only the oldest value of each bound and cell on the trail since a mark. Later marks are then void.
func (s *Store) Squash(since Mark) {
	s.epoch++
	s.oldBounds = keepFirsts(s.oldBounds, int(since.bounds), func(old oldBounds) int32 { return int32(old.x) })
	s.oldCells = keepFirsts(s.oldCells, int(since.cells), func(old oldCell) int32 { return int32(old.cell) })
}

func keepFirsts[T oldBounds | oldCell](entries []T, from int, key func(T) int32) []T {
	seen, kept := map[int32]bool{}, entries[:from]
	for _, entry := range entries[from:] {
		if !seen[key(entry)] {
			seen[key(entry)], kept = true, append(kept, entry)
		}
	}
	return kept
}

// Undo returns domains, cells and retirements to a mark, and empties the agenda.
func (s *Store) Undo(mark Mark) {
	s.epoch++
	bounds, cells := s.bounds, s.cells
	for _, old := range slices.Backward(s.oldBounds[mark.bounds:]) {
		bounds[old.x] = old.Range
	}
	for _, old := range slices.Backward(s.oldCells[mark.cells:]) {
		cells[old.cell] = old.value
	}
	for _, old := range slices.Backward(s.oldGaps[mark.gaps:]) {
		rest := len(s.absorbed) - old.count
		s.gaps[old.list] = slices.Replace(s.gaps[old.list], old.index, old.index+1, s.absorbed[rest:]...)
		s.absorbed = s.absorbed[:rest]
	}
	s.oldBounds, s.oldCells, s.oldGaps = s.oldBounds[:mark.bounds], s.oldCells[:mark.cells], s.oldGaps[:mark.gaps]
	s.fixed = s.fixed[:mark.fixed]
	s.undoLog(mark.logged)
	s.undo(int(mark.retired))
}
