package slip

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"fdtui/engine/internal/diagnose"
	"fdtui/engine/internal/slip/source"
	"fdtui/model"
)

// The costs of trying edits, in the solver's units of work.
const (
	// totalEffort is some ten seconds of one core.
	totalEffort diagnose.Effort = 80_000_000
	// MiniZinc takes a fifth of a second to start, and far longer than the built-in reader for each constraint.
	programStart, programEach diagnose.Effort = 1_500_000, 150
	readerStart, readerEach   diagnose.Effort = 20_000, 30
	// An edit gets a short search by itself, and a longer one if it has passed a batch or is among the likeliest.
	trialEffort, patientTrialEffort diagnose.Effort = 400_000, 4_000_000
)

const (
	// width is how many compilations run at once. It is fixed, so that the answer does not depend on the machine.
	width = 2
	// batchSize, in flat constraints, takes MiniZinc about twice as long as to start.
	batchSize, mostMembers = 6000, 60
	// leastFrameSize is assumed for a frame, since the compiler may have made a single false of a large one.
	leastFrameSize = 20
	// An edit may make a model endless. Its compilation is given up after this, and some times as long as any other took.
	leastPatience, patienceFactor = 10 * time.Second, 5
)

// tester decides which candidates to try next, and how.
type tester struct {
	*finder
	isSlow bool // the minizinc program compiles
	spent  diagnose.Effort
	// room is how many members the next batch may have. It shrinks when one fails for no known reason.
	room    int
	longest time.Duration // of the compilations so far
}

func newTester(f *finder) *tester {
	files := f.Problem.Model.Files()
	isBuiltin := !f.Problem.IsGuarded() && len(files) > 0 && f.program.File(files[0]) != nil
	return &tester{finder: f, isSlow: !isBuiltin, room: mostMembers}
}

// job is one compilation. It runs beside others, and returns what takes in its result.
type job func(context.Context) (conclude func())

func (t *tester) run(ctx context.Context, few int, show func()) {
	for shown := len(t.findings); ctx.Err() == nil && t.spent < totalEffort; {
		var jobs []job
		for taken := map[*candidate]bool{}; len(jobs) < width; {
			next := t.next(ctx, few, taken)
			if next == nil {
				break
			}
			jobs = append(jobs, next)
		}
		if len(jobs) == 0 {
			return
		}
		var running sync.WaitGroup
		conclusions := make([]func(), len(jobs))
		for i, each := range jobs[1:] {
			running.Go(func() {
				defer func() {
					if fault := recover(); fault != nil {
						conclusions[i+1] = func() { panic(fault) } // where the caller can recover
					}
				}()
				conclusions[i+1] = each(ctx)
			})
		}
		conclusions[0] = jobs[0](ctx)
		running.Wait()
		for _, conclude := range conclusions {
			conclude()
		}
		if len(t.findings) > shown {
			shown = len(t.findings)
			show()
		}
	}
}

// chance is how often an edit at each stage turns out to have a solution.
var chance = [...]float64{untried: 0.25, untriable: 0.2, undecided: 0.1, promising: 1}

// next returns the job that promises the most odds, or nil if none is worth its while.
func (t *tester) next(ctx context.Context, few int, taken map[*candidate]bool) job {
	var single *candidate
	var members []*candidate
	size, together, least := 0, 0.0, t.threshold(few)
	for _, c := range t.candidates {
		if c.odds < least {
			break
		} else if c.stage >= confirmed || taken[c] {
			continue
		}
		if own, ok := t.sizeInBatch(ctx, c); !ok {
			if single == nil || c.odds*chance[c.stage] > single.odds*chance[single.stage] {
				single = c
			}
		} else if size+own <= batchSize && len(members) < t.room {
			members, size, together = append(members, c), size+own, together+c.odds*chance[untried]
		}
	}
	// A batch takes longer, and what passes it has yet to be confirmed.
	const batchCost = 3
	switch {
	case single != nil && single.odds*chance[single.stage] >= together/batchCost:
	case len(members) == 0:
		return nil
	case len(members) == 1:
		single = members[0]
	default:
		for _, c := range members {
			taken[c] = true
		}
		return t.batchJob(newBatch(members))
	}
	taken[single] = true
	return t.singleJob(single)
}

// threshold returns the odds below which a candidate would hardly get among the best few, whatever its trial showed.
func (t *tester) threshold(few int) float64 {
	// Few solutions can multiply the odds by some times, and nobody wants an edit that is far less likely than the best.
	const negligible = 150
	reach := when(!t.isSlow, 4) * 3
	best := Best(t.findings, few, func(f Finding) (model.Position, float64) { return f.Position, f.Odds })
	least := leastOdds
	for i, finding := range best {
		if least = max(least, finding.Odds/negligible); i == few-1 {
			least = max(least, finding.Odds/reach)
		}
	}
	return least
}

func (t *tester) sizeInBatch(ctx context.Context, c *candidate) (size int, ok bool) {
	if !t.isSlow || t.IsRelaxed || c.stage != untried {
		return 0, false
	}
	frame := frameOf(c)
	if frame == nil {
		return 0, false
	}
	size = max(leastFrameSize, t.suspectAt(ctx, frame).size)
	return size, size <= batchSize/3
}

// compile reads a draft, and gives up on one that takes out of all proportion.
func (t *tester) compile(ctx context.Context, load func(context.Context) (Trial, error)) (Trial, func(), error) {
	limited, cancel := context.WithTimeout(ctx, leastPatience+patienceFactor*t.longest)
	defer cancel()
	began := time.Now()
	trial, err := load(limited)
	took, size := time.Since(began), diagnose.Effort(0)
	if err == nil {
		size = sizeOf(trial.Model)
	}
	return trial, func() {
		if !errors.Is(err, context.DeadlineExceeded) {
			t.longest = max(t.longest, took)
		} else {
			t.spent += totalEffort / 4
		}
		if t.isSlow {
			t.spent += programStart + programEach*size
		} else {
			t.spent += readerStart + readerEach*size
		}
	}, err
}

func (t *tester) singleJob(c *candidate) job {
	effort := trialEffort
	if c.stage == promising || c.stage == undecided || c.odds >= t.candidates[0].odds/4 {
		effort = patientTrialEffort
	}
	return func(ctx context.Context) func() {
		edit := c.edit()
		trial, charge, err := t.compile(ctx, func(ctx context.Context) (Trial, error) { return t.try(ctx, edit) })
		var found outcome
		if err == nil {
			found = trial.solve(ctx, effort+screeningEffortEach*sizeOf(trial.Model))
		}
		return func() {
			charge()
			if t.spent, c.stage = t.spent+found.work, rejected; found.verdict != diagnose.Satisfiable {
				return
			}
			c.stage = confirmed
			t.dropWeaker(c)
			t.findings = append(t.findings, Finding{
				Route: t.routeTo(c.node, c.node.File.Position(c.start, c.end)), Edit: &edit, Lines: c.lines(),
				Odds: c.odds * found.odds(t.without(ctx, c.node)) * t.oddsOfWarnings(trial.Model), Model: trial.Model, Solution: found.solution,
			})
		}
	}
}

// dropWeaker gives up the far less likely values for a number, once one is known to work.
func (t *tester) dropWeaker(working *candidate) {
	const farLess = 3
	for _, c := range t.candidates {
		if c.node == working.node && c.node.Kind == source.Number && c.stage < confirmed && farLess*c.odds < working.odds {
			c.stage = rejected
		}
	}
}

// oddsOfWarnings favours an edit after which fewer expressions have no value, and is hard on one that adds to them.
func (t *tester) oddsOfWarnings(edited *model.Model) float64 {
	before, after := len(undefinedIn(t.Problem.Model)), len(undefinedIn(edited))
	return when(after < before, 3) * when(after > before, 0.03)
}

func (t *tester) batchJob(b *batch) job {
	return func(ctx context.Context) func() {
		edits := b.edits(t.program)
		trial, charge, err := t.compile(ctx, func(ctx context.Context) (Trial, error) { return t.draft(ctx, edits...) })
		if err == nil && len(b.members) > mostMembers/3 {
			// One edit with an undefined part can make the compiler give up the whole model as false.
			if _, isFound := trial.Model.FindVar(selector); !isFound {
				err = errors.New("the batch is inconsistent")
			}
		}
		if err != nil {
			return func() {
				charge()
				t.learnFrom(b, err)
			}
		}
		stages, work := b.screen(ctx, trial.Model)
		return func() {
			charge()
			t.spent, t.room = t.spent+work, min(2*t.room, mostMembers)
			for i, c := range b.members {
				c.stage = stages[i]
			}
		}
	}
}

// learnFrom keeps what stopped the compiler out of the next batch.
func (t *tester) learnFrom(b *batch, err error) {
	exclude := func(isAtFault func(*candidate) bool, odds float64) {
		for _, c := range t.candidates {
			if c.stage == untried && isAtFault(c) {
				c.stage, c.odds = untriable, c.odds*odds
			}
		}
		slices.SortStableFunc(t.candidates, byOdds)
	}
	isIn := func(frame *source.Node) func(*candidate) bool {
		return func(c *candidate) bool { own := frameOf(c); return own != nil && overlap(own, frame) }
	}
	switch blamed := b.blamed(err); {
	case blamed.candidate != nil:
		// It most likely does not compile alone either, and nor do the other edits of that place.
		place := blamed.candidate.node
		if place.Parent.Level() == source.Range {
			place = place.Parent
		}
		exclude(func(c *candidate) bool {
			return c.node == place || c.node.Parent == place && place.Level() == source.Range
		}, 0.2)
	case blamed.frame != nil:
		exclude(isIn(blamed.frame), 1)
	case len(b.frames) == 1 || len(b.members) <= 4:
		exclude(func(c *candidate) bool { return slices.Contains(b.members, c) }, 1)
	default:
		t.room = len(b.members) / 3
	}
}
