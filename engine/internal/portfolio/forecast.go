package portfolio

import "fdtui/engine/internal/search"

// forecast tells whether a depth-first search is getting through its tree, so that the others would only delay its end.
type forecast struct {
	isEndNear bool
	dueAt     int64
	// left is how much of the tree was left when the work was a half, and a quarter, of what it is at the next look.
	left [2]float64
}

const (
	// The end is near if the search has shed this part of its tree while its work grew fourfold. On a model that it
	// cannot finish, that part is mostly below a millionth.
	leastShed      = 0.02
	finishingShare = 32
)

func (f *forecast) update(s *search.Search, work int64) {
	if work < f.dueAt {
		return
	}
	path, _ := s.Path()
	left := path.Left()
	f.isEndNear = left < (1-leastShed)*f.left[1]
	f.left, f.dueAt = [2]float64{left, f.left[0]}, 2*work+1
}
