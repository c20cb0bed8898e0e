package minizinc_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fdtui/model/minizinc"
)

func TestAParameterFileNamesTheProblemAndItsOptions(t *testing.T) {
	at := save(t, map[string]string{
		"m.mzn": "int: n; int: m; var n..m: x;", "data/n.dzn": "n = 2;",
		"run/a.mpc": "\ufeff" + `{"model": "..\\m.mzn", "param-file": "b.mpc", "-t": 50.0, "-D": ["m = 7"],
			"solver": "./other.msc", "fzn-cmd": "other", "verbose": false}`,
		"run/b.mpc": `{"--data": "../data/n.dzn", "all-solutions": true, "time-limit": 9, "param-file": "a.mpc"}`,
	})
	p := load(t, minizinc.Request{Paths: at("run/a.mpc")})
	if got := domainOf(t, p.Model, "x"); got != "2..7" || len(p.Files) != 4 {
		t.Errorf("x is in %s, from %q", got, p.Files)
	}
	warnings := p.Model.Warnings()
	if len(warnings) != 1 || !strings.HasSuffix(warnings[0].Message, ": fzn-cmd, solver") {
		t.Errorf("the warnings are %v", warnings)
	}
	options, err := minizinc.Options(at("run/a.mpc"))
	got := ""
	for _, option := range options {
		got += fmt.Sprintf("%s=%s ", option.Flag, option.Value)
	}
	if got != "all-solutions=true time-limit=9 time-limit=50 " {
		t.Errorf("the options are %s, %v", got, err)
	}
}

func TestAProjectOpensWhatTheIDEWouldRun(t *testing.T) {
	const listed = `"projectFiles": ["a.mzn", "b.mzn", "one.dzn", "two.dzn", "b.dzn"]`
	at := save(t, map[string]string{
		"a.mzn": "int: n; var 0..n: x;", "b.mzn": "int: m; var 5..m: x;", "k.mpc": `{"cmdline-data": "n = 4"}`,
		"one.dzn": "n = 1;", "two.dzn": "n = 2;", "b.dzn": "m = 9;",
		"only.mzp":   `{` + listed + `, "openFiles": ["a.mzn", "b.mzn"], "openTab": 1}`,
		"front.mzp":  `{` + listed + `, "openFiles": ["a.mzn", "two.dzn"], "openTab": 1}`,
		"config.mzp": `{` + listed + `, "openFiles": ["a.mzn"], "selectedSolverConfigFile": "k.mpc"}`,
		"closed.mzp": `{` + listed + `}`, "wrong.mzp": "{\n\"openTab\": \"a\"}", "cut.mpc": "{\n\"-a\": tru",
	})
	for want, paths := range map[string][]string{
		"5..9": at("only.mzp"), "0..2": at("front.mzp"), "0..4": at("config.mzp"),
		"0..1": at("closed.mzp", "a.mzn", "one.dzn"),
	} {
		if got := domainOf(t, load(t, minizinc.Request{Paths: paths}).Model, "x"); got != want {
			t.Errorf("%q gives x in %s, want %s", paths, got, want)
		}
	}
	wantFault(t, minizinc.Request{Paths: at("closed.mzp")}, "several models", "a.mzn", "b.mzn")
	wantFault(t, minizinc.Request{Paths: at("closed.mzp", "a.mzn")}, `"n" has no value`, "one.dzn, ", "two.dzn")
	wantFault(t, minizinc.Request{Paths: at("wrong.mzp")}, "wrong.mzp:2:", "openTab")
	wantFault(t, minizinc.Request{Paths: at("a.mzn", "cut.mpc")}, "cut.mpc:2:")
	wantFault(t, minizinc.Request{Paths: at("k.mpc")}, "this is a parameter file")
}

func TestAModelWithoutDataOffersTheFilesThatFit(t *testing.T) {
	at := save(t, map[string]string{
		"m.mzn": "int: n; int: m; var n..m: x;", "both.dzn": "n = 1; m = 2;", "data/both.json": `{"n": 1, "m": 2}`,
		"half.dzn": "n = 1;", "other.dzn": "% n = 1; m = 2;\nk = 3;", "package.json": `{"name": "n"}`,
	})
	for _, reader := range []minizinc.Reader{minizinc.Auto, minizinc.MiniZinc} {
		if reader == minizinc.MiniZinc {
			needMiniZinc(t)
		}
		var offered []string
		request := minizinc.Request{Paths: at("m.mzn"), Reader: reader}
		request.OfferData = func(paths []string) { offered = paths }
		wantFault(t, request, "-D 'n=...;m=...'", "both.dzn")
		if want := at("both.dzn", "data/both.json"); !slices.Equal(offered, want) {
			t.Errorf("%s offers %q, want %q", reader, offered, want)
		}
	}
}

func TestIncludeFolders(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	at := save(t, map[string]string{
		"m.mzn":         `include "rules.mzn"; var 1..top: x; constraint odd(x);`,
		"lib/rules.mzn": "\ufeffinclude \"top.mzn\";\r\npredicate odd(var int: p) = p mod 2 = 1;",
		"more/top.mzn":  "int: top = 5;",
	})
	wantFault(t, minizinc.Request{Paths: at("m.mzn")}, "m.mzn:1:", "-I DIR")
	wantFault(t, minizinc.Request{Paths: at("m.mzn"), IncludeDirs: at("none")}, "none: there is no such folder")
	p := load(t, minizinc.Request{Paths: at("m.mzn"), IncludeDirs: at("lib", "more"), KeepSource: true})
	want := at("m.mzn", "lib/rules.mzn", "more/top.mzn")
	if got := domainOf(t, p.Model, "x"); got != "1..5" || !slices.Equal(p.Files, want) {
		t.Errorf("x is in %s, from %q", got, p.Files)
	}
}

func TestAnotherSolversAnnotationsAreLeftOut(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	const head = "include \"chuffed.mzn\"; array[1..2] of var 1..3: x;\n"
	paths := saveModel(t, head+`constraint (x[1] < x[2]) :: their_hint(1);
solve :: seq_search([their_search(x, [int_search(x, their_order, indomain_max)],
  smallest), int_search(x, their_order, indomain_max)]) satisfy;`)
	for _, keepSource := range []bool{false, true} {
		m := load(t, handedOver(paths, keepSource)).Model
		warnings := fmt.Sprint(m.Warnings())
		for _, want := range []string{"m.mzn:1:1: chuffed.mzn is another solver's", `"their_search"`, `"their_order"`} {
			if !strings.Contains(warnings, want) || strings.Contains(warnings, "shown as FlatZinc") {
				t.Errorf("%q is missing from %s", want, warnings)
			}
		}
		if len(m.Plan().Phases) != 1 || m.NumConstraints() != 1 {
			t.Errorf("there are %d phases and %d constraints", len(m.Plan().Phases), m.NumConstraints())
		}
	}
	wantFault(t, handedOver(saveModel(t, head+"constraint their_rule(x);"), false), "m.mzn:2:12", "from chuffed.mzn")
}

func TestJSONAsSpreadsheetsWriteIt(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	paths := saveModel(t, `int: n; set of int: S = 0..n; array[1..2, 1..1] of S: a; set of 1..9: s; bool: b; opt int: o;
array[1..2] of float: f; var a[1, 1]..n + a[2, 1] + max(s) + floor(sum(f)): x;`)
	request := func(change, to string) minizinc.Request {
		text := `{"n": 1000.0, "a": [[2.0], [1E+1]], "s": {"set": [[1.0, 3.0]]}, "f": [1.0, 2.5],` + "\n" +
			`"b": true, "o": null, "note": 1.5}`
		data := save(t, map[string]string{"d.json": strings.Replace(text, change, to, 1)})("d.json")
		return minizinc.Request{Paths: append(data, paths...)}
	}
	if got := domainOf(t, load(t, request("", "")).Model, "x"); got != "2..1016" {
		t.Errorf("x is in %s", got)
	}
	for _, wrong := range []struct{ change, to, want string }{
		{"1000.0", "1000.5", `d.json:1:7: "n" takes integers, but is given 1000.5`},
		{"1000.0", "true", `"n" takes integers`},
		{"1000.0", "null", `"n" takes integers`},
		{"1000.0", "1e999999999", `"n" takes integers`},
		{"1E+1", `"10"`, `d.json:1:29: "a" takes integers, but is given the string "10"`},
		{"3.0", "3.5", `"s" takes integers`},
		{"true", "1", `d.json:2:6: "b" takes true or false`},
		{"1000.0", "[1]", "`n'"},
	} {
		wantFault(t, request(wrong.change, wrong.to), "d.json", wrong.want)
	}
}

func TestMiniZincHasTheLastWord(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	wantFault(t, minizinc.Request{Paths: saveModel(t, "var 1..3: nurse;\nconstraint nurs > 1;")},
		`m.mzn:2:12: unknown name "nurs"; did you mean "nurse"?`)
	// To the built-in reader, this number is too large.
	load(t, minizinc.Request{Paths: saveModel(t, "int: n = 9223372036854775807; var 1..3: x;")})
}
