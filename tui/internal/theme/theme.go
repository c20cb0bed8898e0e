// Package theme holds every colour and symbol of the workbench.
//
// The colours are mid-tones that read on dark and on light backgrounds alike, because a terminal cannot
// always be asked which it has. Nothing is told by colour alone: each ink has a mark that goes with it.
package theme

import (
	"cmp"
	"runtime"
	"strings"

	"github.com/charmbracelet/lipgloss"
)

// Bubble Tea's own init, which runs after this one, would ask the terminal for its background. That holds up
// every command for seconds where no answer comes, and the theme has no use for one.
func init() { lipgloss.SetHasDarkBackground(true) }

// Ink is the role of a piece of text.
type Ink uint8

// The inks.
const (
	Plain   Ink = iota
	Faint       // what is past, gone or untouched
	Strong      // titles and fixed values
	Accent      // the present position, and keys
	Changed     // what the last action changed
	Related     // what belongs to the selection
	Good
	Bad
	Cursor
	firstHue
	firstFill = firstHue + Ink(len(hues))
	inks      = firstFill + Ink(len(hues))
)

// hues tell apart things of one kind, such as jobs. Each has a tone for text and a lighter one to write on.
var hues = [...]struct{ text, fill, basic string }{
	{"33", "75", "4"}, {"172", "215", "3"}, {"35", "114", "2"}, {"168", "211", "1"},
	{"99", "147", "5"}, {"37", "80", "6"}, {"100", "186", "3"}, {"131", "181", "7"},
}

// Hue returns the ink of the nth of several things. The hues repeat, so a name has to go with each.
func Hue(n int) Ink { return firstHue + Ink(uint(n)%uint(len(hues))) }

// Fill is Hue as a background, with dark text on it.
func Fill(n int) Ink { return firstFill + Ink(uint(n)%uint(len(hues))) }

// Glyphs are the symbols that the workbench draws with.
type Glyphs struct {
	Cursor, Next, Related, Cut, Folded, Arrow, Ellipsis string
	Present, Stretch, Gone, JustGone                    string
	Solved, Failed, Bookmark, Margin, Times             string
	Trunk, Branch, LastBranch, Down                     string
	Unfolded, Narrowed, Shade                           string
	Open, Chosen, Forced, Starred                       string
	// Levels fill a cell from the bottom, from not at all to wholly.
	Levels     []string
	Bar, Track rune
	Border     lipgloss.Border
}

var unicodeGlyphs = Glyphs{
	Cursor: "▸", Next: "▶", Related: "•", Cut: "◆", Folded: "▹", Arrow: "→", Ellipsis: "…",
	Present: "■", Stretch: "━", Gone: "·", JustGone: "×", Solved: "✓", Failed: "✗", Bookmark: "★", Margin: "▌",
	Trunk: "│ ", Branch: "├ ", LastBranch: "└ ", Down: "↓", Bar: '█', Track: '░', Border: lipgloss.RoundedBorder(),
	Levels: strings.Split(" ▁▂▃▄▅▆▇█", ""), Times: "×",
	Unfolded: "▾", Narrowed: "◦", Shade: "▓", Open: "○", Chosen: "●", Forced: "◉", Starred: "★",
}

var asciiGlyphs = Glyphs{
	Cursor: ">", Next: "@", Related: "+", Cut: "<>", Folded: "+", Arrow: "->", Ellipsis: "~",
	Present: "#", Stretch: "=", Gone: ".", JustGone: "x", Solved: "=", Failed: "X", Bookmark: "*", Margin: "|",
	Trunk: "| ", Branch: "|-", LastBranch: "`-", Down: "v", Bar: '#', Track: '.', Border: lipgloss.ASCIIBorder(),
	Levels: strings.Split(" __--==##", ""), Times: "x",
	Unfolded: "-", Narrowed: "o", Shade: "%", Open: "o", Chosen: "@", Forced: "=", Starred: "*",
}

// Theme is the look of the workbench on one terminal.
type Theme struct {
	Glyphs
	// ASCII is set where the terminal's locale is not UTF-8.
	ASCII  bool
	styles [inks]lipgloss.Style
	// Each style is rendered once, since a frame has hundreds of spans.
	before, after [inks]string
}

// New returns the theme for a renderer, with the symbols that the locale in the environment can show.
func New(renderer *lipgloss.Renderer, getenv func(string) string) *Theme {
	locale := strings.ToLower(cmp.Or(getenv("LC_ALL"), getenv("LC_CTYPE"), getenv("LANG")))
	t := &Theme{Glyphs: unicodeGlyphs}
	if !strings.Contains(strings.ReplaceAll(locale, "-", ""), "utf8") && (locale != "" || runtime.GOOS != "windows") {
		t.Glyphs, t.ASCII = asciiGlyphs, true
	}
	plain := renderer.NewStyle()
	tone := func(rich, basic string) lipgloss.CompleteColor {
		return lipgloss.CompleteColor{TrueColor: rich, ANSI256: rich, ANSI: basic}
	}
	colour := func(rich, basic string) lipgloss.Style { return plain.Foreground(tone(rich, basic)) }
	t.styles = [inks]lipgloss.Style{
		Plain: plain, Faint: colour("244", "8"), Strong: plain.Bold(true), Accent: colour("32", "6").Bold(true),
		Changed: colour("166", "3").Bold(true), Related: colour("134", "5").Bold(true),
		Good: colour("29", "2").Bold(true), Bad: colour("197", "1").Bold(true), Cursor: plain.Reverse(true),
	}
	for n, hue := range hues {
		t.styles[Hue(n)] = colour(hue.text, hue.basic)
		t.styles[Fill(n)] = colour("16", "0").Background(tone(hue.fill, hue.basic))
	}
	for ink, style := range t.styles {
		t.before[ink], t.after[ink], _ = strings.Cut(style.Render("|"), "|")
	}
	return t
}

// Style returns an ink as a style, for the Bubbles components.
func (t *Theme) Style(ink Ink) lipgloss.Style { return t.styles[ink] }

// Paint returns text in an ink.
func (t *Theme) Paint(ink Ink, text string) string { return t.before[ink] + text + t.after[ink] }
