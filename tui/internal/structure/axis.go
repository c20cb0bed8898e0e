package structure

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fdtui/model"
)

// axis is a way to slice some variables that the author has a word for: an index of an array, or a loop.
type axis struct {
	each   string // what follows "one for each"
	vars   []model.Var
	slices []int32 // for each of vars, its slice, counted from 0
}

// count returns how many slices have a variable.
func (a axis) count() int { return len(slices.Compact(slices.Sorted(slices.Values(a.slices)))) }

// mostAxes bounds the work for a model with very many arrays. The largest come first.
const mostAxes = 48

func (s *Survey) addArrayAxes(isOpen []bool) {
	var places []int
	for place, d := range s.model.Declarations() {
		if len(d.Vars) > 1 {
			places = append(places, place)
		}
	}
	size := func(place int) int { return len(s.model.Declarations()[place].Vars) }
	slices.SortStableFunc(places, func(a, b int) int { return size(b) - size(a) })
	written := indexSets(s.model)
	for _, place := range places {
		d := s.model.Declarations()[place]
		stride := len(d.Vars)
		for dim, indexes := range d.Dims {
			stride /= indexes.Len()
			a := axis{each: dimensionName(d, dim, written[d.Name])}
			for offset, v := range d.Vars {
				if isOpen[v] && s.homes[v] == int32(place) {
					a.vars, a.slices = append(a.vars, v), append(a.slices, int32(offset/stride%indexes.Len()))
				}
			}
			if len(a.vars) > 1 && indexes.Len() > 1 && len(s.axes) < mostAxes {
				s.axes = append(s.axes, a)
			}
		}
	}
}

// addLoopAxis adds the outermost loop of a family, if no variable is in two of its turns. The forest has the
// family's links alone.
func (s *Survey) addLoopAxis(family *Family, joined forest, isOn, isOpen []bool) {
	m := s.model
	loop, turns, turnOf := "", map[string]int32{}, map[model.Var]int32{}
	for _, id := range family.constraints {
		c := m.Constraint(id)
		open := slices.IndexFunc(c.Vars, func(v model.Var) bool { return isOpen[v] })
		if open < 0 || c.Defines || m.SourceOf(id) != family.Sources[0] {
			continue
		}
		turn, _, _ := strings.Cut(m.Origin(id).Indices, ", ")
		name, _, _ := strings.Cut(turn, "=")
		if _, known := turns[turn]; !known {
			turns[turn] = int32(len(turns))
		}
		root := joined.root(c.Vars[open])
		if earlier, known := turnOf[root]; known && earlier != turns[turn] || name == "" || loop != "" && name != loop {
			return
		}
		loop, turnOf[root] = name, turns[turn]
	}
	if len(turns) < 2 || len(s.axes) >= 2*mostAxes {
		return
	}
	a := axis{each: loopName(loop, m.Text(m.Source(family.Sources[0]).Position))}
	for _, v := range s.named {
		if turn, known := turnOf[joined.root(v)]; known && isOn[v] {
			a.vars, a.slices = append(a.vars, v), append(a.slices, turn)
		}
	}
	s.axes = append(s.axes, a)
}

// A model keeps the members of an index set but not its name, so that is read from the text.
var (
	arrayDeclaration = regexp.MustCompile(`\barray\s*\[([^\[\];]*)\]\s*of\s+var\b[^:;]*:\s*(\w+)`)
	setName          = regexp.MustCompile(`^(?:[01]\s*\.\.\s*)?([A-Za-z]\w*)(?:\s*-\s*1)?$`)
	countPrefix      = regexp.MustCompile(`^(?:(?i:n|nb|no|nr|num|number)_(?i:of_)?|(?:n|nb|num)([A-Z]))`)
)

// indexSets returns the index sets of each array of variables, as they are written.
func indexSets(m *model.Model) map[string][]string {
	sets := map[string][]string{}
	for _, file := range m.Files() {
		if slices.Contains([]string{".dzn", ".json", ".fzn"}, filepath.Ext(file)) {
			continue
		}
		text := m.Text(model.Position{File: file, Line: 1, EndLine: len(m.Lines(file)) + 1})
		for _, match := range arrayDeclaration.FindAllStringSubmatch(text, -1) {
			if _, known := sets[match[2]]; !known {
				sets[match[2]] = strings.Split(match[1], ",")
			}
		}
	}
	return sets
}

func dimensionName(d model.Declaration, dim int, written []string) string {
	nouns := make([]string, len(d.Dims))
	for i := range min(len(nouns), len(written)) {
		nouns[i] = nounFor(written[i])
	}
	noun := nouns[dim]
	nouns[dim] = ""
	switch {
	case noun != "" && !slices.Contains(nouns, noun):
		return noun
	case len(d.Dims) == 1:
		return "index of " + d.Name
	case len(d.Dims) == 2:
		return []string{"row", "column"}[dim] + " of " + d.Name
	}
	return "index " + strconv.Itoa(dim+1) + " of " + d.Name
}

func loopName(loop, source string) string {
	const othersAndSet = `\s*(?:,\s*\w+\s*)*\sin\s+([\w. -]+?)\s*(?:[,)\]]|where\b)`
	generator := regexp.MustCompile(`\b` + regexp.QuoteMeta(strings.ToValidUTF8(loop, "")) + othersAndSet)
	if match := generator.FindStringSubmatch(source); match != nil && nounFor(match[1]) != "" {
		return nounFor(match[1])
	}
	return loop
}

// shortestNoun keeps names such as n and N1 from being taken for words.
const shortestNoun = 3

// nounFor turns "Nurse", "NURSES" or "1..n_nurses" into "nurse". It returns nothing for a set without a word.
func nounFor(set string) string {
	match := setName.FindStringSubmatch(strings.TrimSpace(set))
	if match == nil {
		return ""
	}
	noun := strings.ToLower(countPrefix.ReplaceAllString(match[1], "$1"))
	endsIn := func(endings ...string) bool {
		return slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(noun, ending) })
	}
	switch {
	case len(noun) < shortestNoun || noun == "int":
		return ""
	case len(noun) == shortestNoun || endsIn("ss", "us", "is", "ices"):
		return noun
	case endsIn("ies"):
		return strings.TrimSuffix(noun, "ies") + "y"
	case endsIn("sses", "xes", "ches", "shes"):
		return strings.TrimSuffix(noun, "es")
	}
	return strings.TrimSuffix(noun, "s")
}
