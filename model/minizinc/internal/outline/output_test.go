package outline

import "testing"

func TestHasOutput(t *testing.T) {
	for text, want := range map[string]bool{
		`output ["a"]`:                      true,
		"var bool: b; % so\n output [];":    true,
		`var bool: b :: output; % ; output`: false,
		`string: s = "; output";`:           false,
	} {
		if got := HasOutput(text); got != want {
			t.Errorf("%q gives %t", text, got)
		}
	}
}
