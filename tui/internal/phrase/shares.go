package phrase

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"
)

// Percent writes a share. It says 0% only of nothing, and 100% only of all.
func Percent(part, whole int64) string {
	percent := math.Round(100 * float64(part) / float64(max(whole, 1)))
	switch {
	case percent == 0 && part > 0:
		return "<1%"
	case percent == 100 && part < whole:
		return ">99%"
	}
	return fmt.Sprintf("%.0f%%", percent)
}

// Rounded writes a number in at most five cells, as in 16828 or 30.6M.
func Rounded(n int64) string {
	if n < 100000 {
		return strconv.FormatInt(n, 10)
	}
	value, units := float64(n)/1000, "kMGTPE"
	for value >= 999.5 {
		value, units = value/1000, units[1:]
	}
	return strconv.FormatFloat(value, 'g', 3, 64) + units[:1]
}

// ListWithin joins as many names as fit in a width, and at least one, and counts the others.
func ListWithin(names []string, width int) string {
	rest := func(shown int) string {
		if shown == len(names) {
			return ""
		}
		return fmt.Sprintf(" +%d", len(names)-shown)
	}
	shown, used := 0, -len(", ")
	for _, name := range names {
		used += len(", ") + ansi.StringWidth(name)
		if shown > 0 && (name == "" || used+len(rest(shown+1)) > width) {
			break
		}
		shown++
	}
	return strings.Join(names[:shown], ", ") + rest(shown)
}
