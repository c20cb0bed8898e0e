package tui

import (
	"slices"
	"strings"
	"testing"
	"time"
)

// BenchmarkFrame times from a key to the finished frame, on models of 100,000 variables at 160x45.
func BenchmarkFrame(b *testing.B) {
	const variables = "int: n = 100000; array[1..n] of var 0..3 * n: x;\n"
	for _, shape := range [][2]string{
		{"path", "constraint forall(i in 1..n - 1)(x[i + 1] = x[i] + 1);"},
		{"cycle", "constraint forall(i in 1..n)(x[i] != x[i mod n + 1]);"},
		{"hub", "constraint forall(i in 2..n)(x[1] <= x[i]);"},
	} {
		d := drive(b, 160, 45, writeFile(b, "large.mzn", variables+shape[1]))
		// Each action has the keys to time, then those that prepare and those that clear up.
		const pick = "enter 1 5 0 0 0 0"
		for _, action := range [][4]string{{"move", "j"}, {"step", "s"}, {"fix", "enter", pick, "u"}, {"undo", "u", pick + " enter"}} {
			b.Run(shape[0]+"/"+action[0], func(b *testing.B) {
				var times []float64
				for b.Loop() {
					d.press(action[2])
					started := time.Now()
					if !strings.Contains(d.press(action[1]).View(), "Domains") {
						b.Fatal(d.screen())
					}
					times = append(times, time.Since(started).Seconds()*1000)
					d.press(action[3])
				}
				slices.Sort(times)
				b.ReportMetric(times[len(times)/2], "median-ms")
				b.ReportMetric(times[len(times)-1], "worst-ms")
				b.ReportMetric(0, "ns/op")
			})
		}
		timeKeys(b, d.press("3"), shape[0]+"/choose", "Options", "j", "")
		d.press("1")
	}
	timeKeysDuringASearch(b, variables)
}

// timeKeysDuringASearch does so while both threads of a search are at work, which has a solution to show.
func timeKeysDuringASearch(b *testing.B, variables string) {
	const endless = `var 1..1000000000: a; var 1..1000000000: c; var 1..1000000000000000000: k; var 0..1: off;
		constraint a * a + c * c = 4 * k + 3 - off; solve :: int_search([a, c], input_order, indomain_min) minimize off;`
	for _, size := range [][2]string{{"small", ""}, {"large", variables}} {
		d := drive(b, 160, 45, writeFile(b, "endless.mzn", size[1]+endless))
		d.patience = 0
		d.press("N").tickUntil("searching best 1")
		for _, action := range [][4]string{{"move", "Source", "j", "k"}, {"help", "Keys", "?", "esc"}, {"picture", "Values", "g", "esc"}} {
			timeKeys(b, d, "searching/"+size[0]+"/"+action[0], action[1], action[2], action[3])
		}
		if !d.IsSearching() {
			b.Fatal("the search has ended")
		}
		d.stopWork()
	}
}

// BenchmarkFrameOfPictures times the same for each picture, with open domains and at a solution.
func BenchmarkFrameOfPictures(b *testing.B) {
	const include = `include "globals.mzn"; `
	for _, shape := range [][2]string{
		{"schedule", `array[1..100, 1..100] of var 0..500: s; constraint forall(m in 1..100)(
			cumulative([s[j, m] | j in 1..100], [1 + j mod 5 | j in 1..100], [1 | j in 1..100], 3));`},
		{"packing", `array[1..100] of var 0..60: x; array[1..100] of var 0..300: y;
			constraint diffn(x, y, [1 + i mod 4 | i in 1..100], [1 + i mod 3 | i in 1..100]);
			solve :: int_search(x ++ y, input_order, indomain_min) satisfy;`},
		{"route", "array[1..300] of var 1..300: next; constraint circuit(next);"},
		{"grid", "array[1..316, 1..316] of var 0..9: g; constraint forall(i in 1..316)(g[i, 1] < g[i, 2]);"},
		{"values", "array[1..100000] of var 0..9: x; constraint forall(i in 1..316)(x[i] < x[i + 1000]);"},
	} {
		d := driveAlone(b, 160, 45, writeFile(b, "large.mzn", include+shape[1])).command("picture " + shape[0])
		title := strings.ToUpper(shape[0][:1]) + shape[0][1:]
		timeKeys(b, d, shape[0]+"/move", title, "j", "")
		timeKeys(b, d, shape[0]+"/step", title, "s", "b")
		timeKeys(b, d.press("n").shows("solved"), shape[0]+"/solved", title, "j", "")
	}
}
