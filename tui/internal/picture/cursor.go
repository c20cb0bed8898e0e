package picture

import (
	"slices"

	"fdtui/model"
	"fdtui/tui/internal/phrase"
)

// scroll is a window on some rows.
type scroll struct{ top, rows, height int }

// Move scrolls.
func (s *scroll) Move(_, down int) { s.top = max(0, min(s.top+down, s.rows-s.height)) }

func (s *scroll) window(rows, height int) (first, end int) {
	s.rows, s.height = rows, max(height, 1)
	s.Move(0, 0)
	return s.top, min(rows, s.top+s.height)
}

// windowOn is window, moved as little as it takes to show a row.
func (s *scroll) windowOn(row, rows, height int) (first, end int) {
	s.top = max(min(s.top, row), row-max(height, 1)+1)
	return s.window(rows, height)
}

func (s *scroll) position() string { return phrase.Shown(s.top, s.height, s.rows) }

// cursor is on one of a picture's items, each of which stands for a variable.
type cursor struct {
	items []model.Var
	item  int
	// lanes holds the items of each row from left to right, and places says where each is. Items may have no place.
	lanes  [][]int
	places []place
	scroll scroll
	canvas *canvas // as last drawn
}

type place struct{ row, x int }

// clearLanes begins a new layout.
func (c *cursor) clearLanes() {
	c.lanes, c.places = c.lanes[:0], slices.Repeat([]place{{row: -1}}, len(c.items))
}

// addLane adds a row, and returns its number.
func (c *cursor) addLane() int {
	c.lanes = append(c.lanes, nil)
	return len(c.lanes) - 1
}

func (c *cursor) put(item, row, x int) {
	c.lanes[row], c.places[item] = append(c.lanes[row], item), place{row, x}
}

// Selected implements Selecting.
func (c *cursor) Selected() model.Var { return c.items[c.item] }

// Seek implements Selecting.
func (c *cursor) Seek(v model.Var) {
	if c.Selected() == v {
		return
	}
	if item := slices.Index(c.items, v); item >= 0 {
		c.item = item
	}
}

// Click implements Selecting.
func (c *cursor) Click(column, row int) bool {
	if c.canvas == nil || c.canvas.at(column, row).item == noItem {
		return false
	}
	c.item = c.canvas.at(column, row).item
	return true
}

// Move implements Picture. Sideways it goes on into the next row, and up or down to the item that is nearest.
func (c *cursor) Move(across, down int) {
	if len(c.lanes) == 0 {
		return
	}
	from := c.places[c.item]
	if from.row < 0 {
		c.moveToRow(0, 1, 0)
		return
	}
	lane := c.lanes[from.row]
	switch next := slices.Index(lane, c.item) + across; {
	case down != 0:
		row := max(0, min(from.row+down, len(c.lanes)-1))
		direction := max(-1, min(down, 1))
		// Where only headings lie that way, the nearest row on this side of them will do.
		c.moveToRow(row, -direction, from.x)
		c.moveToRow(row, direction, from.x)
	case next < 0:
		c.moveToRow(from.row-1, -1, farRight)
	case next >= len(lane):
		c.moveToRow(from.row+1, 1, 0)
	default:
		c.item = lane[next]
	}
}

const farRight = 1 << 20

// moveToRow goes to the item nearest to x in the first row that has any, looking from row in a direction.
func (c *cursor) moveToRow(row, direction, x int) {
	distance := func(item int) int { return max(c.places[item].x-x, x-c.places[item].x) }
	for ; row >= 0 && row < len(c.lanes); row += direction {
		if len(c.lanes[row]) > 0 {
			c.item = slices.MinFunc(c.lanes[row], func(a, b int) int { return distance(a) - distance(b) })
			return
		}
	}
}

// visibleLanes returns the rows to draw. They take in the cursor, and if there is room the headings above it.
func (c *cursor) visibleLanes(height int) (first, end int) {
	row := c.places[c.item].row
	if row < 0 {
		return c.scroll.window(len(c.lanes), height)
	}
	heading := row
	for heading > 0 && len(c.lanes[heading-1]) == 0 {
		heading--
	}
	c.scroll.windowOn(heading, len(c.lanes), height)
	return c.scroll.windowOn(row, len(c.lanes), height)
}
