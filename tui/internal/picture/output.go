package picture

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// Output is what a model's output item has printed. Its author has laid it out, so only lines that are long lists
// are wrapped, and the others scroll sideways.
type Output struct {
	scroll
	// IsStale fades the text, while that of another solution is on its way.
	IsStale bool

	printed string
	ink     theme.Ink
	column  int

	lines   []string
	laidFor int // the width
}

// Name implements Picture.
func (*Output) Name() (Kind, string) { return AsOutput, "" }

// Set gives the text.
func (p *Output) Set(ink theme.Ink, printed string) {
	p.ink, p.printed, p.laidFor = ink, ansi.Strip(printed), 0
}

func (p *Output) lay(width int) {
	p.lines, p.laidFor = nil, width
	for line := range strings.Lines(strings.TrimRight(p.printed, "\n")) {
		line = withoutTabs(strings.TrimRight(line, "\r\n"))
		if text.Width(line) < width || !strings.Contains(line, ", ") {
			p.lines = append(p.lines, line)
			continue
		}
		indent := ""
		for piece := range strings.SplitSeq(ansi.Wordwrap(line, max(width-4, 1), ""), "\n") {
			p.lines, indent = append(p.lines, indent+piece), "  "
		}
	}
}

// Move implements Picture.
func (p *Output) Move(across, down int) {
	p.column = max(0, p.column+8*across)
	p.scroll.Move(0, down)
}

// Draw implements Picture.
func (p *Output) Draw(_ Scene, width, height int) Drawing {
	ink, remark := p.ink, ""
	if p.IsStale {
		ink, remark = theme.Faint, "minizinc is printing"
	}
	if p.laidFor != width {
		p.lay(width)
	}
	first, end := p.window(len(p.lines), height)
	visible, widest := p.lines[first:end], 0
	for _, line := range visible {
		widest = max(widest, text.Width(line))
	}
	p.column = max(0, min(p.column, widest-width+1))
	lines := make([]text.Line, len(visible))
	for i, line := range visible {
		lines[i] = text.In(ink, " "+ansi.Cut(line, p.column, p.column+width))
	}
	sideways := ""
	if widest >= width {
		sideways = "left and right scroll"
	}
	return Drawing{lines, legend(p.position(), sideways, remark)}
}

func withoutTabs(line string) string {
	var out strings.Builder
	for piece := range strings.SplitAfterSeq(line, "\t") {
		words, hasTab := strings.CutSuffix(piece, "\t")
		out.WriteString(words)
		if hasTab {
			out.WriteString(text.Spaces(8 - text.Width(words)%8))
		}
	}
	return out.String()
}
