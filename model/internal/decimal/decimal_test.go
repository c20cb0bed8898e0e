package decimal

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

// printed writes a float as MiniZinc does.
func printed(value float64) string { return strconv.FormatFloat(value, 'g', 16, 64) }

func TestRecover(t *testing.T) {
	for text, want := range map[string]string{
		"0.8560000000000001": "107/125", "2.099999999999999": "21/10", "-0.3333333333333333": "-1/3",
		"0.009999999999990905": "1/100", "5.551115123125783e-17": "0", "1763.668285714286": "6172839/3500",
		"4.999999999": "4999999999/1000000000", "1000000000000.01": "100000000000001/100", "1e-07": "1/10000000",
		"9007199254740993": "9007199254740993", "1.602176634e-19": "801088317/5000000000000000000000000000",
	} {
		if got, _, ok := Recover(text); !ok || got.RatString() != want {
			t.Errorf("%s is taken for %v, want %s", text, got, want)
		}
	}
	for _, text := range []string{"1.414213562373095", "3.141592653589793", "4.940656458412465e-324"} {
		written, _ := Exact(text)
		if got, isApproximate, _ := Recover(text); !isApproximate || got.Cmp(written) != 0 {
			t.Errorf("%s is taken for %v", text, got)
		}
	}
	for _, text := range []string{"", "1e99999", "0x1p3", "1/3", "--1"} {
		if _, _, ok := Recover(text); ok {
			t.Errorf("%q is taken for a number", text)
		}
	}
}

func TestRecoverUndoesEverydayArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		price, cost, rate, parts := 1+random.Int64N(1e6), random.Int64N(1e6), 1+random.Int64N(200), 1+random.Int64N(12)
		p, c, r := float64(price)/100, float64(cost)/100, float64(rate)/100
		for got, want := range map[float64]*big.Rat{
			p * r: big.NewRat(price*rate, 1e4), p - c: big.NewRat(price-cost, 100), p + c: big.NewRat(price+cost, 100),
			p / float64(parts): big.NewRat(price, 100*parts), p - float64(price-parts)/100: big.NewRat(parts, 100),
		} {
			if number, _, _ := Recover(printed(got)); number.Cmp(want) != 0 {
				t.Fatalf("%s is taken for %v, want %v", printed(got), number, want)
			}
		}
	}
}

func TestWhatIsWrittenIsReadBack(t *testing.T) {
	for _, scale := range []int64{1, 3, 20, 700, 99991, 1e15, 3e15} {
		for _, steps := range []int64{0, 1, -1, 219, -1000001, math.MaxInt64 - 2} {
			if below, above, ok := Parse(Format(steps, scale), scale); !ok || below != steps || above != steps {
				t.Errorf("%d/%d is written %s, and read as %d..%d", steps, scale, Format(steps, scale), below, above)
			}
		}
	}
	if below, above, _ := Parse("-10.97", 20); below != -220 || above != -219 {
		t.Errorf("-10.97 lies in %d..%d", below, above)
	}
	if got := Format(219, 20) + " " + Format(-60, 20) + " " + Format(2, 3) + " " + Literal(1, 3); got != "10.95 -3.0 0.6667 0.3333333333333333" {
		t.Errorf("got %s", got)
	}
}

func TestTidy(t *testing.T) {
	const kept = "0.3333333333333333 1.414213562373095 0.10000000000000000555 x1.1000000000000001 2.500000 "
	if got := Tidy(kept + "[-0.8560000000000001, 5.551115123125783e-17]"); got != kept+"[-0.856, 0.0]" {
		t.Errorf("got %s", got)
	}
}
