package phrase

import (
	"fmt"
	"strconv"
	"time"
)

// Numbers writes "1 11 13 15".
func Numbers(numbers []int64) string {
	return join(numbers, " ", func(n int64) string { return strconv.FormatInt(n, 10) })
}

// Grouped writes 1234567 as "1,234,567".
func Grouped(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", Grouped(n/1000), n%1000)
}

// Count writes "1 run" or "12,000 runs".
func Count(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Grouped(n) + " " + noun + "s"
}

// Shown says which rows a window shows, as in "11-20 of 300", unless it shows all.
func Shown(top, height, rows int) string {
	if rows <= height {
		return ""
	}
	return fmt.Sprintf("%d-%d of %d", top+1, min(rows, top+height), rows)
}

// Duration writes a time to about three digits.
func Duration(d time.Duration) string {
	switch {
	case d < time.Millisecond:
		return fmt.Sprintf("%.3f ms", d.Seconds()*1000)
	case d < time.Second:
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}
