package command

func (s *Set) asking() []Command {
	k := s.KeyMap
	return []Command{
		{Key: k.Why, Usage: "why [VAR [VALUE]]", Help: "why not this value? Why did it fail?",
			run: s.why, offers: s.varNames},
		{Key: k.Explain, Usage: "explain", Help: "why is there no solution? A minimal conflict", run: plain(s.explain)},
		{Key: k.Better, Usage: "better", Help: "why not better? What forbids it at the optimum", run: s.better},
		{Key: k.Repair, Usage: "repair", Help: "what would give a solution? The smallest repairs", run: plain(s.repair)},
		{Usage: "keep [NAME|LINE]", Help: "mark a constraint as not negotiable, or free them all",
			run: s.keep, offers: s.sourceNames},
		{Key: k.Nogood, Usage: "nogood [SECONDS]", Help: "what does this failure teach? Elsewhere, the busiest nogoods",
			run: s.nogood},
		{Key: k.Profile, Usage: "profile [SECONDS]", Help: "why is it slow? The work by constraint and by BCC",
			run: s.profile},
		{Key: k.Compare, Usage: "compare [WHAT]", Help: "race schedulers, strategies, learning, or before and after",
			run: s.compare, offers: raceNames},
		{Usage: "export FILE", Help: "write the comparison as .csv or .json",
			run: s.export, offers: pathOffers, needs: aModel},
	}
}
