package textfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"fdtui/model"
)

// FaultAt returns a fault at an offset into the text of a file.
func FaultAt(name, text string, offset int, message string) *model.Error {
	before := text[:min(max(offset, 0), len(text))]
	start := strings.LastIndexByte(before, '\n') + 1
	line, _, _ := strings.Cut(text[start:], "\n")
	return &model.Error{Message: message, Excerpt: line, Position: model.Position{
		File: name, Line: strings.Count(before, "\n") + 1, Column: utf8.RuneCountInString(before[start:]) + 1,
	}}
}

// JSONFault places an error of encoding/json in the text, which should have been what is described.
func JSONFault(name, text, what string, err error) *model.Error {
	if broken, ok := errors.AsType[*json.SyntaxError](err); ok {
		return FaultAt(name, text, int(broken.Offset)-1, fmt.Sprintf("%s is JSON, and this is not: %v", what, err))
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		where := "at the top"
		if wrong.Field != "" {
			where = fmt.Sprintf("under %q", wrong.Field)
		}
		return FaultAt(name, text, int(wrong.Offset)-1, fmt.Sprintf("%s has no %s %s", what, wrong.Value, where))
	}
	return &model.Error{Position: model.Position{File: name}, Message: fmt.Sprintf("this is not %s: %v", what, err)}
}
