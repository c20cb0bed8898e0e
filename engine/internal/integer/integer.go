// Package integer has the arithmetic that propagators and cuts both need.
package integer

// GCD returns the greatest common divisor, which is not negative.
func GCD(a, b int64) int64 {
	for b != 0 && a != 1 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// FloorDiv divides by a positive number, and rounds down.
func FloorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}
