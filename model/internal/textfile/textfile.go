// Package textfile is the one place where files become text. However a file was saved, its readers get
// UTF-8 with "\n" between the lines and plain spaces outside strings, at the same lines and columns.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"unsafe"

	"fdtui/model"
	"fdtui/model/internal/limit"
)

// Read returns the text of a file, which may be empty. The error is a *model.Error that names the cause.
func Read(path string) (string, error) {
	data, err := readBytes(path)
	if err == nil {
		data, err = decode(data)
	}
	if err != nil {
		return "", &model.Error{Position: model.Position{File: path}, Message: cause(err)}
	}
	// Nothing else holds data, and a copy would double the memory that a large file needs.
	return unsafe.String(unsafe.SliceData(data), len(data)), nil
}

// Clean does for typed or pasted text what Read does for a file.
func Clean(text string) string { return string(normalize([]byte(text))) }

var errTooLarge = fmt.Errorf("the file passes the limit of %d MB", limit.FileBytes>>20)

func readBytes(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder; name a file in it")
	case info.Size() > limit.FileBytes:
		return nil, errTooLarge
	}
	// A pipe has no size, so the limit applies to the reading too.
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(file, limit.FileBytes+1)); err != nil {
		return nil, err
	}
	if data.Len() > limit.FileBytes {
		return nil, errTooLarge
	}
	return data.Bytes(), nil
}

func cause(err error) string {
	if errors.Is(err, fs.ErrNotExist) {
		return "no such file"
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return "cannot read the file: " + failed.Err.Error()
	}
	return err.Error()
}
