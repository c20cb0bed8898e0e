package structure

import (
	"fmt"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/tui/internal/phrase"
)

// partition is the author's variables by the independent parts that they lie in. A variable that is tied to
// no other is loose, and is not counted as a part.
type partition struct {
	*Survey
	forest
	sizes          []int32 // for each root, the author's variables under it
	parts, loose   int
	largest, total int // the variables of the largest part, and of all parts
}

func (s *Survey) partitionOf(f forest) *partition {
	p := &partition{Survey: s, forest: f, sizes: make([]int32, len(f))}
	for _, v := range s.named {
		p.sizes[f.root(v)]++
	}
	for _, size := range p.sizes {
		switch {
		case size == 1:
			p.loose++
		case size > 1:
			p.parts, p.largest, p.total = p.parts+1, max(p.largest, int(size)), p.total+int(size)
		}
	}
	return p
}

func (p *partition) isLoose(v model.Var) bool { return p.sizes[p.root(v)] == 1 }

// describe writes what there is, as in "30 parts, one for each nurse".
func (p *partition) describe() string {
	switch {
	case len(p.named) == 0:
		return "no variable is left"
	case p.parts == 0:
		return "every variable on its own"
	case p.parts == 1:
		return "one part"
	}
	if along, _ := p.alongAnAxis(); along != "" {
		return along
	}
	parts := phrase.Count(int64(p.parts), "part")
	if arrays, found := p.byArrays(); found {
		return parts + ": " + arrays
	}
	return parts + ", the largest " + phrase.Percent(int64(p.largest), int64(p.total))
}

// since writes how the partition differs from a coarser one, or nothing.
func (p *partition) since(before *partition) string {
	var changes []string
	if p.parts > before.parts || p.parts == 0 && before.parts > 0 {
		changes = append(changes, p.describe())
	}
	if p.loose > before.loose && p.parts > 0 {
		changes = append(changes, "frees "+p.freedSince(before))
	}
	return strings.Join(changes, "; ")
}

// mostNamed is how many arrays a description names.
const mostNamed = 3

func (p *partition) freedSince(before *partition) string {
	freed, last := map[int32]int{}, map[int32]model.Var{}
	for _, v := range p.named {
		if p.isLoose(v) && !before.isLoose(v) {
			freed[p.homes[v]]++
			last[p.homes[v]] = v
		}
	}
	if len(freed) > mostNamed {
		return phrase.Count(int64(p.loose-before.loose), "variable")
	}
	var names []string
	for _, array := range p.Arrays {
		switch count := freed[array.home]; count {
		case 0:
		case 1:
			names = append(names, p.model.VarName(last[array.home]))
		case array.Size:
			names = append(names, array.Name)
		default:
			names = append(names, phrase.Grouped(int64(count))+" of "+array.Name)
		}
	}
	return strings.Join(names, ", ")
}

// alongAnAxis describes the parts by the axis that accounts for most of the variables, of those that no part
// reaches across. It is exact if each slice has one part. The description is empty if there is no such axis.
func (p *partition) alongAnAxis() (description string, isExact bool) {
	best := p.total / 2
	for _, a := range p.axes {
		parts, used, variables := p.along(a)
		exact, relation := parts == used && used == a.count(), ", each within one "
		// Of two that account for the same, the exact one says more.
		if exact {
			variables, relation = variables+1, ", one for each "
		}
		if used < 2 || variables <= best {
			continue
		}
		best, description, isExact = variables, phrase.Count(int64(parts), "part")+relation+a.each, exact
		if parts < p.parts {
			description += ", and " + phrase.Grouped(int64(p.parts-parts)) + " more"
		}
	}
	return description, isExact
}

// along counts the parts on an axis, the slices that they lie in, and their variables. All are 0 if some part
// reaches across two slices.
func (p *partition) along(a axis) (parts, slices, variables int) {
	sliceOf, used := map[model.Var]int32{}, map[int32]bool{}
	for i, v := range a.vars {
		root := p.root(v)
		slice, known := sliceOf[root]
		switch {
		case p.sizes[root] == 1:
		case !known:
			sliceOf[root], used[a.slices[i]] = a.slices[i], true
			variables += int(p.sizes[root])
		case slice != a.slices[i]:
			return 0, 0, 0
		}
	}
	return len(sliceOf), len(used), variables
}

// byArrays writes a few parts as "x, y | z", if no array is in two of them.
func (p *partition) byArrays() (string, bool) {
	rootOf := map[int32]model.Var{}
	for _, v := range p.named {
		if p.isLoose(v) {
			continue
		}
		if root, known := rootOf[p.homes[v]]; known && root != p.root(v) || p.parts > mostNamed {
			return "", false
		}
		rootOf[p.homes[v]] = p.root(v)
	}
	var roots []model.Var
	names := map[model.Var][]string{}
	for _, array := range p.Arrays {
		if root, inPart := rootOf[array.home]; inPart {
			if !slices.Contains(roots, root) {
				roots = append(roots, root)
			}
			names[root] = append(names[root], array.Name)
		}
	}
	parts := make([]string, len(roots))
	for i, root := range roots {
		parts[i] = strings.Join(names[root][:min(len(names[root]), mostNamed)], ", ")
		if more := len(names[root]) - mostNamed; more > 0 {
			parts[i] += fmt.Sprintf(" +%d", more)
		}
	}
	return strings.Join(parts, " | "), true
}
