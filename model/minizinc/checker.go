package minizinc

import (
	"bytes"
	"compress/zlib"
	"context"
	"encoding/base64"
	"errors"
	"io"
	"strings"

	"fdtui/model"
	"fdtui/model/internal/limit"
	"fdtui/model/internal/textfile"
	"fdtui/model/minizinc/internal/handover"
)

func (in *inputs) addChecker(file handover.File) error {
	if in.checker.Text != "" {
		return fileFault(file.Name, "a model has one solution checker, and "+in.checker.Name+" is named already")
	}
	if packed, isCompiled := strings.CutPrefix(file.Text, "@"); isCompiled {
		text, err := unpack(packed)
		if err != nil {
			return fileFault(file.Name, "this compiled checker is damaged: "+err.Error())
		}
		file.Text = textfile.Clean(text)
	}
	in.checker = file
	return nil
}

// unpack undoes minizinc --compile-solution-checker.
func unpack(packed string) (string, error) {
	deflated, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(packed), ""))
	if err != nil {
		return "", err
	}
	inflater, err := zlib.NewReader(bytes.NewReader(deflated))
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(io.LimitReader(inflater, limit.FileBytes))
	return string(text), err
}

// solveUnconstrained is enough for the many checkers that only compute.
func solveUnconstrained(_ context.Context, m *model.Model) ([]int64, error) {
	if m.NumConstraints() > 0 {
		return nil, errors.New("it has constraints to solve, and Request.Solve is not set")
	}
	values := make([]int64, m.NumVars())
	for v := range values {
		values[v] = m.Bounds(model.Var(v)).Min
	}
	return values, nil
}
