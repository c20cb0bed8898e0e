package handover

import (
	"regexp"
	"slices"
	"strings"

	"fdtui/model/internal/flat"
	"fdtui/model/minizinc/internal/outline"
)

// Under a guard, the standard library unfolds a global by its reified decomposition. That is little used: it is
// often weaker than the plain one, sometimes missing, and in some releases wrong. Such a conjunct goes unguarded.

// reifiedGlobal matches the standard library's file for a global under a condition.
var reifiedGlobal = regexp.MustCompile(`std[/\\]+fzn_(\w+)_reif\.mzn\|`)

// soundUnderGuards begins the names of the exceptions. The compiler makes the first two out of ordinary
// expressions, and the rest only put their plain decomposition, of sums and comparisons, under the condition.
var soundUnderGuards = []string{
	"count_", "if_then_else", "all_equal_", "member_", "at_least_", "at_most_", "exactly_", "among_", "diffn_reif",
	"diffn_nonstrict_reif",
}

// distrust returns the guarded conjuncts in which the standard library unfolded a reified global.
func (w *workspace) distrust(paths []string, how attempt) []partID {
	isUnsound := func(match []string) bool {
		begins := func(prefix string) bool { return strings.HasPrefix(match[1]+"_reif", prefix) }
		return !slices.ContainsFunc(soundUnderGuards, begins)
	}
	var culprits []partID
	for _, path := range paths {
		found := false
		for frames := path; !found; {
			end := strings.Index(frames, "_reif.mzn|")
			if end < 0 {
				break
			}
			end += len("_reif.mzn|")
			match := reifiedGlobal.FindStringSubmatch(frames[max(0, strings.LastIndex(frames[:end], "std")):end])
			found, frames = match != nil && isUnsound(match), frames[end:]
		}
		if !found {
			continue
		}
		part, isKnown := w.partOf(flat.ParsePath(path, w.isAuthors).Within)
		if isKnown && how.guarded[part] && !slices.Contains(culprits, part) {
			culprits = append(culprits, part)
		}
	}
	return culprits
}

// decomposedGlobals lists the usual globals that distrust would find, which spares a compilation. With fewer
// arguments than given here, the name is that of a function, which is not reified.
var decomposedGlobals = func() map[string]int {
	least := map[string]int{
		"bin_packing_load": 3, "distribute": 3, "global_cardinality": 3, "global_cardinality_closed": 3,
		"nvalue": 2, "range": 3, "roots": 3, "sort": 2,
	}
	for name := range strings.FieldsSeq(`all_different_except all_different_except_0 all_disjoint alldifferent_except
		alldifferent_except_0 alternative bin_packing bin_packing_capa bounded_dpath bounded_path connected cost_mdd
		cost_regular d_weighted_spanning_tree dag dconnected decreasing diffn_k diffn_nonstrict_k disjoint dpath
		dreachable dsteiner dtree geost geost_bb geost_smallest_bb global_cardinality_low_up
		global_cardinality_low_up_closed increasing int_set_channel inverse_in_range inverse_set knapsack lex2
		lex2_strict lex_chain lex_chain_greater lex_chain_greatereq lex_chain_less lex_chain_lesseq lex_greater
		lex_greatereq lex_less lex_lesseq link_set_to_booleans mdd mdd_nondet network_flow network_flow_cost
		partition_set path reachable regular_nfa seq_precede_chain span steiner strict_lex2 strictly_decreasing
		strictly_increasing subgraph sum_pred symmetric_all_different tree value_precede
		value_precede_chain weighted_spanning_tree`) {
		least[name] = 1
	}
	return least
}()

func (w *workspace) callersOfDecomposed() []partID {
	isOwn := map[string]bool{}
	for _, each := range w.items {
		isOwn[each.Name] = isOwn[each.Name] || each.Kind == outline.Function
	}
	return w.partsCalling(func(name string, arguments []outline.Token) bool {
		least := decomposedGlobals[name]
		return least > 0 && !isOwn[name] && len(outline.Split(outline.Inside(arguments), ",")) >= least
	})
}
