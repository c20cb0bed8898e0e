package command

func (s *Set) asking() []Command {
	k := s.KeyMap
	return []Command{
		{Key: k.Why, Usage: "why [VAR [VALUE]]", Help: "why no solution, why not better, or why not this value",
			run: s.why, offers: s.varNames},
		{Key: k.Explain, Usage: "explain", Help: "why is there no solution? The fewest rules that conflict", run: plain(s.explain)},
		{Key: k.Better, Usage: "better", Help: "why not better? What forbids it at the optimum", run: s.better},
		{Key: k.Repair, Usage: "repair", Help: "what change would give a solution?", run: plain(s.repair)},
		{Usage: "keep [NAME|LINE]", Help: "mark a constraint as not negotiable, or free them all",
			run: s.keep, offers: s.sourceNames},
		{Usage: "nogood [SECONDS]", Help: "show what this failure teaches, or the busiest nogoods",
			run: s.nogood},
		{Key: k.Profile, Usage: "profile [SECONDS]", Help: "why is it slow? The work, the failures and the nogoods",
			run: s.profile},
		{Key: k.Compare, Usage: "compare [WHAT]", Help: "race schedulers, strategies, learning, or before and after",
			run: s.compare, offers: raceNames},
		{Usage: "export FILE", Help: "write the comparison as .csv or .json",
			run: s.export, offers: pathOffers, needs: aModel},
	}
}
