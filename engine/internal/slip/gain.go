package slip

import (
	"strings"

	"fdtui/engine/internal/slip/source"
)

// gain says which way a node has to move for the model to gain solutions. An edit that moves it the other way is not
// worth a compilation.
func (p *proposer) gain(n *source.Node) direction {
	gain, isKnown := p.gains[n]
	if !isKnown && n.Parent != nil {
		p.gains[n] = across // for a recursive predicate
		gain = p.gainInParent(n)
		p.gains[n] = gain
	}
	return gain
}

func (p *proposer) gainInParent(n *source.Node) direction {
	switch parent := n.Parent; parent.Kind {
	case source.Constraint:
		if parent.Parent != nil {
			return p.gain(parent.Parent)
		}
		return up
	case source.Assignment:
		return p.gainOfUses(parent.Symbol)
	case source.Declaration:
		s := parent.Declared[0]
		if n == s.Value && (!s.IsVar || s.Role == source.Function) {
			return p.gainOfUses(s)
		} else if n == s.Domain && s.Role == source.Global {
			return up
		}
	case source.Generator:
		return p.gainOfTurns(parent.Parent)
	default:
		if passes := passes(n); passes != across {
			return passes * p.gain(parent)
		}
	}
	return across
}

// gainOfTurns says whether more turns of a loop gain solutions.
func (p *proposer) gainOfTurns(loop *source.Node) direction {
	if loop.Kind == source.Comprehension {
		loop = loop.Parent
	}
	switch loop.Text {
	case "forall":
		return -p.gain(loop)
	case "exists":
		return p.gain(loop)
	}
	return across
}

func (p *proposer) gainOfUses(s *source.Symbol) direction {
	if s == nil || len(s.Uses) == 0 {
		return across
	}
	gain := p.gain(s.Uses[0])
	for _, use := range s.Uses {
		if p.gain(use) != gain {
			return across
		}
	}
	return gain
}

// operandDirections says which way an operator's result moves as its left and its right operand go up.
var operandDirections = map[string][2]direction{
	`/\`: {up, up}, `\/`: {up, up}, "->": {down, up}, "<-": {up, down}, "<": {down, up}, "<=": {down, up},
	">": {up, down}, ">=": {up, down}, "+": {up, up}, "-": {up, down}, "..": {down, up}, "in": {across, up},
}

// passes says which way the parent of a node moves as the node goes up.
func passes(n *source.Node) direction {
	parent := n.Parent
	switch {
	case parent.Kind == source.Binary:
		return operandDirections[parent.Text][n.Place()]
	case parent.Is(source.Unary, "not", "-"):
		return down
	case parent.Is(source.List, "[", "[|") || parent.Kind == source.If && isBranch(n),
		parent.Kind == source.Index && n == parent.Args[0]:
		return up
	case n != parent.Last():
	case parent.Kind == source.Brackets || parent.Kind == source.Let || parent.Is(source.Comprehension, "["),
		parent.Symbol == nil && (parent.Is(source.Call, "bool2int", "forall", "exists", "sum") || isReshaping(parent)),
		parent.Is(source.Loop, "forall", "exists", "sum", "min", "max"):
		return up
	}
	return across
}

func isBranch(n *source.Node) bool { return n.Place()%2 == 1 || n == n.Parent.Last() }

// isReshaping reports whether a node is a call such as array2d.
func isReshaping(n *source.Node) bool {
	return n.Kind == source.Call && len(n.Text) == len("array2d") && strings.HasPrefix(n.Text, "array")
}
