package parts

import (
	"math/big"
	"math/bits"
	"unsafe"
)

// number is the natural number factor*large, where a nil large is 1. Most counts fit a word, and a long product
// touches its large half only once for each word that it gains. A large is never changed.
type number struct {
	factor uint64
	large  *big.Int
}

var one = number{factor: 1}

func (n number) isZero() bool { return n.factor == 0 }

const wordBytes = 8

func (n number) heapBytes() int {
	if n.large == nil {
		return 0
	}
	return int(unsafe.Sizeof(*n.large)) + wordBytes*cap(n.large.Bits())
}

// whole may return n.large itself.
func (n number) whole() *big.Int {
	if n.large != nil && n.factor == 1 {
		return n.large
	}
	return product(n.large, new(big.Int).SetUint64(n.factor))
}

// toInt returns a number that the caller may change.
func (n number) toInt() *big.Int { return new(big.Int).Set(n.whole()) }

func product(a, b *big.Int) *big.Int {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return new(big.Int).Mul(a, b)
}

func (n number) times(other number) number {
	switch high, low := bits.Mul64(n.factor, other.factor); {
	case high != 0:
		return number{other.factor, product(n.whole(), other.large)}
	case low == 0:
		return number{}
	default:
		return number{low, product(n.large, other.large)}
	}
}

func (n number) plus(other number) number {
	switch sum, carry := bits.Add64(n.factor, other.factor, 0); {
	case n.isZero():
		return other
	case other.isZero():
		return n
	case n.large == other.large && carry == 0:
		return number{sum, n.large}
	}
	return number{1, new(big.Int).Add(n.whole(), other.whole())}
}
