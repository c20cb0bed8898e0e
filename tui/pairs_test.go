package tui

import (
	"regexp"
	"testing"

	"fdtui/model/minizinc"
)

func TestADisjunctionInPairsGetsItsChart(t *testing.T) {
	t.Parallel()
	const common = `enum Job = {Table, Desk, Shelf}; enum Machine = {Saw, Drill};
array[Job, Machine] of int: d = [| 3, 2 | 4, 3 | 2, 5 |];
array[Job, Machine] of var 0..30: s;
constraint forall(j in Job)(s[j, Saw] + d[j, Saw] <= s[j, Drill]);
solve minimize max(j in Job)(s[j, Drill] + d[j, Drill]);
`
	// The shelf comes first on both machines, and takes 2 and 5, at three cells for each.
	chart := regexp.MustCompile(`Saw +.Shelf.(Desk|Table).*\n.*Drill +.Shelf {8}\].(Desk|Table)`)
	const each = "constraint forall(m in Machine, i, j in Job where i < j)"
	for name, pairs := range map[string]string{
		"plain":   each + `(s[i, m] + d[i, m] <= s[j, m] \/ s[i, m] >= s[j, m] + d[j, m]);`,
		"implied": each + `(s[i, m] + d[i, m] > s[j, m] -> s[j, m] + d[j, m] <= s[i, m]);`,
		"with ends": `array[Job, Machine] of var 0..40: e; constraint forall(j in Job, m in Machine)(e[j, m] = s[j, m] + d[j, m]);` +
			each + `(e[i, m] <= s[j, m] \/ e[j, m] <= s[i, m]);`,
		"variable durations": `array[Job, Machine] of var 1..9: t; constraint forall(j in Job, m in Machine)(t[j, m] = d[j, m]);` +
			each + `(t[i, m] + s[i, m] <= s[j, m] \/ s[j, m] + t[j, m] <= s[i, m]);`,
		"with an order": `array[Job, Job, Machine] of var bool: b;` + each +
			`((b[i, j, m] -> s[i, m] + d[i, m] <= s[j, m]) /\ (not b[i, j, m] -> s[j, m] + d[j, m] <= s[i, m]));`,
	} {
		for _, reader := range []minizinc.Reader{minizinc.Builtin, minizinc.MiniZinc} {
			t.Run(name+"/"+string(reader), func(t *testing.T) {
				if reader == minizinc.MiniZinc {
					needMiniZinc(t)
				}
				request := minizinc.Request{Paths: []string{writeFile(t, "shop.mzn", common+pairs)}, Reader: reader}
				d := driveWith(t, 100, 24, colourTheme("C.UTF-8"), request).press("N")
				d.awaitText("optimal 12")
				if !chart.MatchString(d.screen()) {
					t.Errorf("there is no chart with the right durations:\n%s", d.screen())
				}
			})
		}
	}
}

func TestPairsThatAreNoResourceGetNoChart(t *testing.T) {
	const declarations = "array[1..6] of var 0..30: s; array[1..6] of var 1..2: on;\n"
	for _, pairs := range []string{
		`forall(i, j in 1..6 where i < j)(on[i] = on[j] -> s[i] + 2 <= s[j] \/ s[j] + 2 <= s[i])`,
		`forall(i in 1..3, j in 4..6)(s[i] + 2 <= s[j] \/ s[j] + 2 <= s[i])`,
		`forall(i in 1..4)(s[i] + 2 <= s[i + 1] \/ s[i + 2] + 2 <= s[i])`,
	} {
		if d := drive(t, 80, 24, writeFile(t, "m.mzn", declarations+"constraint "+pairs+";")); len(d.Index().Pictures) > 0 {
			t.Errorf("%s has a chart", pairs)
		}
	}
}
