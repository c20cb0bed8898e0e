package slip

import (
	"slices"
	"strings"

	"fdtui/engine/internal/diagnose"
	"fdtui/engine/internal/slip/source"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// Route is where a rule is stated inside a predicate, and how a constraint item gets there.
type Route struct {
	Position model.Position
	// Calls leads there, the outermost first.
	Calls []model.Position
	// Text is the statement with the callers' arguments in the place of the parameters.
	Text string
}

// Routes returns the route of each of some instances that lies in a predicate.
func Routes(problem *minizinc.Problem, m *model.Model, instances diagnose.Instances) map[model.InstanceID]Route {
	program, routes := source.Parse(problem.Texts()), map[model.InstanceID]Route{}
	for _, r := range rulesOf(program, m, instances) {
		if r.conjunct == nil || r.conjunct.Item().Holds(r.narrowest()) {
			continue
		}
		if calls := callsBetween(r.conjunct, r.body, map[*source.Symbol]bool{}); calls != nil {
			for _, id := range r.instances {
				routes[id] = Route{r.body.Position(), positionsOf(calls), inCallersNames(r.body, calls)}
			}
		}
	}
	return routes
}

// callsBetween returns the calls that lead from one node to another in a function, or nil if none do.
func callsBetween(from, to *source.Node, isSeen map[*source.Symbol]bool) []*source.Node {
	for call := range from.All() {
		s := call.Symbol
		if s == nil || s.Role != source.Function || isSeen[s] {
			continue
		}
		isSeen[s] = true
		for _, function := range append([]*source.Symbol{s}, s.Overloads...) {
			if function.Declaration.Holds(to) {
				return []*source.Node{call}
			} else if rest := callsBetween(function.Declaration, to, isSeen); rest != nil {
				return append([]*source.Node{call}, rest...)
			}
		}
	}
	return nil
}

func positionsOf(nodes []*source.Node) (positions []model.Position) {
	for _, n := range nodes {
		positions = append(positions, n.Position())
	}
	return positions
}

// longestArgument is in bytes. A longer one is easier to read under its parameter's name.
const longestArgument = 40

// inCallersNames writes a node of the function that the last of some calls calls, on one line.
func inCallersNames(n *source.Node, calls []*source.Node) string {
	var text strings.Builder
	done := n.Start
	for name := range n.All() {
		if len(calls) == 0 || name.Kind != source.Name || name.Symbol == nil || name.Symbol.Role != source.Parameter {
			continue
		}
		call, place := calls[len(calls)-1], slices.Index(subjectOf(n.Item()).Parameters, name.Symbol)
		if call.Kind != source.Call || place < 0 || place >= len(call.Args) || name.Start < done {
			continue
		}
		argument := inCallersNames(call.Args[place], calls[:len(calls)-1])
		if kind := call.Args[place].Kind; (kind == source.Binary || kind == source.Unary) && name.Parent.Kind != source.Call &&
			(name.Parent.Kind != source.Index || name == name.Parent.Args[0]) {
			argument = "(" + argument + ")"
		}
		if len(argument) <= longestArgument {
			text.WriteString(n.File.Code(done, name.At) + argument)
			done = name.At + len(name.Text)
		}
	}
	return strings.Join(strings.Fields(text.String()+n.File.Code(done, n.End)), " ")
}

// routeTo returns the way by which a rule of the conflict reaches a place in a node.
func (f *finder) routeTo(n *source.Node, at model.Position) Route {
	var calls []*source.Node
	conjunct, s := conjunctOf(n), subjectOf(n.Item())
	if s != nil && s.Role != source.Function {
		return Route{Position: at}
	} else if s != nil {
		for _, r := range rulesOf(f.program, f.Theory.Model, f.removals.Conflict()) {
			if calls == nil && r.conjunct != nil && r.dependsOn(conjunct) {
				calls = callsBetween(r.conjunct, n, map[*source.Symbol]bool{})
			}
		}
		if conjunct == s.Declaration && s.Value != nil {
			conjunct = s.Value
		}
	}
	return Route{at, positionsOf(calls), inCallersNames(conjunct, calls)}
}
