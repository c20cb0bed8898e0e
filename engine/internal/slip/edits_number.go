package slip

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fdtui/engine/internal/slip/source"
)

var operatorsMeant = map[string][]respelling{
	"+":         {{"-", across, 0.5}, {"*", across, 0.04}},
	"-":         {{"+", across, 0.7}},
	"*":         {{"+", across, 0.1}, {"div", across, 0.03}},
	"div":       {{"mod", across, 0.3}, {"*", across, 0.1}},
	"mod":       {{"div", across, 0.3}},
	"union":     {{"intersect", down, 0.3}},
	"intersect": {{"union", up, 0.3}},
	"subset":    {{"superset", across, 0.4}},
	"superset":  {{"subset", across, 0.4}},
}

func (p *proposer) arithmetic(n *source.Node) {
	if n.Is(source.Unary, "-") {
		p.replace(n, n.Args[0].String(), across, 0.2)
	}
	if n.Is(source.Call, "abs") && len(n.Args) == 1 {
		p.replace(n, "("+n.Args[0].String()+")", down, 0.03)
	}
	if n.Kind != source.Binary {
		return
	}
	for _, meant := range operatorsMeant[n.Text] {
		odds := meant.odds
		if meant.to == "*" && n.Text == "+" {
			// A number is written before what it multiplies, and after what it is added to.
			factor := n.Args[0]
			if factor.Level() == source.Addition {
				factor = factor.Last()
			}
			odds *= when(factor.Kind == source.Number && factor.Text != "1" && n.Last().HasVariables(), 25)
		} else if n.Level() == source.Addition {
			odds *= oddsOfSign(n) * when(n.Parent.Level() == source.Range, 0.3)
			if offset, isKnown := (source.Bindings{}).Value(n.Last()); isKnown {
				odds *= oddsOfMoving(n, offset*map[string]int64{"+": -2, "-": 2}[n.Text])
			}
		}
		p.respell(n, meant.to, meant.moves, odds)
	}
	if left := n.Args[0]; n.Is(source.Binary, "-", "div", "mod") && left.Kind != source.Binary && !n.Last().Is(source.Number) {
		p.swap(n, left, n.Last(), 0.15*when(n.Text != "-", 0.3))
	}
	if n.Text == "-" && n.HasVariables() && n.Last().HasVariables() {
		if n.Parent.Kind == source.Brackets {
			p.replace(n.Parent, "abs"+n.Parent.String(), up, 0.3)
		} else if n.Parent.Level() == source.Comparison {
			p.replace(n, "abs("+n.String()+")", up, 0.2)
		}
	}
}

// oddsOfSign says how far a sign is from the others of its sum.
func oddsOfSign(n *source.Node) float64 {
	sum := n
	for sum.Parent.Level() == source.Addition {
		sum = sum.Parent
	}
	if comparison := sum.Parent; comparison.Is(source.Binary, "<", "<=", ">", ">=") && endsBefore(sidesOf(comparison)) {
		return 0.2
	}
	same, other := 0.0, 0.0
	for ; sum.Level() == source.Addition; sum = sum.Args[0] {
		if sum.Text != n.Text {
			other++
		} else if sum != n {
			same++
		}
	}
	return (1 + other) / (1 + 2*same)
}

// offsets proposes one more or one less, where people count wrong: in an index, at the end of a range, and in a limit.
func (p *proposer) offsets(n *source.Node) {
	if n.Level() == source.Addition && n.Last().Is(source.Number, "1", "2") {
		moves := map[string]direction{"+": down, "-": up}[n.Text]
		odds := 0.5 * when(n.Last().Text != "1", 0.1) * when(n.Parent.Level() != source.Range, 0.4)
		p.replace(n, n.Args[0].String(), moves, odds*oddsOfMoving(n, int64(moves)))
		return
	}
	if n.Parent == nil || n.Kind == source.Number || n.Kind == source.Let || !source.ShapeOf(n).IsNumber() {
		return
	}
	var more, less float64
	switch parent := n.Parent; {
	case parent.Level() == source.Range && n == parent.Last():
		more, less = 0.15, 0.6*when(isIndexSet(parent), 0.1)
	case parent.Level() == source.Range:
		more, less = when(areLoopVariables(n), 3)*when(areLoopVariables(n) && pairsUp(parent), 2)*0.3, 0.05
	case parent.Kind == source.Index:
		more, less = 0.03, 0.03
	case parent.Level() == source.Comparison && n == parent.Last():
		more, less = 0.03, 0.03
	case parent.Kind == source.Declaration && n.Kind == source.Binary && n == parent.Declared[0].Value:
		more, less = 0.1, 0.1
	case parent.Kind == source.Call && !n.HasVariables() && parent.HasVariables():
		more, less = 0.03, 0.03
	}
	p.replace(n, p.plus(n, "+"), up, more*oddsOfMoving(n, 1))
	p.replace(n, p.plus(n, "-"), down, less*oddsOfMoving(n, -1))
}

func (p *proposer) plus(n *source.Node, sign string) string {
	return n.String() + p.spacing + sign + p.spacing + "1"
}

// isIndexSet reports whether a range gives the indexes of an array, which its value then has to fit.
func isIndexSet(n *source.Node) bool {
	return isReshaping(n.Parent) || n.Parent.Kind == source.Declaration && slices.Contains(n.Parent.Declared[0].IndexSets, n)
}

// ranges proposes counting from 1 for counting from 0, and the reverse.
func (p *proposer) ranges(n *source.Node) {
	if !n.Is(source.Binary, "..") || !n.Args[0].Is(source.Number, "0", "1") || isIndexSet(n) {
		return
	}
	first, last, dots := n.Args[0].Text, n.Last(), n.File.Text[n.Args[0].End:n.Last().Start]
	value, err := strconv.Atoi(last.String())
	switch {
	case first == "0" && err == nil:
		p.replace(n, "1"+dots+strconv.Itoa(value+1), across, 0.2)
	case first == "0" && last.Is(source.Binary, "-") && last.Last().Is(source.Number, "1"):
		p.replace(n, "1"+dots+last.Args[0].String(), across, 0.3)
	case first == "1" && err == nil:
		p.replace(n, "0"+dots+strconv.Itoa(value-1), across, 0.08)
	case first == "1":
		p.replace(n, "0"+dots+p.plus(last, "-"), across, 0.08)
	}
}

// types proposes no bounds for a let name or a result that has a value, and so needs none.
func (p *proposer) types(n *source.Node) {
	if n.Kind != source.Declaration {
		return
	}
	if s := n.Declared[0]; s.Role != source.Global && s.IsVar && s.Base == source.Int && s.Value != nil && s.Domain != nil {
		p.replace(s.Domain, "int", up, 0.4)
	}
}

// longestNumber keeps a number with one more digit within 64 bits.
const longestNumber = 15

// numbers proposes what a hand may have missed: a digit too many or too few, two digits swapped, or a wrong one.
func (p *proposer) numbers(n *source.Node) {
	if n.Kind != source.Number || len(n.Text) > longestNumber {
		return
	}
	digits := n.Text
	value, _ := strconv.ParseInt(digits, 10, 64)
	neighbours := neighboursOf(n)
	offer := func(text string, odds float64) {
		other, err := strconv.ParseInt(text, 10, 64)
		if err != nil || other < 0 || other == value || text != strconv.FormatInt(other, 10) {
			return
		}
		odds *= neighbours.fit(other) / neighbours.fit(value) * p.oddsOfComment(text) / p.oddsOfComment(digits)
		if n.Parent.Level() == source.Addition && n == n.Parent.Last() {
			odds *= oddsOfMoving(n.Parent, (other-value)*map[string]int64{"+": 1, "-": -1}[n.Parent.Text])
		} else {
			odds *= oddsOfMoving(n, other-value)
		}
		// What a range starts at, and what is added to an index, is a matter of counting and not of typing.
		isCounted := value < 10 && (n.Parent.Level() == source.Range && n == n.Parent.Args[0] || n.Parent.Level() == source.Addition)
		if odds *= when(isCounted && max(other-value, value-other) > 2, 0.05); other > value {
			p.replace(n, text, up, odds)
		} else {
			p.replace(n, text, down, odds)
		}
	}
	near := oddsOfMiscounting(n) * when(len(neighbours) > 0, 0.3)
	isStart := n.Parent.Level() == source.Range && n == n.Parent.Args[0]
	for step, odds := range []float64{near, near / 10} {
		for _, other := range []int64{value + int64(step+1), value - int64(step+1)} {
			offer(strconv.FormatInt(other, 10), odds*when(isStart && other > 2, 0.2))
		}
	}
	offer(digits+"0", 0.06*when(len(neighbours) > 0, 0.3))
	for i := range digits {
		isStutter := digits[i] == '0' || i > 0 && digits[i] == digits[i-1]
		offer(digits[:i]+digits[i+1:], 0.1*when(isStutter, 5)*when(len(neighbours) > 0, 0.3))
		if i > 0 {
			offer(digits[:i-1]+digits[i:i+1]+digits[i-1:i]+digits[i+1:], 0.4*when(len(neighbours) > 0, 0.3))
		}
		for _, digit := range "0123456789" {
			wrong := digits[:i] + string(digit) + digits[i+1:]
			offer(wrong, 0.02/float64(len(digits))*when(len(neighbours) > 0, 0.3))
		}
	}
}

var decimal = regexp.MustCompile(`^(\d+)\.(\d+)$`)

// decimals proposes the point of a decimal one place to either side.
func (p *proposer) decimals(n *source.Node) {
	match := decimal.FindStringSubmatch(n.Text)
	if n.Kind != source.Literal || match == nil {
		return
	}
	written := func(whole, fraction string) string {
		return cmp.Or(strings.TrimLeft(whole, "0"), "0") + "." + cmp.Or(strings.TrimRight(fraction, "0"), "0")
	}
	whole, fraction := match[1], match[2]
	p.replace(n, written(whole+fraction[:1], fraction[1:]), up, 0.3)
	p.replace(n, written(whole[:len(whole)-1], whole[len(whole)-1:]+fraction), down, 0.3)
}

// oddsOfMiscounting says how likely it is that a number is one off.
func oddsOfMiscounting(n *source.Node) float64 {
	switch parent := n.Parent; {
	case parent.Level() == source.Range && isIndexSet(parent):
		return 0.05
	case parent.Level() == source.Range:
		return 0.5 * when(parent.Args[0].Text == parent.Last().Text, 20)
	case parent.Level() == source.Addition && parent.Parent.Level() == source.Range:
		return 0.5
	case parent.Parent == nil:
		return 0.1
	case parent.Kind == source.Index || parent.Level() == source.Multiplication:
		return 0.07
	}
	return 0.15
}

var numberInText = regexp.MustCompile(`\d+`)

func commentedNumbers(program *source.Program) map[string]bool {
	numbers := map[string]bool{}
	for _, file := range program.Files {
		for _, comment := range file.Comments {
			if !strings.Contains(comment.Text, "://") {
				for _, number := range numberInText.FindAllString(comment.Text, -1) {
					numbers[number] = true
				}
			}
		}
	}
	return numbers
}

// oddsOfComment grows with the length of a number in a comment, since a short one is there by chance.
func (p *proposer) oddsOfComment(number string) float64 {
	return when(p.commented[number], math.Pow(3, float64(min(len(number), 3)-1)))
}

// sample holds the numbers that stand beside one in a list.
type sample []int64

// mostNeighbours are looked at on each side.
const mostNeighbours = 30

func neighboursOf(n *source.Node) (neighbours sample) {
	if n.Parent.Kind != source.List || len(n.Parent.Args) < 4 {
		return nil
	}
	place := n.Place()
	for _, other := range n.Parent.Args[max(0, place-mostNeighbours):min(len(n.Parent.Args), place+mostNeighbours)] {
		if value, err := strconv.ParseInt(other.Text, 10, 64); err == nil && other != n {
			neighbours = append(neighbours, value)
		}
	}
	return neighbours
}

// fit is 1 for a value within or near the sample's range, and falls with the distance from it.
func (s sample) fit(value int64) float64 {
	if len(s) == 0 {
		return 1
	}
	least, most := slices.Min(s), slices.Max(s)
	const slack = 0.5 // of the range, since some value has to be the greatest
	beyond := max(0, float64(max(least-value, value-most))/float64(most-least+1)-slack)
	return max(0.01, 1/(1+10*beyond))
}
