package slip

import (
	"regexp"
	"slices"
	"strings"

	"fdtui/engine/internal/slip/source"
)

// respelling is what an author may have meant by an operator or a function.
type respelling struct {
	to    string
	moves direction
	odds  float64
}

var comparisonsMeant = map[string][]respelling{
	"<":  {{"<=", up, 1}, {">", across, 0.6}, {">=", across, 0.15}, {"!=", up, 0.05}, {"=", across, 0.04}},
	">":  {{">=", up, 1}, {"<", across, 0.6}, {"<=", across, 0.15}, {"!=", up, 0.05}, {"=", across, 0.04}},
	"<=": {{"<", down, 1}, {">=", across, 0.6}, {">", across, 0.1}, {"=", down, 0.1}, {"!=", across, 0.03}},
	">=": {{">", down, 1}, {"<=", across, 0.6}, {"<", across, 0.1}, {"=", down, 0.1}, {"!=", across, 0.03}},
	"=":  {{"!=", across, 0.25}, {"<=", up, 0.08}, {">=", up, 0.08}, {"<", across, 0.02}, {">", across, 0.02}},
	"!=": {{"=", across, 0.5}, {"<", down, 0.3}, {">", down, 0.05}},
}

func (p *proposer) comparisons(n *source.Node) {
	if n.Level() != source.Comparison {
		return
	}
	left, right, operator := n.Args[0], n.Args[1], n.Text
	if operator == "==" {
		operator = "="
	}
	isOrdered := source.ShapeOf(left).IsNumber() || source.ShapeOf(right).IsNumber()
	for _, meant := range comparisonsMeant[operator] {
		odds := meant.odds * when(!isOrdered && meant.to != "=" && meant.to != "!=", 0.1)
		if meant.to == "!=" {
			// Plain values are told to differ, above all those of one array. Sums hardly ever are.
			odds *= when(isComputed(left) || isComputed(right), 0.1)
			odds *= when(baseOf(left) == baseOf(right) || areLoopVariables(left, right), 4)
		}
		if operator[0] != meant.to[0] && strings.ContainsAny(operator, "<>") && strings.ContainsAny(meant.to, "<>") {
			odds *= oddsOfTurning(n)
		}
		if operator == "!=" && meant.to == "=" {
			odds *= when(baseOf(left) == baseOf(right) || areLoopVariables(left, right), 0.3)
		}
		if operator == "=" && meant.moves == up {
			limits := map[string]*regexp.Regexp{"<=": upperLimit, ">=": lowerLimit}[meant.to]
			odds *= when(isTotal(left) || isTotal(right), 2) * when(isLimit(right, limits), 8)
		}
		p.respell(n, meant.to, meant.moves, odds)
	}
}

// Authors name a limit for the side from which it limits.
var (
	upperLimit = regexp.MustCompile(`(?i)max|cap|limit|budget|due|deadline|avail|horizon|supply|stock|most|upper|latest`)
	lowerLimit = regexp.MustCompile(`(?i)min|need|demand|req|least|lower|earliest|release`)
)

func isLimit(side *source.Node, names *regexp.Regexp) bool {
	return (side.Kind == source.Name || side.Kind == source.Index) && names.MatchString(baseOf(side))
}

// sidesOf returns the side of an inequality that is to be the smaller, and the other.
func sidesOf(n *source.Node) (smaller, greater *source.Node) {
	if n.Text[0] == '>' {
		return n.Args[1], n.Args[0]
	}
	return n.Args[0], n.Args[1]
}

// oddsOfTurning says whether an inequality looks the wrong way round.
func oddsOfTurning(n *source.Node) float64 {
	const usual = 5
	isUsual := func(smaller, greater *source.Node) bool {
		return isLimit(greater, upperLimit) || isLimit(smaller, lowerLimit) || endsBefore(smaller, greater)
	}
	smaller, greater := sidesOf(n)
	return when(isUsual(greater, smaller), usual) / when(isUsual(smaller, greater), usual)
}

// endsBefore reports whether two sides have the form of a start with its duration, and of a time.
func endsBefore(smaller, greater *source.Node) bool {
	isValue := func(n *source.Node) bool { return n.Kind == source.Name || n.Kind == source.Index }
	return smaller.Is(source.Binary, "+") && smaller.Args[0].HasVariables() && isValue(smaller.Args[0]) &&
		isValue(smaller.Last()) && !smaller.Last().HasVariables() && isValue(greater)
}

func areLoopVariables(nodes ...*source.Node) bool {
	return !slices.ContainsFunc(nodes, func(n *source.Node) bool { return n.Symbol == nil || n.Symbol.Role != source.LoopVariable })
}

// baseOf returns the array of an access, and any other node as it is written.
func baseOf(n *source.Node) string {
	if n.Kind == source.Index {
		return n.Args[0].Text
	}
	return n.Compact()
}

func isTotal(n *source.Node) bool { return n.Is(source.Loop, "sum") || n.Is(source.Call, "sum") }

// isComputed reports whether a node is more than a value with an offset.
func isComputed(n *source.Node) bool {
	if n = n.Bare(); n.Level() == source.Addition && !n.Last().HasVariables() {
		n = n.Args[0]
	}
	return n.HasVariables() && n.Kind != source.Name && n.Kind != source.Index && !n.Is(source.Binary, "mod")
}

var connectivesMeant = map[string][]respelling{
	`/\`:  {{`\/`, up, 0.4}, {"->", up, 0.06}, {"<->", up, 0.02}},
	`\/`:  {{`/\`, down, 0.5}, {"xor", down, 0.03}, {"->", across, 0.03}},
	"->":  {{"<-", across, 0.15}, {`/\`, down, 0.15}, {"<->", down, 0.3}, {`\/`, across, 0.03}},
	"<-":  {{"->", across, 0.5}},
	"<->": {{"->", up, 0.6}, {"<-", up, 0.1}, {"xor", across, 0.03}},
	"xor": {{`\/`, up, 0.4}, {"<->", across, 0.05}},
}

func (p *proposer) connectives(n *source.Node) {
	if n.Kind != source.Binary {
		return
	}
	for _, meant := range connectivesMeant[n.Text] {
		odds := meant.odds
		if n.Text == `/\` {
			// What is fixed, beside what is not, is mostly meant as its condition.
			isCondition := !n.Args[0].HasVariables() && n.Last().HasVariables() && !n.Args[0].Is(source.Call, "assert", "trace")
			odds *= oddsOfAlternatives(n) * when(isCondition && meant.to == "->", 20)
		}
		p.respell(n, meant.to, meant.moves, odds)
	}
}

// oddsOfAlternatives says how much a conjunction looks as if it were meant to be something else. Most conjunctions only
// list the rules of a model.
func oddsOfAlternatives(n *source.Node) float64 {
	run := n
	for run.Parent.Is(source.Binary, `/\`) {
		run = run.Parent
	}
	operands, before := run.Operands(`/\`), n.Args[0]
	if before.Is(source.Binary, `/\`) {
		before = before.Last()
	}
	isRule := func(n *source.Node) bool {
		return n.Bare().Is(source.Loop, "forall") || n.Bare().Level() == source.Implication || n.Bare().Level() == source.Equivalence
	}
	odds := when(isRule(before) || isRule(n.Last()), 0.1) * when(shareVariables(before, n.Last()), 2) *
		when(areMirrored(before, n.Last()), 5)
	switch outer := run.Parent; {
	case outer.Is(source.Binary, `\/`):
		// Among alternatives that are each in brackets, or each one comparison, this one stands out.
		for outer.Parent.Is(source.Binary, `\/`) {
			outer = outer.Parent
		}
		isBareConjunction := func(other *source.Node) bool { return other != run && other.Is(source.Binary, `/\`) }
		return odds * when(!slices.ContainsFunc(outer.Operands(`\/`), isBareConjunction), 6)
	case len(operands) > 2:
		return odds * when(operands[0].Kind == source.Brackets, 4) * 0.4 / float64(len(operands))
	case outer.Kind == source.Brackets && outer.Parent.Is(source.Binary, `/\`):
		return odds * 5 // the brackets serve no purpose
	}
	isBracketedConjunction := func(n *source.Node) bool { return n.Bare().Is(source.Binary, `/\`) }
	return odds * when(isBracketedConjunction(before) && isBracketedConjunction(n.Last()), 5)
}

// areMirrored reports whether two nodes have the same characters in another order, as the two ways to order two tasks do.
func areMirrored(a, b *source.Node) bool {
	return slices.Equal(slices.Sorted(slices.Values([]byte(a.Compact()))), slices.Sorted(slices.Values([]byte(b.Compact()))))
}

func shareVariables(a, b *source.Node) bool {
	for n := range a.All() {
		if n.Kind == source.Name && n.HasVariables() && b.Mentions(n.Symbol) {
			return true
		}
	}
	return false
}

func (p *proposer) negations(n *source.Node) {
	const extra, missing, wrongValue = 0.4, 0.12, 0.3
	isAtom := n.Kind == source.Name || n.Kind == source.Index || n.Kind == source.Call || n.Is(source.Loop, "exists")
	switch {
	case n.Is(source.Unary, "not"):
		p.replace(n, n.Args[0].String(), across, extra)
	case n.Is(source.Literal, "true"):
		p.replace(n, "false", down, wrongValue)
	case n.Is(source.Literal, "false"):
		p.replace(n, "true", up, wrongValue)
	case n.Parent.Is(source.Unary, "not") || n.Parent.Is(source.Brackets) && n.Parent.Parent.Is(source.Unary, "not"):
	case isAtom && source.ShapeOf(n).Like(source.Shape{Base: source.Bool}) && !n.Is(source.Call, "forall"):
		p.replace(n, "not "+n.String(), across, missing*when(n.Kind == source.Call, 0.3)*oddsOfNegatedSibling(n))
	case n.Kind == source.Brackets && source.ShapeOf(n).Base == source.Bool:
		p.replace(n, "not "+n.String(), across, missing*when(!n.Bare().Is(source.Binary, `/\`), 0.3)*oddsOfNegatedSibling(n))
	}
}

// oddsOfNegatedSibling favours a negation where another operand of the same form has one.
func oddsOfNegatedSibling(n *source.Node) float64 {
	run := n
	for run.Parent.Is(source.Binary, n.Parent.Text) {
		run = run.Parent
	}
	return when(run != n && slices.ContainsFunc(run.Operands(n.Parent.Text), func(other *source.Node) bool {
		return other.Is(source.Unary, "not") && formOf(other.Args[0].String()) == formOf(n.String())
	}), 15)
}

// precedence proposes the brackets that an author may have taken for granted.
func (p *proposer) precedence(n *source.Node) {
	if n.Kind != source.Binary {
		return
	}
	isTighter := func(operand *source.Node) bool {
		return n.Level() < operand.Level() && operand.Level() <= source.Conjunction ||
			n.Level() == source.Addition && operand.Level() == source.Multiplication
	}
	bracket := func(first, last *source.Node, odds float64) {
		p.splice(n, first.Start, last.End, "("+n.File.Text[first.Start:last.End]+")", across, odds)
	}
	left, right, odds := n.Args[0], n.Args[1], when(n.Level() == source.Addition, 0.3)*0.25
	first := right
	for isTighter(right) && first.Level() == right.Level() {
		first = first.Args[0]
	}
	switch {
	case isTighter(left) && isTighter(right):
		bracket(left.Last(), first, odds*when(n.Level() == source.Addition, 0.1))
		bracket(left.Last(), right, odds/4)
		bracket(left, first, odds/4)
	case isTighter(left):
		bracket(left.Last(), right, odds)
	case isTighter(right):
		bracket(left, first, odds)
	case n.Level() == source.Addition && left.Is(source.Binary, "-"),
		n.Text == "*" && left.Is(source.Binary, "div", "mod"):
		bracket(left.Last(), right, odds)
	case n.Level() == source.Implication && left.Level() == source.Implication && left.Last().Is(source.Binary, `/\`):
		// a -> b /\ c -> d, for two implications.
		middle := left.Last()
		text := "(" + n.File.Text[n.Start:middle.Args[0].End] + ")" + n.File.Text[middle.Args[0].End:middle.Last().Start] +
			"(" + n.File.Text[middle.Last().Start:n.End] + ")"
		p.replace(n, text, across, 4*odds)
	}
}

// filters proposes the where that keeps a loop over pairs from pairing something with itself.
func (p *proposer) filters(n *source.Node) {
	if n.Kind != source.Loop && n.Kind != source.Comprehension || len(n.Args) < 2 || !mayHaveAnyLength(n) {
		return
	}
	var variables []*source.Symbol
	for _, generator := range n.Args[:len(n.Args)-1] {
		variables = append(variables, generator.Declared...)
	}
	last, joint := n.Args[len(n.Args)-2], " where "
	if len(last.Args) > 1 {
		if joint = ` /\ `; last.Last().Level() != source.NoOperator && last.Last().Level() < source.Conjunction {
			return
		}
	}
	for _, second := range variables {
		for _, first := range n.Last().Locals() {
			isFiltered := len(last.Args) > 1 && last.Last().Mentions(first) && last.Last().Mentions(second)
			if !isFiltered && arePaired(first, second, n.Last()) {
				p.filter(n, last, joint, first, second)
			}
		}
	}
}

func (p *proposer) filter(loop, generator *source.Node, joint string, first, second *source.Symbol) {
	odds := 0.02 * when(indexAlike(first, second), 20)
	for _, relation := range []string{" < ", " != "} {
		p.splice(loop, generator.Start, generator.End, generator.String()+joint+first.Name+relation+second.Name, across, odds)
	}
}

// arePaired reports whether two loop variables, declared in this order, run over the same set in a body.
func arePaired(first, second *source.Symbol, body *source.Node) bool {
	if first.Role != source.LoopVariable || first.Domain == nil || second.Domain == nil {
		return false
	}
	shared := first.Declaration.Declared
	isBefore := first.Declaration.Start < second.Declaration.Start || slices.Index(shared, first) < slices.Index(shared, second)
	return isBefore && first.Domain.Compact() == second.Domain.Compact() && body.Mentions(first) && body.Mentions(second)
}

// indexAlike reports whether two symbols are each used as the same index of one array.
func indexAlike(first, second *source.Symbol) bool {
	return slices.ContainsFunc(first.Uses, func(a *source.Node) bool {
		return a.Parent.Kind == source.Index && slices.ContainsFunc(second.Uses, func(b *source.Node) bool {
			return b.Parent.Kind == source.Index && baseOf(a.Parent) == baseOf(b.Parent) && a.Place() == b.Place()
		})
	})
}

// pairsUp reports whether a range that starts at a loop variable makes pairs with it, as in x[i] != x[j] for j in i..n.
func pairsUp(span *source.Node) bool {
	return span.Parent.Kind == source.Generator && indexAlike(span.Args[0].Symbol, span.Parent.Declared[0])
}
