package confirm

import (
	"encoding/binary"
	"hash/fnv"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/model"
)

// pairing matches the variables of two compilations of one model by the author's names.
type pairing struct {
	from    *model.Model
	pairs   []pair
	matches map[model.Var]model.Var // nil until it is needed
}

type pair struct {
	from, to model.Var
	presence model.Var // of an optional from, whose value means nothing while it is absent
	isOutput bool      // in the model of to
}

const always model.Var = -1

func (p pair) occurs(a assignment) bool { return p.presence == always || a.value(p.presence) == 1 }

func newPairing(from, to *model.Model) *pairing {
	byName, presencesOf := map[string]*model.Declaration{}, map[string]*model.Declaration{}
	for i, d := range from.Declarations() {
		// The compiler's own names mean something else in each compilation.
		if !strings.HasPrefix(d.Name, "X_INTRODUCED") {
			byName[d.Name] = &from.Declarations()[i]
		}
		if d.Optional {
			presencesOf[d.Name] = &from.Declarations()[i+1]
		}
	}
	p := &pairing{from: from}
	for _, target := range to.Declarations() {
		source, presences := byName[target.Name], presencesOf[target.Name]
		if source == nil {
			continue
		}
		for i, offset := range offsetsIn(source, &target) {
			if offset < 0 {
				continue
			}
			added := pair{source.Vars[offset], target.Vars[i], always, target.Output}
			if presences != nil {
				added.presence = presences.Vars[offset]
			}
			p.pairs = append(p.pairs, added)
		}
	}
	if from.Plan().Goal != model.Satisfy && to.Plan().Goal != model.Satisfy {
		p.pairs = append(p.pairs, pair{from.Plan().Objective, to.Plan().Objective, always, false})
	}
	return p
}

// offsetsIn returns where each element of target is in source, or -1. Their sizes differ only for a set, whose possible
// members one compilation may know better.
func offsetsIn(source, target *model.Declaration) []int {
	offsets := make([]int, len(target.Vars))
	if len(source.Vars) == len(target.Vars) {
		for i := range offsets {
			offsets[i] = i
		}
		return offsets
	}
	numbers := map[string]int{}
	for i := range source.Vars {
		numbers[source.ElementName(i)] = i + 1
	}
	for i := range offsets {
		offsets[i] = numbers[target.ElementName(i)] - 1
	}
	return offsets
}

// match returns what stands for a variable in the other compilation.
func (p *pairing) match(v model.Var) (model.Var, bool) {
	other, found := p.allMatches()[v]
	return other, found
}

func (p *pairing) allMatches() map[model.Var]model.Var {
	if p.matches == nil {
		p.matches = make(map[model.Var]model.Var, len(p.pairs))
		for _, each := range slices.Backward(p.pairs) {
			p.matches[each.from] = each.to
		}
	}
	return p.matches
}

// Translate returns some decisions on one compilation of a model as decisions on another, if that has their variables.
func Translate(decisions []engine.Decision, from, to *model.Model) ([]engine.Decision, error) {
	translated := newPairing(from, to).translate(decisions)
	if len(translated) < len(decisions) {
		return nil, errIntroduced
	}
	return translated, nil
}

// translate leaves out the decisions on variables that have no match.
func (p *pairing) translate(decisions []engine.Decision) []engine.Decision {
	var translated []engine.Decision
	for _, decision := range decisions {
		if other, found := p.match(decision.Var); found {
			decision.Var = other
			translated = append(translated, decision)
		}
	}
	return translated
}

// Solutions is a set of solutions, told apart as they are printed, whichever compilation of a model they come from.
// It keeps a hash of each.
type Solutions struct {
	of       *model.Model
	hashes   map[[16]byte]bool
	pairings map[*model.Model]*pairing
}

// NewSolutions returns an empty set for the solutions of a model.
func NewSolutions(of *model.Model) *Solutions {
	return &Solutions{of: of, hashes: map[[16]byte]bool{}, pairings: map[*model.Model]*pairing{}}
}

// Add adds a solution of any compilation of the model.
func (s *Solutions) Add(m *model.Model, value func(model.Var) int64) {
	s.hashes[s.hash(assignment{m, value})] = true
}

// Has reports whether a solution has been added.
func (s *Solutions) Has(m *model.Model, value func(model.Var) int64) bool {
	return s.has(assignment{m, value})
}

func (s *Solutions) any() bool { return s != nil && len(s.hashes) > 0 }

func (s *Solutions) has(a assignment) bool { return s.any() && s.hashes[s.hash(a)] }

func (s *Solutions) hash(a assignment) [16]byte {
	if s.pairings[a.model] == nil {
		s.pairings[a.model] = newPairing(a.model, s.of)
	}
	// A set's member that one compilation lacks is false in it, so zeros add nothing.
	var text []byte
	for _, p := range s.pairings[a.model].pairs {
		if value := a.value(p.from); p.isOutput && p.occurs(a) && value != 0 {
			text = binary.AppendVarint(binary.AppendVarint(text, int64(p.to)), value)
		}
	}
	hash := fnv.New128a()
	hash.Write(text)
	return [16]byte(hash.Sum(nil))
}
