package simplex

// matrix is sparse, and stored line by line. A line is a row or a column, as its owner says.
type matrix struct {
	start []int32 // line k is at start[k]:start[k+1]
	index []int32
	value []float64
}

func (m *matrix) lines() int { return len(m.start) - 1 }

func (m *matrix) line(k int) ([]int32, []float64) {
	from, to := m.start[k], m.start[k+1]
	return m.index[from:to], m.value[from:to]
}

func (m *matrix) push(index int32, value float64) {
	m.index, m.value = append(m.index, index), append(m.value, value)
}

func (m *matrix) endLine() { m.start = append(m.start, int32(len(m.index))) }

func (m *matrix) truncate(lines int) {
	if m.start == nil {
		m.start = []int32{0}
	}
	m.start = m.start[:lines+1]
	m.index, m.value = m.index[:m.start[lines]], m.value[:m.start[lines]]
}

func (m *matrix) transposed(lines int) matrix {
	t := matrix{make([]int32, lines+2), make([]int32, len(m.index)), make([]float64, len(m.index))}
	for _, k := range m.index {
		t.start[k+2]++
	}
	for k := 1; k < len(t.start); k++ {
		t.start[k] += t.start[k-1]
	}
	for i := range m.lines() {
		index, value := m.line(i)
		for n, k := range index {
			t.index[t.start[k+1]], t.value[t.start[k+1]] = int32(i), value[n]
			t.start[k+1]++
		}
	}
	t.start = t.start[:lines+1]
	return t
}
