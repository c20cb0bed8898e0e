package engine_test

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
	"time"

	"fdtui/engine"
	"fdtui/model"
)

// cost is the least time and the memory allocated, over the rounds of one benchmark.
type cost struct{ seconds, bytes float64 }

func (c *cost) measure(work func()) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	started := time.Now()
	work()
	seconds := time.Since(started).Seconds()
	runtime.ReadMemStats(&after)
	if c.seconds == 0 || seconds < c.seconds {
		*c = cost{seconds, float64(after.TotalAlloc - before.TotalAlloc)}
	}
}

// BenchmarkWheel times the paper's wheel rows to the first solution, making the solver and its tree included.
func BenchmarkWheel(b *testing.B) {
	for n := 2; n <= 5; n++ {
		for _, l := range []int{5, 10, 15} {
			b.Run(fmt.Sprintf("n=%d,l=%d", n, l), func(b *testing.B) {
				m := load(b, "wheel", fmt.Sprintf("n=%d l=%d", n, l))
				var static, dynamic cost
				for b.Loop() {
					static.measure(func() { runsToFirstSolution(b, m, "bcc") })
					dynamic.measure(func() { runsToFirstSolution(b, m, "bcc-dynamic") })
				}
				b.ReportMetric(static.seconds/dynamic.seconds, "static/dynamic")
				b.ReportMetric(0, "ns/op")
			})
		}
	}
}

// ring is a cycle of disequations, labelled in order. With leaves, each variable has one more hanging from it.
func ring(b *testing.B, size int, leaves bool) *model.Model {
	return build(b, func(m *model.Builder) {
		vars := make([]model.Var, size, 2*size)
		for i := range vars {
			vars[i] = m.NewVar(model.Interval(1, 3))
		}
		for i, v := range vars[:size] {
			m.Linear([]int64{1, -1}, []model.Var{v, vars[(i+1)%size]}, model.LinearNe, 0)
			if leaves {
				vars = append(vars, m.NewVar(model.Interval(1, 3)))
				m.Linear([]int64{1, -1}, []model.Var{v, vars[size+i]}, model.LinearLe, 0)
			}
		}
		m.Solve(model.Plan{Phases: []model.Phase{{Vars: vars}}})
	})
}

// hub is one small BCC, with all the leaves hanging from one of its variables.
func hub(b *testing.B, size int) *model.Model {
	return build(b, func(m *model.Builder) {
		vars := []model.Var{m.Int("hub", 0, 9), m.Int("other", 0, 9)}
		m.Linear([]int64{1, 1}, vars, model.LinearLe, 12)
		m.Linear([]int64{1, -1}, vars, model.LinearLe, 3)
		for range size {
			vars = append(vars, m.NewVar(model.Interval(0, 20)))
			m.Linear([]int64{1, -1}, []model.Var{vars[0], vars[len(vars)-1]}, model.LinearLe, -1)
		}
		m.Solve(model.Plan{Phases: []model.Phase{{Vars: vars}}})
	})
}

// BenchmarkGrowth makes and solves a model at two sizes, ten times apart. Linear growth is a ratio of 10.
func BenchmarkGrowth(b *testing.B) {
	for _, shape := range []struct {
		name  string
		size  int
		model func(b *testing.B, size int) *model.Model
	}{
		{"nplus1", 1_000_000, func(b *testing.B, size int) *model.Model { return load(b, "nplus1", fmt.Sprint("l=", size)) }},
		{"hub", 100_000, hub},
		{"cycle", 100_000, func(b *testing.B, size int) *model.Model { return ring(b, size, false) }},
		{"cycle-with-leaves", 100_000, func(b *testing.B, size int) *model.Model { return ring(b, size, true) }},
	} {
		for _, scheduler := range []string{"auto", "bcc", "bcc-dynamic"} {
			b.Run(shape.name+"/"+scheduler, func(b *testing.B) {
				var small, large cost
				for b.Loop() {
					// Both sizes start with no memory at hand, as a fresh process does.
					debug.FreeOSMemory()
					small.measure(func() { runsToFirstSolution(b, shape.model(b, shape.size/10), scheduler) })
					debug.FreeOSMemory()
					large.measure(func() { runsToFirstSolution(b, shape.model(b, shape.size), scheduler) })
				}
				b.ReportMetric(large.seconds/small.seconds, "x-time")
				b.ReportMetric(large.bytes/small.bytes, "x-memory")
				b.ReportMetric(math.Round(large.bytes/1e6), "MB")
				b.ReportMetric(large.seconds*1000, "ms")
				b.ReportMetric(0, "ns/op")
			})
		}
	}
}

// ratchet is one BCC with no solution, whose bounds creep: all its variables are in order, and the last is below the
// first.
func ratchet(b *testing.B, size int) *model.Model {
	return build(b, func(m *model.Builder) {
		vars := make([]model.Var, size)
		for i := range vars {
			vars[i] = m.NewVar(model.Interval(0, 1<<40))
			for _, earlier := range vars[:i] {
				m.Linear([]int64{1, -1}, []model.Var{earlier, vars[i]}, model.LinearLe, 0)
			}
		}
		m.Linear([]int64{1, -1}, []model.Var{vars[size-1], vars[0]}, model.LinearLe, -1)
	})
}

// BenchmarkLongFixpoint is one endless fixpoint of a dense model, where auto can only watch. The two schedulers take
// turns, and the best turn of each counts.
func BenchmarkLongFixpoint(b *testing.B) {
	m := ratchet(b, 60)
	fifo, auto := start(b, m, "fifo"), start(b, m, "auto")
	var fifoCost, autoCost cost
	for b.Loop() {
		fifoCost.measure(func() { fifo.Advance(context.Background(), 1<<21) })
		autoCost.measure(func() { auto.Advance(context.Background(), 1<<21) })
	}
	if auto.State() != engine.Propagating {
		b.Fatal("the fixpoint ended")
	}
	b.ReportMetric(fifoCost.seconds/autoCost.seconds, "of-fifo's-speed")
	b.ReportMetric(0, "ns/op")
}

// BenchmarkSearch is steady search on a dense model, where a tour cannot help. An operation is one run.
func BenchmarkSearch(b *testing.B) {
	for _, scheduler := range engine.Schedulers() {
		b.Run(scheduler, func(b *testing.B) {
			search := start(b, pigeons(b, 20), scheduler).Search(engine.SearchOptions{})
			advance := func(runs int) {
				if _, ended, _ := search.Advance(context.Background(), int64(runs)); ended {
					b.Fatal("the search ended")
				}
			}
			advance(1 << 20)
			b.ReportAllocs()
			b.ResetTimer()
			advance(b.N)
		})
	}
}

// BenchmarkDescent labels one large global constraint without a failure, in the order of its variables.
func BenchmarkDescent(b *testing.B) {
	const size = 1000
	for _, kind := range []struct {
		name string
		model.Kind
	}{{"circuit", model.Circuit}, {"cumulative", model.Cumulative}, {"disjunctive", model.Disjunctive}} {
		m := build(b, func(m *model.Builder) {
			var starts, durations, demands []model.Var
			for i := range int64(size) {
				// Tasks are released one after another, and each has the time of ten others to wait.
				window := model.Interval(6*i, 6*i+60)
				if kind.Kind == model.Circuit {
					window = model.Interval(0, size-1)
				}
				starts = append(starts, m.NewVar(window))
				durations, demands = append(durations, m.Constant(3+i%5)), append(demands, m.Constant(2+i%3))
			}
			vars := map[model.Kind][]model.Var{
				model.Circuit:     starts,
				model.Disjunctive: slices.Concat(starts, durations),
				model.Cumulative:  slices.Concat(starts, durations, demands, []model.Var{m.Constant(5)}),
			}[kind.Kind]
			m.Post(model.Constraint{Kind: kind.Kind, Vars: vars})
			m.Solve(model.Plan{Phases: []model.Phase{{Vars: starts}}})
		})
		b.Run(kind.name, func(b *testing.B) {
			for b.Loop() {
				runsToFirstSolution(b, m, "auto")
			}
		})
	}
}
