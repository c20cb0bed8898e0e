package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// The tests of this package run fdtui as its users do, as a program on the PATH.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"fdtui": main}) }

func TestCommandLine(t *testing.T) {
	t.Parallel()
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("tui", "cli", "testdata"), RequireExplicitExec: true, Condition: hasMiniZinc,
	})
}

// hasMiniZinc decides a script's condition such as [minizinc-2.10], which means that release or a later one.
func hasMiniZinc(condition string) (bool, error) {
	var wanted, found [2]int
	if _, err := fmt.Sscanf(condition, "minizinc-%d.%d", &wanted[0], &wanted[1]); err != nil {
		return false, fmt.Errorf("unknown condition %q", condition)
	}
	// Without minizinc there is no banner, and the release stays 0.0.
	banner, _ := exec.Command("minizinc", "--version").Output()
	_, release, _ := strings.Cut(string(banner), "version ")
	_, _ = fmt.Sscanf(release, "%d.%d", &found[0], &found[1])
	return slices.Compare(found[:], wanted[:]) >= 0, nil
}

func need(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip("this needs " + program)
	}
}

func write(t *testing.T, folder, name, content string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

var (
	codeBlock = regexp.MustCompile("(?s)```(\\w*)\n(.*?)```")
	// example matches a command, and after a prompt the output below it too.
	example = regexp.MustCompile(`(?m)^(?:\$ ((?:fdtui|minizinc)\b.*)\n((?:[^$\n].*\n)*)|((?:fdtui|minizinc|go run \.) .*|fdtui)$)`)
)

// TestTheManualsCommands runs every fdtui command that the manual shows, beside the files that it speaks of.
func TestTheManualsCommands(t *testing.T) {
	t.Parallel()
	need(t, "sh")
	pages, _ := filepath.Glob("docs/*.md")
	count := 0
	for _, page := range append(pages, "README.md") {
		folder := t.TempDir()
		write(t, folder, "jobs.mzn", "int: n; int: deadline; array[1..n] of var 0..deadline: start; constraint start[1] < start[n];")
		write(t, folder, "week3.dzn", "n = 3;")
		write(t, folder, "jobs.dzn", "n = 3; deadline = 9;")
		write(t, folder, "walk.fdtui", "fdtui exploration 1\nmodel \"sendmoney\"\n")
		for _, block := range codeBlock.FindAllStringSubmatch(read(t, page), -1) {
			for _, found := range example.FindAllStringSubmatch(block[2], -1) {
				count++
				line := strings.Replace(found[1]+found[3], "go run .", "fdtui", 1)
				t.Run(filepath.Base(page), func(t *testing.T) { runExample(t, folder, line, found[2]) })
			}
		}
	}
	if count < 15 {
		t.Errorf("only %d commands were found", count)
	}
}

func runExample(t *testing.T, folder, line, want string) {
	need(t, strings.Fields(line)[0])
	command := exec.Command("sh", "-c", line)
	command.Dir, command.Env = folder, append(os.Environ(), "HOME="+folder)
	output, err := command.CombinedOutput()
	// The workbench gets as far as loading its model.
	if err != nil && !strings.Contains(string(output), "the workbench needs a terminal") || want != "" && string(output) != want {
		t.Errorf("%s: %v\n%s\nwant\n%s", line, err, output, want)
	}
}

func TestTheManualsProgramBuildsOutsideTheCheckout(t *testing.T) {
	t.Parallel()
	checkout, _ := os.Getwd()
	folder := t.TempDir()
	for _, block := range codeBlock.FindAllStringSubmatch(read(t, "docs/architecture.md"), -1) {
		if strings.HasPrefix(block[2], "package main") {
			write(t, folder, "main.go", block[2])
		}
	}
	// The checkout's sums spare this test the network.
	write(t, folder, "go.sum", read(t, "go.sum"))
	var output []byte
	for _, arguments := range [][]string{{"mod", "init", "farm"}, {"mod", "edit", "-require", "fdtui@v0.0.0", "-replace", "fdtui=" + checkout}, {"run", "-mod=mod", "."}} {
		command := exec.Command("go", arguments...)
		var err error
		command.Dir = folder
		if output, err = command.CombinedOutput(); err != nil {
			t.Fatalf("go %v: %v\n%s", arguments, err, output)
		}
	}
	if !strings.HasSuffix(string(output), "12 hens and 8 goats\n") {
		t.Errorf("it printed %s", output)
	}
}

func TestNoOutputControlsTheTerminal(t *testing.T) {
	t.Parallel()
	const controls = "\u009b\u202e"
	folder, name := t.TempDir(), "m"+controls+".mzn"
	write(t, folder, name, strings.ReplaceAll(
		`enum E = {'a#', b}; var E: 'x#'; var 1..2: y; constraint :: "c#" 'x#' != b \/ y = 1;`, "#", controls))
	write(t, folder, "un"+name, strings.ReplaceAll(`var 1..2: 'x#'; constraint :: "c#" 'x#' > 2;`, "#", controls))
	for _, line := range []string{
		"solve M --output-mode json", "count M --json --by 'x" + controls + "'", "trace M --json", "trace M",
		"graph M --format json", "graph M", "graph M --format dot", "compare M --format json", "compare M --format csv", "compare M",
		"explain unM --json", "explain unM --chain", "repair unM --json", "repair unM", "count M --by 'x" + controls + "'",
		"solve noM", "solve M --fix M", "register M/below", "register new" + controls, "--replay noM", "M --M",
	} {
		command := exec.Command("fdtui", strings.Fields(strings.ReplaceAll(line, "M", name))...)
		command.Dir = folder
		output, _ := command.CombinedOutput()
		isEscaped := strings.Contains(string(output), `\u009b\u202e`)
		if len(output) == 0 || strings.ContainsAny(string(output), controls) || strings.Contains(line, "json") && !isEscaped {
			t.Errorf("fdtui %q printed %q", line, output)
		}
	}
}

var (
	link       = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	heading    = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInLinks = regexp.MustCompile(`[^\w -]`)
)

func TestTheManualsLinks(t *testing.T) {
	pages, _ := filepath.Glob("docs/*.md")
	for _, page := range append(pages, "README.md") {
		if page != "README.md" && !strings.Contains(read(t, "README.md"), "("+filepath.ToSlash(page)) {
			t.Errorf("the README does not list %s", page)
		}
		for _, found := range link.FindAllStringSubmatch(codeBlock.ReplaceAllString(read(t, page), ""), -1) {
			target, err := os.ReadFile(filepath.Join(filepath.Dir(page), cmp.Or(found[1], filepath.Base(page))))
			isTarget := func(title []string) bool {
				return strings.ReplaceAll(notInLinks.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-") == found[2]
			}
			if err != nil || found[2] != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(string(target), -1), isTarget) {
				t.Errorf("%s has the broken link %s", page, found[0])
			}
		}
	}
}
