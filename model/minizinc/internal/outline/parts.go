package outline

import "slices"

// Parts splits a constraint item into the expressions that each have to hold by themselves: its conjuncts, and in
// turn those in the body of a forall or a let. It enters only where isFixed says that the generators or the
// declarations depend on no variable, so that each part stands under no condition.
func (item *Item) Parts(isFixed func([]Token) bool) []Item {
	var parts []Item
	for _, conjunct := range item.Conjuncts() {
		head, body, isLoop := opening(conjunct.Tokens)
		conjunct.Loops = item.Loops
		if len(body) == 0 || !isFixed(head) {
			parts = append(parts, conjunct)
			continue
		}
		inner := Item{Tokens: body, Position: item.Position, Loops: slices.Clip(item.Loops)}
		for _, generator := range Split(head, ",") {
			if isLoop && len(generator) > 0 && generator[0].isName() {
				inner.Loops = append(inner.Loops, generator[0])
			}
		}
		parts = append(parts, inner.Parts(isFixed)...)
	}
	return parts
}

// opening takes apart an expression that is all one of `(body)`, `forall(head)(body)`, `forall([body | head])` and
// `let {head} in body`.
func opening(tokens []Token) (head, body []Token, isLoop bool) {
	switch first := tokens[0].Text; {
	case isBracketed(tokens, "(") && len(Split(Inside(tokens), ",")) == 1:
		return nil, Inside(tokens), false
	case len(tokens) < 4:
	case first == "let" && tokens[1].Text == "{":
		head = Inside(tokens[1:])
		if rest := tokens[min(len(head)+3, len(tokens)):]; len(rest) > 0 && rest[0].Text == "in" {
			return head, rest[1:], false
		}
	case first == "forall" && tokens[1].Text == "(":
		head = Inside(tokens[1:])
		rest := tokens[min(len(head)+3, len(tokens)):]
		if isBracketed(rest, "(") {
			return head, Inside(rest), true
		}
		if sides := Split(Inside(head), "|"); len(rest) == 0 && isBracketed(head, "[") && len(sides) == 2 {
			if isIndexed := len(Split(sides[0], ":")) > 1; !isIndexed {
				return sides[1], sides[0], true
			}
		}
	}
	return nil, nil, false
}

func isBracketed(tokens []Token, opener string) bool {
	return len(tokens) > 1 && tokens[0].Text == opener && len(Inside(tokens))+2 == len(tokens)
}
