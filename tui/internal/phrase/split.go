package phrase

import (
	"fmt"
	"strings"

	"fdtui/engine"
)

// mostInPiece is how many members of each piece a split names.
const mostInPiece = 4

func (b Book) piece(p engine.Piece) string {
	switch {
	case p.Label == "":
		return "cut " + b.Member(p.Members[0])
	case p.Size > mostInPiece:
		return fmt.Sprintf("%s {%d members}", p.Label, p.Size)
	}
	return p.Label + " {" + b.Members(p.Members, p.Size) + "}"
}

// Split writes "b3 lost E and split into b3 {e2 e3 N C2}, b8 {e1}, b9 {C1}", and what became of cut nodes.
func (b Book) Split(s engine.Split) string {
	text := s.Label + " lost " + b.Members(s.Lost[:min(len(s.Lost), mostInPiece)], len(s.Lost))
	switch shown := s.Pieces[:min(len(s.Pieces), mostInPiece)]; s.PieceCount {
	case 0:
		text += " and is gone"
	case 1:
		text += ", leaving " + b.piece(s.Pieces[0])
	default:
		text += " and split into " + join(shown, ", ", b.piece) + more(s.PieceCount-len(shown))
	}
	if len(s.NewCuts) > 0 {
		text += "; new cut nodes: " + b.Members(s.NewCuts, len(s.NewCuts))
	}
	if len(s.OldCuts) > 0 {
		text += "; no longer cut: " + b.Members(s.OldCuts, len(s.OldCuts))
	}
	return text
}

// Deltas writes "deltas: b3 +48 -> +42; 3 subtrees untouched".
func (b Book) Deltas(s engine.Split) string {
	text := "no old delta changed"
	if len(s.Deltas) > 0 {
		text = "deltas: " + join(s.Deltas, ", ", func(c engine.DeltaChange) string {
			name := c.Label
			if name == "" {
				name = b.piece(c.Piece)
			}
			return fmt.Sprintf("%s +%d %s +%d", name, c.Old, b.Arrow, c.Delta)
		})
	}
	switch {
	case s.Scale > 1:
		text = strings.Replace(text, "no old", "no other", 1)
		text = fmt.Sprintf("the reserve ran out, so every number is multiplied by %d; %s", s.Scale, text)
	case s.Untouched > 0:
		text += "; " + Count(int64(s.Untouched), "subtree") + " untouched"
	}
	return text
}

// Forecast says what fixing a variable would do to its BCC.
func Forecast(f engine.Forecast) string {
	switch {
	case f.Label == "":
		return "on no cycle: fixing it splits no BCC"
	case f.Pieces == 1:
		return fmt.Sprintf("fixing it leaves %s in one piece of %d", f.Label, f.Largest)
	}
	return fmt.Sprintf("fixing it splits %s into %d; the largest keeps %d of %d", f.Label, f.Pieces, f.Largest, f.Size)
}
