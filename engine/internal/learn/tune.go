package learn

import (
	"os"
	"strconv"
	"strings"
)

var tunes = func() map[string]int {
	m := map[string]int{}
	for _, f := range strings.Split(os.Getenv("TUNE"), ",") {
		k, v, _ := strings.Cut(f, "=")
		m[k], _ = strconv.Atoi(v)
	}
	return m
}()

// Tune is temporary.
func Tune(name string, def int) int {
	if v, ok := tunes[name]; ok {
		return v
	}
	return def
}
