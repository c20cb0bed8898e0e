package outline

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Comparison is an expression such as `a + 1 <= b`.
type Comparison struct {
	Left, Operator, Right []Token
	Relation              string
}

// Comparisons lists those in an expression, at any depth, whose sides can be told without parsing them.
func Comparisons(tokens []Token) (found []Comparison) {
	for start := 0; start < len(tokens); start++ {
		end, relation := start, ""
		for end < len(tokens) && isRelationPart(tokens[end]) && (end == start || tokens[end-1].End() == tokens[end].Offset) {
			end, relation = end+1, relation+tokens[end].Text
		}
		if slices.Contains([]string{"<", "<=", ">", ">=", "=", "==", "!="}, relation) {
			left, right := side(tokens, start, -1), side(tokens, end-1, 1)
			// Such an operator is the end of <-> or part of a range such as 0..<n.
			if len(left) > 0 && len(right) > 0 && left[len(left)-1].Text != "." && right[0].Text != "." {
				found = append(found, Comparison{left, tokens[start:end], right, relation})
			}
		}
		start = max(start, end-1)
	}
	return found
}

func isRelationPart(t Token) bool { return len(t.Text) == 1 && strings.ContainsAny(t.Text, "<>=!~") }

var (
	// separators end a side wherever they stand.
	separators = []string{`/\`, `\/`, "->", "<-", "xor", ",", ";", "|", "where", "then", "else", "elseif", "constraint"}
	// unclear words may or may not belong to a side.
	unclear = []string{"if", "endif", "let", "in", "case", "endcase", "of", ":", "::"}
)

// side returns the operand that lies in a direction from an operator's token, or nothing if its end is unclear.
func side(tokens []Token, operator, direction int) []Token {
	depth, at := tokens[operator].Depth, operator+direction
	for ; at >= 0 && at < len(tokens) && tokens[at].Depth >= depth; at += direction {
		t := tokens[at]
		if t.Depth > depth {
			continue
		}
		if endsSide(tokens, at, direction) {
			break
		}
		if slices.Contains(unclear, t.Text) || isRelationPart(t) || t.Text[0] >= utf8.RuneSelf {
			return nil
		}
	}
	if direction < 0 {
		return tokens[at+1 : operator]
	}
	return tokens[operator+1 : at]
}

func endsSide(tokens []Token, at, direction int) bool {
	text, previous := tokens[at].Text, ""
	if at > 0 {
		previous = tokens[at-1].Text
	}
	if direction > 0 {
		return text == "endif" || slices.Contains(separators, text)
	}
	return text == "if" || text == ">" && previous == "<-" || text == "in" && previous == "}" || slices.Contains(separators, text)
}
