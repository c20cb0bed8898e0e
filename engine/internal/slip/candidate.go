package slip

import (
	"cmp"
	"slices"
	"strings"

	"fdtui/engine/internal/slip/source"
	"fdtui/model/minizinc"
)

// candidate is an edit that may undo a slip.
type candidate struct {
	// node is the least expression that holds the edit, and still is one expression once it is made.
	node       *source.Node
	start, end int
	to         string
	// odds says how likely it is that the author meant this. Writing < for <= has odds of 1 before any evidence.
	odds  float64
	stage stage
}

// leastOdds is what an edit needs to be worth a trial.
const leastOdds = 0.002

// stage is how far the trial of a candidate has come.
type stage uint8

const (
	untried   stage = iota
	untriable       // in a batch; it needs a compilation of its own
	undecided       // in a batch
	promising       // it had a solution in a batch
	confirmed       // it has a solution when it is made in the text
	rejected
)

func (c *candidate) from() string { return c.node.File.Text[c.start:c.end] }

func (c *candidate) edit() minizinc.Edit {
	at := c.node.File.Position(c.start, c.end)
	return minizinc.Edit{File: at.File, Line: at.Line, Column: at.Column, From: c.from(), To: c.to}
}

func (c *candidate) lines() string {
	file := c.node.File
	at := file.Position(c.start, c.end)
	return file.Text[file.Offset(at.Line, 1):file.Offset(at.EndLine, len(file.Text))]
}

// within returns a stretch of the text around the edit, with the edit made.
func (c *candidate) within(start, end int) string {
	text := c.node.File.Text
	return text[start:c.start] + c.to + text[c.end:end]
}

// direction says whether an edit makes a number or a set greater or a condition truer, or the reverse.
type direction int8

const (
	down   direction = -1
	across direction = 0 // neither, or not known
	up     direction = 1
)

// proposer collects the candidates of a program. Each kind of slip has a method that looks at one node.
type proposer struct {
	*source.Program
	candidates []*candidate
	gains      map[*source.Node]direction
	locked     map[*source.Node]bool
	// commented holds the numbers in the comments, where a puzzle's figures are often given once more.
	commented map[string]bool
	// spacing stands around a + or - that an edit adds, as it mostly does in the author's own.
	spacing string
}

// propose lists the edits of the nodes that a filter accepts, each once.
func propose(program *source.Program, accepts func(*source.Node) bool) []*candidate {
	p := &proposer{Program: program, gains: map[*source.Node]direction{}, commented: commentedNumbers(program)}
	p.locked, p.spacing = map[*source.Node]bool{}, usualSpacing(program)
	kinds := []func(*source.Node){
		p.comparisons, p.connectives, p.negations, p.arithmetic, p.precedence, p.functions, p.arguments,
		p.names, p.indexes, p.filters, p.numbers, p.decimals, p.offsets, p.ranges, p.types,
	}
	for item := range program.Items() {
		for n := range item.All() {
			if !p.isLocked(n) && accepts(n) {
				for _, kind := range kinds {
					kind(n)
				}
			}
		}
	}
	return distinct(p.candidates)
}

// distinct keeps the likeliest of the candidates that leave the same text.
func distinct(candidates []*candidate) []*candidate {
	slices.SortStableFunc(candidates, byOdds)
	type change struct {
		file       *source.File
		start, end int
		to         string
	}
	isSeen := map[change]bool{}
	return slices.DeleteFunc(candidates, func(c *candidate) bool {
		key, text := change{c.node.File, c.start, c.end, c.to}, c.node.File.Text
		for ; key.start < key.end && key.to != "" && text[key.start] == key.to[0]; key.start++ {
			key.to = key.to[1:]
		}
		for ; key.start < key.end && key.to != "" && text[key.end-1] == key.to[len(key.to)-1]; key.end-- {
			key.to = key.to[:len(key.to)-1]
		}
		isUseless := isSeen[key] || c.to == c.from()
		isSeen[key] = true
		return isUseless
	})
}

func byOdds(a, b *candidate) int { return cmp.Compare(b.odds, a.odds) }

// splice proposes an edit within a node, unless it moves the node in a direction that can only lose solutions.
func (p *proposer) splice(n *source.Node, start, end int, to string, moves direction, odds float64) {
	// An edit keeps the number of lines, so that every other line stays where it is.
	keepsLines := strings.Count(n.File.Text[start:end], "\n") == strings.Count(to, "\n")
	if odds >= leastOdds && keepsLines && (moves == across || moves*p.gain(n) != down) {
		p.candidates = append(p.candidates, &candidate{node: n, start: start, end: end, to: to, odds: odds})
	}
}

// replace proposes another text for a whole node.
func (p *proposer) replace(n *source.Node, to string, moves direction, odds float64) {
	p.splice(n, n.Start, n.End, to, moves, odds)
}

// respell proposes another operator or name for a node.
func (p *proposer) respell(n *source.Node, to string, moves direction, odds float64) {
	text, start, end := n.File.Text, n.At, n.At+len(n.Text)
	if isWord := (source.Token{Text: to}).IsWord(); isWord && n.Kind == source.Binary && (text[start-1] > ' ' || text[end] > ' ') {
		to = " " + to + " "
	}
	p.splice(n, start, end, to, moves, odds)
}

// swap proposes that two parts of a node change places.
func (p *proposer) swap(n, first, second *source.Node, odds float64) {
	between := n.File.Text[first.End:second.Start]
	p.splice(n, first.Start, second.End, second.String()+between+first.String(), across, odds)
}

func usualSpacing(program *source.Program) string {
	spaced := 0
	for item := range program.Items() {
		for n := range item.All() {
			switch {
			case n.Level() != source.Addition || !n.Last().Is(source.Number):
			case n.At > n.Args[0].End:
				spaced++
			default:
				spaced--
			}
		}
	}
	if spaced > 0 {
		return " "
	}
	return ""
}

// when returns a factor if there is evidence for it, and else 1.
func when(hasEvidence bool, factor float64) float64 {
	if hasEvidence {
		return factor
	}
	return 1
}
