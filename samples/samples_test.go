package samples

import (
	"io/fs"
	"strings"
	"testing"
)

func TestEveryFileIsListed(t *testing.T) {
	paths, err := fs.Glob(files, "*")
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		name, _, _ := strings.Cut(path, ".")
		if _, ok := Find(name); !ok {
			t.Errorf("%s belongs to no listed sample", path)
		}
	}
}

func TestEverySampleOpensWithAHint(t *testing.T) {
	for _, sample := range All() {
		if !strings.HasPrefix(sample.Model, "% "+sample.Hint+"\n") || len(sample.Hint) > 76 {
			t.Errorf("%s: the hint %q is not a first comment of at most 76 characters", sample.Name, sample.Hint)
		}
	}
}

func TestFindTakesOnlyNames(t *testing.T) {
	for _, name := range []string{"", "sendmoney.mzn", "../samples/sendmoney"} {
		if _, ok := Find(name); ok {
			t.Errorf("found %q", name)
		}
	}
}
