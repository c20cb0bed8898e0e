package text

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"

	"fdtui/tui/internal/theme"
)

// BenchmarkBorders frames a pane that fills a screen of 160x45, as Box does and as a Lip Gloss style would.
func BenchmarkBorders(b *testing.B) {
	const width, height = 160, 43
	renderer := lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(termenv.ANSI256)
	t := theme.New(renderer, func(string) string { return "C.UTF-8" })
	row := In(theme.Accent, "▸ start[12] ").Add(theme.Faint, "····").Add(theme.Plain, "■■■■■■■■ 4..11")
	page := Page{Title: In(theme.Strong, "Domains"), Lines: slices.Repeat([]Line{row}, height-2)}
	b.Run("box", func(b *testing.B) {
		for b.Loop() {
			page.Box(t, width, height, false)
		}
	})
	b.Run("style", func(b *testing.B) {
		style := renderer.NewStyle().Border(t.Border).BorderForeground(t.Style(theme.Faint).GetForeground())
		for b.Loop() {
			style.Render(strings.Join(Block(t, page.Lines, width-2, height-2), "\n"))
		}
	})
}
