package flat

import (
	"slices"
	"strconv"
	"strings"

	"fdtui/model"
)

// Trail is what an mzn_path says about the author's part in a variable or a constraint.
type Trail struct {
	Outer    model.Position   // the outermost expression
	Inner    model.Position   // the innermost expression in the file of Outer
	Within   []model.Position // all the expressions in the author's files, from the outermost inwards
	Variable string           // the name, if Outer is the declaration of one
	Loops    []Binding        // from the outermost inwards

	whats []string // what each of Within is
	// affirmed counts the frames of Within up to and with the first that negates what lies in it. It is 0 if none does.
	affirmed int
}

const negation = "un|'not'"

// Binding is the value of a loop variable.
type Binding struct {
	Name, Value string
	At          model.Position
	Depth       int // its place in Trail.Within
}

// What says which kind of expression Within[depth] is, in the compiler's words, such as "vd" or "ca|forall".
func (t Trail) What(depth int) string { return t.whats[depth] }

// Indices writes the loop variables as "i=3, j=1".
func (t Trail) Indices() string {
	var text strings.Builder
	for i, loop := range t.Loops {
		if i > 0 {
			text.WriteString(", ")
		}
		text.WriteString(loop.Name + "=" + loop.Value)
	}
	return text.String()
}

// ParsePath reads an mzn_path as it stands in FlatZinc: the compiler's stack, as frames of the form
// "file|line|column|line|column|what;". Loops count if they are in the file of the first frame, or in one
// that isAuthors accepts, since those of the standard library mean nothing to the author.
func ParsePath(path string, isAuthors func(file string) bool) Trail {
	var trail Trail
	for frame := range strings.SplitSeq(path, ";") {
		at, what, ok := parseFrame(frame)
		if !ok {
			// The compiler negates the premise of an implication in a frame that has no place.
			if what == negation && trail.affirmed == 0 {
				trail.affirmed = len(trail.Within)
			}
			continue
		}
		if trail.Outer.Line == 0 {
			trail.Outer = at
			if name, ok := strings.CutPrefix(what, "id|"); ok {
				trail.Variable = name
			}
		}
		if at.File == trail.Outer.File {
			trail.Inner = at
		} else if !isAuthors(at.File) {
			continue
		}
		trail.Within, trail.whats = append(trail.Within, at), append(trail.whats, what)
		if what == negation && trail.affirmed == 0 {
			trail.affirmed = len(trail.Within)
		}
		if name, value, ok := strings.Cut(what, "="); ok && !strings.Contains(name, "|") {
			// A predicate that is unfolded late repeats part of the stack.
			loop := Binding{name, unquote(value), at, len(trail.Within) - 1}
			isSame := func(other Binding) bool { return other.At == at && other.Name == name && other.Value == loop.Value }
			if !slices.ContainsFunc(trail.Loops, isSame) {
				trail.Loops = append(trail.Loops, loop)
			}
		}
	}
	return trail
}

func parseFrame(frame string) (at model.Position, what string, ok bool) {
	file, what, _ := strings.Cut(frame, "|")
	var numbers [4]int
	for i := range numbers {
		var digits string
		digits, what, _ = strings.Cut(what, "|")
		number, err := strconv.ParseUint(digits, 10, 31)
		if err != nil {
			return at, "", false
		}
		numbers[i] = int(number)
	}
	at = model.Position{File: unquote(file), Line: numbers[0], Column: numbers[1], EndLine: numbers[2], EndColumn: numbers[3]}
	return at, what, file != "" && at.Line > 0
}
