package minizinc_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/samples"
)

func needMiniZinc(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("minizinc"); err != nil {
		t.Skip("skipped: there is no minizinc on the PATH")
	}
}

// save writes files into a new folder, and returns a function that gives their paths.
func save(t *testing.T, files map[string]string) func(names ...string) []string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "mes modèles")
	for name, text := range files {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	return func(names ...string) []string {
		paths := make([]string, len(names))
		for i, name := range names {
			paths[i] = filepath.Join(folder, name)
		}
		return paths
	}
}

func saveModel(t *testing.T, text string) []string {
	t.Helper()
	return save(t, map[string]string{"m.mzn": text})("m.mzn")
}

func load(t *testing.T, r minizinc.Request) *minizinc.Problem {
	t.Helper()
	p, err := minizinc.Load(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func wantFault(t *testing.T, r minizinc.Request, fragments ...string) {
	t.Helper()
	_, err := minizinc.Load(t.Context(), r)
	if _, ok := errors.AsType[*model.Error](err); !ok {
		t.Errorf("%v gives %v, want a fault with %q", r.Paths, err, fragments)
		return
	}
	for _, fragment := range fragments {
		if !strings.Contains(err.Error(), fragment) {
			t.Errorf("%q is missing from:\n%v", fragment, err)
		}
	}
}

func domainOf(t *testing.T, m *model.Model, name string) string {
	t.Helper()
	v, found := m.FindVar(name)
	if !found {
		t.Fatalf("there is no variable %s", name)
	}
	return m.SetName(v, m.Domain(v))
}

func largestArray(m *model.Model) int {
	size := 0
	for _, d := range m.Declarations() {
		size = max(size, len(d.Vars))
	}
	return size
}

func TestModelAndDataInAnyOrderAndCase(t *testing.T) {
	at := save(t, map[string]string{
		"M.MZN": "\ufeffint: n; int: m;\r\nvar\u00a0n..m: x;\r\nsolve satisfy", "D.Dzn": "n = 2", "plain.mzn": "var 2..5: x; solve satisfy;",
		"plain/other": "", "F.FZN": "var 2..5: x;\rsolve satisfy;",
	})
	for _, r := range []minizinc.Request{
		{Paths: at("M.MZN", "D.Dzn"), Defines: []string{"m=5"}},
		{Paths: at("D.Dzn", "M.MZN"), Defines: []string{"", "m\u00a0= 5;"}},
		{Paths: at("plain")},
		{Paths: at("F.FZN")},
	} {
		p := load(t, r)
		if got := domainOf(t, p.Model, "x"); got != "2..5" || len(p.Files) != len(r.Paths) {
			t.Errorf("%v gives x in %s, from %v", r.Paths, got, p.Files)
		}
	}
}

func TestWrongFilesAreNamed(t *testing.T) {
	at := save(t, map[string]string{"empty.mzn": " \n", "d.dzn": "n = 1;", "f.fzn": "solve satisfy;", "folder/m.mzn": "", "b.mzn": "\x00\x01\x02\x00"})
	for want, paths := range map[string][]string{
		"empty.mzn: the file is empty":       at("empty.mzn"),
		"d.dzn: this is a data file":         at("d.dzn"),
		"f.fzn: a FlatZinc file is complete": at("d.dzn", "f.fzn"),
		"folder: this is a folder":           at("folder"),
		"b.mzn: this is a binary file":       at("b.mzn"),
		"none.dzn: no such file":             append(at("none.dzn"), "queens"),
		"quens: no such file or sample":      {"quens"},
	} {
		wantFault(t, minizinc.Request{Paths: paths}, want)
	}
	if _, err := minizinc.Load(t.Context(), minizinc.Request{Paths: []string{"queens"}, Reader: "best"}); err == nil {
		t.Error("an unknown reader is accepted")
	}
}

func TestSampleDefaults(t *testing.T) {
	queens, _ := samples.Find("queens")
	at := save(t, map[string]string{
		"samples/queens.mzn": queens.Model, "five.dzn": "n = 5;",
		"checkout/go.mod": "module fdtui\n", "checkout/samples/queens.mzn": queens.Model + "% edited\n", "checkout/samples/queens.dzn": "n = 7;",
		"queens.mzn": queens.Model, "mine/samples/queens.mzn": "int: n; var 1..n: x; solve satisfy;", "mine/samples/queens.dzn": "n = 3;",
	})
	size := func(r minizinc.Request) int {
		p := load(t, r)
		if p.Hint != queens.Hint {
			t.Errorf("%v has the hint %q", r.Paths, p.Hint)
		}
		return largestArray(p.Model)
	}
	usual := size(minizinc.Request{Paths: []string{"queens"}})
	got := []int{
		size(minizinc.Request{Paths: []string{"samples/queens"}}),
		size(minizinc.Request{Paths: at("samples/queens.mzn")}),
		size(minizinc.Request{Paths: []string{"queens"}, Defines: []string{"n=4"}}),
		size(minizinc.Request{Paths: at("five.dzn", "samples/queens")}),
		size(minizinc.Request{Paths: at("checkout/samples/queens")}),
	}
	if want := []int{usual, usual, 4, 5, 7}; !slices.Equal(got, want) {
		t.Errorf("the boards have the sizes %v, want %v", got, want)
	}
	for _, other := range at("queens.mzn", "mine/samples/queens.mzn") {
		wantFault(t, minizinc.Request{Paths: []string{other}}, "-D")
	}
}

func TestWithoutMiniZincTheConstructIsNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	at := save(t, map[string]string{
		"m.mzn": "var 1..3: x;\nvar set of 1..3: s;\nsolve satisfy;", "n.mzn": "int: n; solve satisfy;", "n.json": `{"n": 1}`,
		"typo.mzn": "var 1..3: x;\nconstraint y > 1;\nsolve satisfy;", "huge.mzn": "array[1..2000000000] of var bool: x; solve satisfy;",
	})
	wantFault(t, minizinc.Request{Paths: at("m.mzn")}, "m.mzn:2:", "set", "apt-get install", "var set of 1..3: s;")
	wantFault(t, minizinc.Request{Paths: at("m.mzn"), Reader: minizinc.Builtin}, "m.mzn:2:", "--reader auto")
	wantFault(t, minizinc.Request{Paths: at("n.mzn", "n.json")}, "n.json: JSON", "apt-get install")
	for _, path := range at("typo.mzn", "huge.mzn") {
		if _, err := minizinc.Load(t.Context(), minizinc.Request{Paths: []string{path}}); err == nil || strings.Contains(err.Error(), "install") {
			t.Errorf("a plain fault gives %v", err)
		}
	}
}

func TestAddConstraint(t *testing.T) {
	before := load(t, minizinc.Request{Paths: saveModel(t, "var 1..9: x; var 1..9: y; solve satisfy;")}).Model
	after, err := minizinc.AddConstraint(before, "x +\u00a0y <= 7")
	if err != nil {
		t.Fatal(err)
	}
	if got := after.Describe(0); got != "x + y <= 7" || before.NumConstraints() != 0 {
		t.Errorf("got %s", got)
	}
	for _, text := range []string{"z > 1", "inverse([x, y], [y, x])"} {
		if _, err := minizinc.AddConstraint(before, text); !errors.As(err, new(*model.Error)) {
			t.Errorf("%s gives %v", text, err)
		}
	}
}
