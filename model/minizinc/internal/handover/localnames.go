package handover

import (
	"regexp"
	"strconv"
)

// A variable of a let can be printed too. MiniZinc names it by its place and those of the calls around it, as in
// 'y@11.3-24|foo@15.12-17'. In a copy, these are other places, and some of the calls are ours.
var (
	localName = regexp.MustCompile(`: '[^'\n]+@\d+\.\d[^'\n]*' = `)
	ourCall   = regexp.MustCompile(`\|fdtui_\w+@[\d.-]+`)
	callPlace = regexp.MustCompile(`@(\d+)\.(\d+)(?:-(?:(\d+)\.)?(\d+))?\b`)
)

// withAuthorsLocals gives such variables in an output model the names that the author's own files would give them.
func (w *workspace) withAuthorsLocals(outputModel string) string {
	if !localName.MatchString(outputModel) {
		return outputModel
	}
	return callPlace.ReplaceAllStringFunc(ourCall.ReplaceAllString(outputModel, ""), w.authorsPlace)
}

// authorsPlace takes a place to be in the first model, since it names no file.
func (w *workspace) authorsPlace(place string) string {
	parts := callPlace.FindStringSubmatch(place)
	column := func(line, column string) string {
		l, _ := strconv.Atoi(line)
		c, _ := strconv.Atoi(column)
		return strconv.Itoa(w.models[0].column(l, c))
	}
	line, start, endLine, end := parts[1], parts[2], parts[3], parts[4]
	switch place = "@" + line + "." + column(line, start); {
	case endLine != "":
		return place + "-" + endLine + "." + column(endLine, end)
	case end != "":
		return place + "-" + column(line, end)
	}
	return place
}
