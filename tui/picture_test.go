package tui

import (
	"cmp"
	"flag"
	"fmt"
	"html"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"
)

var update = flag.Bool("update", false, "write the README's pictures")

func TestThePictureIsCurrent(t *testing.T) {
	drive(t, 128, 21, "sendmoney").press("j j enter 5 enter").isPictured("../docs/workbench.svg")

	// One thread finds the same schedule each time, and a low window leaves out the plot against time.
	text := jobShop(t)
	d := driveAlone(t, 128, 20, writeFile(t, "jobshop.mzn", text)).command("search plain").press("N")
	d.edit(strings.Replace(text, "\nsolve", "constraint start[Door, Saw] >= 3;\n\nsolve", 1))
	d.awaitText("holds the optimum back")
	d.isPictured("../docs/schedule.svg")
}

// jobShop returns the sample with its data.
func jobShop(t *testing.T) (text string) {
	t.Helper()
	for _, path := range []string{"../samples/jobshop.mzn", "../samples/jobshop.dzn"} {
		part, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		text += string(part)
	}
	return text
}

// timeInHeader is what differs between two pictures of the same search.
var timeInHeader = regexp.MustCompile(`[\d.]+ m?s\b`)

func (d *driver) isPictured(path string) {
	header, rest, _ := strings.Cut(d.View(), "\n")
	header = timeInHeader.ReplaceAllStringFunc(header, func(time string) string { return strings.Repeat(" ", len(time)) })
	t, picture := d.t, asSVG(header+"\n"+rest, d.width)
	t.Helper()
	if *update {
		if err := os.WriteFile(path, []byte(picture), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if committed, err := os.ReadFile(path); err != nil || string(committed) != picture {
		t.Errorf("the picture no longer shows the workbench (%v); run make picture", err)
	}
}

func TestEveryCommandIsInTheManual(t *testing.T) {
	page, err := os.ReadFile("../docs/keys.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range drive(t, 80, 24).commands.All() {
		row := "| `:" + strings.ReplaceAll(c.Usage, "|", `\|`) + "` |"
		if key := c.Key.Help().Key; key != "" {
			row = "| `" + key + "` " + row
		}
		if !strings.Contains(string(page), row) {
			t.Errorf("docs/keys.md lacks the row %s", row)
		}
	}
}

// styledRun matches the colour codes before some text, and the text.
var styledRun = regexp.MustCompile(`(?:\x1b\[([0-9;]*)m)?([^\x1b]*)`)

// colourIn returns the colour whose number follows a prefix in some codes, or nothing.
func colourIn(codes, prefix string) string {
	_, rest, found := strings.Cut(codes, prefix)
	if !found {
		return ""
	}
	digits, _, _ := strings.Cut(rest, ";")
	number, _ := strconv.Atoi(digits)
	return termenv.ConvertToRGB(termenv.ANSI256Color(number)).Hex()
}

// asSVG draws a frame, placing every character in its own cell so that any font lines up.
func asSVG(frame string, columns int) string {
	const cellWidth, cellHeight, margin, background, foreground = 9, 18, 10, "#16161a", "#d8d8d8"
	rows := strings.Split(frame, "\n")
	var svg strings.Builder
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15">`+
		"\n"+`<rect width="100%%" height="100%%" rx="8" fill="%s"/>`+"\n", columns*cellWidth+2*margin, len(rows)*cellHeight+2*margin, background)
	for row, line := range rows {
		x, y := margin, margin+row*cellHeight
		for _, run := range styledRun.FindAllStringSubmatch(line, -1) {
			codes, fill, weight := ";"+run[1]+";", foreground, "normal"
			fill = cmp.Or(colourIn(codes, ";38;5;"), fill)
			behind := colourIn(codes, ";48;5;")
			if strings.HasPrefix(codes, ";1;") {
				weight = "bold"
			}
			if codes == ";7;" {
				behind, fill = fill, background
			}
			const rectangle = `<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>`
			if behind != "" {
				fmt.Fprintf(&svg, rectangle, x, y, ansi.StringWidth(run[2])*cellWidth, cellHeight, behind)
			}
			for _, character := range run[2] {
				if character >= '▁' && character <= '█' {
					height := cellHeight * int(character-'▁'+1) / 8
					fmt.Fprintf(&svg, rectangle, x, y+cellHeight-height, cellWidth, height, fill)
				} else if character != ' ' {
					fmt.Fprintf(&svg, `<text x="%d" y="%d" fill="%s" font-weight="%s">%s</text>`, x, y+14, fill, weight, html.EscapeString(string(character)))
				}
				x += cellWidth
			}
		}
		svg.WriteString("\n")
	}
	return svg.String() + "</svg>\n"
}
