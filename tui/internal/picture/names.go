package picture

import (
	"slices"
	"strconv"
	"strings"

	"fdtui/model"
	"fdtui/tui/internal/phrase"
)

// namer finds the author's words for the things in a picture.
type namer struct {
	model *model.Model
	// standsFor gives, for an introduced variable such as x + 1, the one variable of the author's behind it.
	standsFor map[model.Var]model.Var
	hues      map[string]int
}

func newNamer(m *model.Model) *namer {
	n := &namer{model: m, standsFor: map[model.Var]model.Var{}, hues: map[string]int{}}
	for id := range model.ConstraintID(m.NumConstraints()) {
		c := m.Constraint(id)
		if c.Kind != model.LinearEq || c.Reify != model.Always || len(c.Vars) != 2 {
			continue
		}
		for side, v := range c.Vars {
			if other := c.Vars[1-side]; m.IsIntroduced(v) && n.isNamed(other) {
				n.standsFor[v] = other
			}
		}
	}
	return n
}

func (n *namer) isNamed(v model.Var) bool { return !n.model.IsIntroduced(v) && !n.model.IsConstant(v) }

// named returns the variable to select for v.
func (n *namer) named(v model.Var) model.Var {
	if behind, ok := n.standsFor[v]; ok {
		return behind
	}
	return v
}

// labels tells variables apart in as few words as possible: of start[Desk,2] and start[Table,1], "Desk" and
// "Table" are enough. One without a name goes by its place.
func (n *namer) labels(vars []model.Var) []string {
	labels, indexes := make([]string, len(vars)), map[int][]string{}
	arrays := map[string]bool{}
	for i, v := range vars {
		labels[i] = "no." + strconv.Itoa(i+1)
		if n.isNamed(n.named(v)) {
			labels[i] = n.model.VarName(n.named(v))
			array, rest, _ := strings.Cut(labels[i], "[")
			indexes[i] = strings.Split(strings.TrimSuffix(rest, "]"), ",")
			arrays[array+strconv.Itoa(len(indexes[i]))] = true
		}
	}
	if len(arrays) != 1 {
		return labels
	}
	telling := tellingIndexes(indexes)
	for i, all := range indexes {
		var kept []string
		for _, dimension := range telling {
			kept = append(kept, all[dimension])
		}
		if label := strings.Join(kept, ","); label != "" {
			labels[i] = label
		}
	}
	return labels
}

// tellingIndexes returns the first dimension in which all elements differ, or else those in which any do.
func tellingIndexes(elements map[int][]string) (varying []int) {
	var seen []map[string]bool
	for _, indexes := range elements {
		for dimension, index := range indexes {
			if dimension == len(seen) {
				seen = append(seen, map[string]bool{})
			}
			seen[dimension][index] = true
		}
	}
	for dimension, indexes := range seen {
		if len(indexes) == len(elements) {
			return []int{dimension}
		}
		if len(indexes) > 1 {
			varying = append(varying, dimension)
		}
	}
	return varying
}

// hue gives one colour to the labels that begin alike, such as the tasks of a job.
func (n *namer) hue(label string) int {
	first, _, _ := strings.Cut(label, ",")
	if _, known := n.hues[first]; !known {
		n.hues[first] = len(n.hues)
	}
	return n.hues[first]
}

func (n *namer) source(call model.Call) string {
	return phrase.Book{Model: n.model}.SourceLabel(call.Origin.Source)
}

// call names a call by its loop indices, as "Saw" or "m=2", or else by its constraint.
func (n *namer) call(call model.Call) string {
	if call.Origin.Indices == "" {
		return n.source(call)
	}
	loops := strings.Split(phrase.Turn(call.Origin.Indices), ", ")
	for i, loop := range loops {
		_, value, _ := strings.Cut(loop, "=")
		if strings.Trim(strings.TrimPrefix(value, "no."), "-0123456789") != "" {
			loops[i] = value
		}
	}
	return strings.Join(loops, ",")
}

// calls names several calls, and adds the constraint where the indices alone would not tell them apart.
func (n *namer) calls(calls []model.Call) []string {
	names, count := make([]string, len(calls)), map[string]int{}
	for i, call := range calls {
		names[i] = n.call(call)
		count[names[i]]++
	}
	for i, call := range calls {
		if count[names[i]] > 1 && call.Origin.Indices != "" {
			names[i] = n.source(call) + " " + names[i]
		}
	}
	return names
}

// groups names each by the loop variables that all its pairs share, or else by the index that all its tasks share.
func (n *namer) groups(groups []group) []string {
	names, count := make([]string, len(groups)), map[string]int{}
	for i, g := range groups {
		origin := n.model.Origin(g.by[0])
		loops, indexes := strings.Split(origin.Indices, ", "), n.indexes(g.starts[0])
		for j, id := range g.by {
			own, ownIndexes := strings.Split(n.model.Origin(id).Indices, ", "), n.indexes(g.starts[j])
			loops = slices.DeleteFunc(loops, func(loop string) bool { return !slices.Contains(own, loop) })
			for dimension := range indexes {
				if dimension >= len(ownIndexes) || ownIndexes[dimension] != indexes[dimension] {
					indexes[dimension] = "_"
				}
			}
		}
		origin.Indices = strings.Join(loops, ", ")
		switch isShared := slices.ContainsFunc(indexes, func(index string) bool { return index != "_" }); {
		case len(groups) == 1:
			names[i] = n.source(model.Call{Origin: origin})
		case isShared && (len(loops) != 1 || origin.Indices == ""):
			names[i] = "[" + strings.Join(indexes, ",") + "]"
		case len(g.starts) > 2 && origin.Indices != "":
			names[i] = n.call(model.Call{Origin: origin})
		}
		count[names[i]]++
	}
	for i, name := range names {
		if name == "" || count[name] > 1 {
			names[i] = "resource " + strconv.Itoa(i+1)
		}
	}
	return names
}

func (n *namer) indexes(v model.Var) []string {
	if _, rest, isElement := strings.Cut(n.model.VarName(n.named(v)), "["); isElement {
		return strings.Split(strings.TrimSuffix(rest, "]"), ",")
	}
	return nil
}
