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
		for _, action := range [][4]string{{"move", "j"}, {"step", "s"}, {"fix", "enter", "enter", "u"}, {"undo", "u", "enter enter"}} {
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
	}
}
