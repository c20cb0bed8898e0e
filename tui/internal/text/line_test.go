package text

import (
	"testing"

	"github.com/charmbracelet/x/ansi"
)

func TestTheShortcutForWidthsAgreesWithTheTerminalLibrary(t *testing.T) {
	for r := range rune(0x3000) {
		if twice := string([]rune{r, r}); isNarrow(r) && ansi.StringWidth(twice) != 2 {
			t.Errorf("%q is not one cell wide", r)
		}
	}
}
