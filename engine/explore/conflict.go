package explore

import (
	"cmp"
	"context"
	"slices"

	"fdtui/engine"
	"fdtui/engine/internal/diagnose"
	"fdtui/model"
)

// Verdict is whether a model has a solution.
type Verdict uint8

// The verdicts.
const (
	Unknown Verdict = iota // the question was stopped before its answer
	Satisfiable
	Unsatisfiable
)

// Conflict is a set of source constraints and decisions that cannot hold together with the declared domains.
type Conflict struct {
	Verdict Verdict
	// IsMinimal is set once dropping any one of Sources or Decisions is known to leave a solution.
	IsMinimal bool
	Sources   []Culprit
	Decisions []engine.Decision
	// Note explains a conflict without members.
	Note string

	// Parts lists the conjuncts of the sources that suffice for the conflict.
	Parts []Part
	// Grain says of which pieces none can be spared.
	Grain Grain
	// Solution is set if there is no conflict.
	Solution Solution
	// Suspects is set if the search was stopped with no verdict. Those in the most failures come first.
	Suspects []Suspect

	found diagnose.Conflict
}

// Grain is the size of the pieces of a conflict.
type Grain uint8

// The grains. A conflict that is minimal at one is so at those before it.
const (
	NotMinimal = Grain(diagnose.NotMinimal)
	BySource   = Grain(diagnose.BySource)
	ByConjunct = Grain(diagnose.ByConjunct)
	ByInstance = Grain(diagnose.ByInstance)
)

// Culprit is a source constraint in a conflict.
type Culprit struct {
	Source model.SourceID
	// Instances lists the loop indices, such as "d=3", that suffice for the conflict. It is empty if the
	// source has no loop, or if no fewer than all were shown to do.
	Instances []string
}

// Part is a conjunct of a source constraint, in some turns of its loops.
type Part struct {
	Instances []model.InstanceID
	// Turns counts the instances that the conjunct has in the model, and Conjuncts the conjuncts of its source.
	Turns, Conjuncts int
}

// Suspect is a source constraint, and the share of a search's failures in which it had a part.
type Suspect struct {
	Source model.SourceID
	Share  float64
}

// Conflict looks for a minimal conflict among the source constraints that are on and the decisions made.
// If the context ends first, it returns the set so far.
//
// Deprecated: Use Conflict of package ask, whose answer is confirmed.
func (e *Exploration) Conflict(ctx context.Context) (Conflict, error) {
	q, err := e.Situation(Question{}).Inquire()
	if err != nil {
		return Conflict{}, err
	}
	conflict, err := q.Conflict(ctx, nil)
	if err != nil {
		return conflict, err
	}
	return q.Refine(ctx, conflict, false, nil)
}

func (q *Inquiry) question() diagnose.Question {
	return diagnose.Question{Firm: q.demanded, Open: slices.Concat(q.rules, q.decided)}
}

// Conflict looks for a conflict in which no source constraint or decision can be spared. If the context ends first, it
// returns what is known. show, which may be nil, is told of each smaller conflict on the way.
func (q *Inquiry) Conflict(ctx context.Context, show func(Conflict)) (Conflict, error) {
	found, err := q.theory.Conflict(ctx, q.question(), q.showing(show))
	if err == nil && found.Verdict == diagnose.Overflowed {
		err = q.overflow(ctx)
	}
	return q.conflictOf(found), err
}

// Refine narrows one of the inquiry's conflicts down to conjuncts and instances. Unless it is thorough, it gives up
// after some seconds' work.
func (q *Inquiry) Refine(ctx context.Context, c Conflict, thorough bool, show func(Conflict)) (Conflict, error) {
	if c.Verdict != Unsatisfiable {
		return c, nil
	}
	found, err := q.theory.Refine(ctx, q.demanded, c.found, refiningEffort(thorough), q.showing(show))
	return q.conflictOf(found), err
}

func refiningEffort(thorough bool) diagnose.Effort {
	if thorough {
		return diagnose.Unlimited
	}
	return patientEffort
}

// MoreConflicts tells yield of the minimal conflicts other than the known ones, until it returns false. Those that share
// nothing with any before them come first. It reports whether none is left.
func (q *Inquiry) MoreConflicts(
	ctx context.Context, known []Conflict, thorough bool, yield func(Conflict) bool,
) (bool, error) {
	var sets []diagnose.Instances
	for _, c := range known {
		sets = append(sets, c.found.Instances)
	}
	return q.theory.MoreConflicts(ctx, q.question(), sets, refiningEffort(thorough), func(c diagnose.Conflict) bool {
		return yield(q.conflictOf(c))
	})
}

func (q *Inquiry) showing(show func(Conflict)) func(diagnose.Conflict) {
	if show == nil {
		return nil
	}
	return func(c diagnose.Conflict) { show(q.conflictOf(c)) }
}

func (q *Inquiry) conflictOf(found diagnose.Conflict) Conflict {
	m := q.setup.model
	c := Conflict{
		Verdict: verdictOf(found.Verdict), IsMinimal: found.Grain >= diagnose.BySource, Grain: Grain(found.Grain),
		Solution: Solution{Values: found.Solution}, found: found,
	}
	for _, suspect := range found.Suspects {
		if int(suspect.Source) < m.NumSources() {
			c.Suspects = append(c.Suspects, Suspect(suspect))
		}
	}
	var rules []model.InstanceID
	for _, id := range found.Instances {
		if d := q.decisionOf(id); d == nil {
			rules = append(rules, id)
		} else if slices.Contains(q.decided, id) {
			c.Decisions = append(c.Decisions, *d)
		}
	}
	if c.Verdict == Unsatisfiable {
		c.Parts, c.Note = q.partsOf(rules), emptyDeclaration(m)
		c.Sources = q.culpritsOf(c.Parts)
	}
	return c
}

// census counts the turns of each conjunct, and the conjuncts and instances of each source.
type census struct {
	turns                map[model.Instance]int
	conjuncts, instances map[model.SourceID]int
}

func conjunctOf(m *model.Model, id model.InstanceID) model.Instance {
	conjunct := m.Instance(id)
	conjunct.Indices = ""
	return conjunct
}

func (q *Inquiry) counted() *census {
	if q.census == nil {
		q.census = &census{map[model.Instance]int{}, map[model.SourceID]int{}, map[model.SourceID]int{}}
		for id := range model.InstanceID(q.setup.model.NumInstances()) {
			if _, statements := q.setup.model.Statements(id); statements == 0 {
				continue
			}
			conjunct := conjunctOf(q.setup.model, id)
			if q.census.turns[conjunct] == 0 {
				q.census.conjuncts[conjunct.Source]++
			}
			q.census.turns[conjunct]++
			q.census.instances[conjunct.Source]++
		}
	}
	return q.census
}

// partsOf groups instances by conjunct, in the order of the sources.
func (q *Inquiry) partsOf(instances []model.InstanceID) (parts []Part) {
	m, numbers := q.setup.model, map[model.Instance]int{}
	for _, id := range instances {
		conjunct := conjunctOf(m, id)
		if _, known := numbers[conjunct]; !known {
			numbers[conjunct] = len(parts)
			parts = append(parts, Part{Turns: q.counted().turns[conjunct], Conjuncts: q.counted().conjuncts[conjunct.Source]})
		}
		parts[numbers[conjunct]].Instances = append(parts[numbers[conjunct]].Instances, id)
	}
	slices.SortStableFunc(parts, func(a, b Part) int {
		first, second := m.Instance(a.Instances[0]), m.Instance(b.Instances[0])
		return cmp.Or(cmp.Compare(first.Source, second.Source), cmp.Compare(first.Position.Line, second.Position.Line))
	})
	return parts
}

func (q *Inquiry) culpritsOf(parts []Part) (culprits []Culprit) {
	m, counts := q.setup.model, map[model.SourceID]int{}
	for _, part := range parts {
		source := m.Instance(part.Instances[0]).Source
		if counts[source] == 0 {
			culprits = append(culprits, Culprit{Source: source})
		}
		counts[source] += len(part.Instances)
		for _, id := range part.Instances {
			culprits[len(culprits)-1].Instances = append(culprits[len(culprits)-1].Instances, m.Instance(id).Indices)
		}
	}
	for i, culprit := range culprits {
		isWhole := counts[culprit.Source] >= max(2, q.counted().instances[culprit.Source])
		if isWhole || slices.Contains(culprit.Instances, "") {
			culprits[i].Instances = nil
			continue
		}
		isListed := map[string]bool{}
		culprits[i].Instances = slices.DeleteFunc(culprit.Instances, func(indices string) bool {
			isRepeat := isListed[indices]
			isListed[indices] = true
			return isRepeat
		})
	}
	return culprits
}
