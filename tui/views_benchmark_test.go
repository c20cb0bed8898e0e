package tui

import (
	"slices"
	"strings"
	"testing"
	"time"
)

// timeKeys reports the time from pressing some keys to a finished frame with that title. Other keys clear up.
func timeKeys(b *testing.B, d *driver, name, title, keys, clearUp string) {
	b.Run(name, func(b *testing.B) {
		var times []float64
		for b.Loop() {
			started := time.Now()
			if !strings.Contains(d.press(keys).View(), title) {
				b.Fatal(d.screen())
			}
			times = append(times, time.Since(started).Seconds()*1000)
			d.press(clearUp)
		}
		slices.Sort(times)
		b.ReportMetric(times[len(times)/2], "median-ms")
		b.ReportMetric(times[len(times)-1], "worst-ms")
		b.ReportMetric(0, "ns/op")
	})
}

// BenchmarkFrameOfStructure is BenchmarkFrame for the structure of a roster of 100,000 variables.
func BenchmarkFrameOfStructure(b *testing.B) {
	const roster = `int: nurses = 1000; int: days = 100; array[1..nurses, 1..days] of var 0..3: shift;
constraint :: "cover" forall(d in 1..days)(sum(n in 1..nurses)(shift[n, d]) >= nurses);
constraint :: "rest" forall(n in 1..nurses, d in 2..days)(shift[n, d - 1] != shift[n, d]);`
	d := drive(b, 160, 45, writeFile(b, "roster.mzn", roster))
	timeKeys(b, d, "summary/step", "100,000 shift", "s", "")
	timeKeys(b, d, "open", "one for each nurse", "M", "esc")
	timeKeys(b, d.press("M"), "move", "Structure", "j", "k")
	timeKeys(b, d.press("enter esc"), "ignoring/step", "ignoring cover", "s", "")
}

// BenchmarkFrameOfSearch is BenchmarkFrame for the views of a search of seven million nodes, and of experiments.
func BenchmarkFrameOfSearch(b *testing.B) {
	d := drive(b, 160, 45, writeFile(b, "thrashing.mzn", strings.Replace(thrashing, "n = 9", "n = 11", 1)))
	d.command("scheduler fifo").command("search plain").press("n")
	timeKeys(b, d, "icicle/open", "3,628,800 failures", "t", "esc")
	timeKeys(b, d.press("t *"), "icicle/move", "Search tree", "down", "up")
	timeKeys(b, d, "icicle/zoom", "zoomed", "z", "z")
	timeKeys(b, d.press("tab"), "failures/move", "Failures", "right", "")
	d.press("esc esc u").command("profile 0.1").press("esc").command("search free").command("profile 0.1")
	timeKeys(b, d, "profile/move", "Before", "j", "k")
	timeKeys(b, d.press("esc c"), "race/reset", "dom_w_deg", "r", "")
}

// BenchmarkFrameOfLearning is BenchmarkFrame for a second's nogoods, and for a derivation along a chain of 100,000 variables.
func BenchmarkFrameOfLearning(b *testing.B) {
	d := drive(b, 160, 45, writeFile(b, "ruler.mzn", strings.NewReplacer("16", "54", "6", "10", "5", "9").Replace(shortRuler)))
	timeKeys(b, d.command("nogood 1").press("tab"), "nogoods/move", "Nogoods", "j", "k")
	const chain = `int: n = 100000; array[1..n] of var 0..1: x; var 0..1: y;
constraint forall(i in 2..n)(x[i - 1] <= x[i]); constraint x[1] <= y; constraint x[n] + y <= 1;`
	d = drive(b, 160, 45, writeFile(b, "chain.mzn", chain))
	timeKeys(b, d.press("p").command("fix x[1] 1").press("p K"), "derivation/move", "What this failure teaches", "k", "j")
}
