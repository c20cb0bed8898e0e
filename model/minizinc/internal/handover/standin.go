package handover

// StandingFor returns the result as one of another text with the same meaning, which Recompile and Mend then compile.
func (r *Result) StandingFor(original *Result) *Result {
	standIn := *r
	standIn.provenance = original.provenance
	return &standIn
}
