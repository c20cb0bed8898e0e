package phrase

import (
	"sync"

	"fdtui/model"
)

// Memo keeps the words for one model that each frame asks for again. Any goroutine may use it.
type Memo struct {
	// Uses lists the constraints on a variable, which spares a pass over the model.
	Uses func(model.Var) []model.ConstraintID

	lock  sync.Mutex
	words map[memoKey]string
}

// memoKey names some words that do not depend on a Book's settings.
type memoKey struct {
	kind memoKind
	id   int32
}

type memoKind uint8

const (
	aTitle memoKind = iota
	aShortName
	aPartNumber
	aPartsMeaning
	aFormula
	aMeaning
)

// mostRemembered is many screenfuls.
const mostRemembered = 10000

func (b Book) remembered(kind memoKind, id int32, write func() string) string {
	memo, key := b.Memo, memoKey{kind, id}
	if memo == nil {
		return write()
	}
	memo.lock.Lock()
	words, isKnown := memo.words[key]
	memo.lock.Unlock()
	if isKnown {
		return words
	}
	words = write()
	memo.lock.Lock()
	defer memo.lock.Unlock()
	if memo.words == nil || len(memo.words) == mostRemembered {
		memo.words = map[memoKey]string{}
	}
	memo.words[key] = words
	return words
}
