package flat

import "fdtui/model"

// predicate says how to read one FlatZinc constraint.
type predicate struct {
	arguments       func(*reader)     // fills reader.constraint from all arguments but the control
	reify           model.Reification // unless Always, a control variable comes last
	optionalControl bool
	listenerOnly    bool
}

var predicates = allPredicates()

func allPredicates() map[string]predicate {
	table := map[string]predicate{}
	for name, arguments := range reifiable() {
		table[name] = predicate{arguments: arguments}
		table[name+"_reif"] = predicate{arguments: arguments, reify: model.Iff}
		table[name+"_imp"] = predicate{arguments: arguments, reify: model.Implied}
	}
	// These take their result as a last argument without saying _reif.
	for _, name := range []string{"bool_and", "bool_or", "bool_xor", "array_bool_and", "array_bool_or"} {
		table[name] = predicate{arguments: table[name].arguments, reify: model.Iff, optionalControl: true}
	}
	for name, arguments := range functions() {
		table[name] = predicate{arguments: arguments}
	}
	for name, arguments := range globals() {
		table[name] = predicate{arguments: arguments}
		table[name+"_reif"] = predicate{arguments: arguments, reify: model.Iff, listenerOnly: true}
	}
	return table
}

func reifiable() map[string]func(*reader) {
	table := map[string]func(*reader){
		"bool_not":        comparison(relation{model.LinearNe, 1, 0}),
		"bool_xor":        comparison(relation{model.LinearNe, 1, 0}),
		"bool_and":        pair(model.And),
		"bool_or":         pair(model.Or),
		"array_bool_and":  junction(model.And),
		"array_bool_or":   junction(model.Or),
		"bool_clause":     (*reader).clause,
		"set_in":          (*reader).member,
		"fdtui_in_ranges": (*reader).memberOfRanges,
	}
	for suffix, compared := range map[string]relation{
		"eq": {model.LinearEq, 1, 0}, "ne": {model.LinearNe, 1, 0},
		"le": {model.LinearLe, 1, 0}, "lt": {model.LinearLe, 1, -1},
		"ge": {model.LinearLe, -1, 0}, "gt": {model.LinearLe, -1, -1},
	} {
		for _, prefix := range []string{"int_", "bool_"} {
			table[prefix+suffix] = comparison(compared)
			table[prefix+"lin_"+suffix] = weightedSum(compared)
		}
	}
	return table
}

func functions() map[string]func(*reader) {
	return map[string]func(*reader){
		"bool2int":      comparison(relation{model.LinearEq, 1, 0}),
		"int_plus":      balance(1, 1, -1),
		"int_minus":     balance(1, -1, -1),
		"int_negate":    balance(1, 1),
		"int_abs":       scalars(model.Abs, 0, 1),
		"int_times":     scalars(model.Times, 0, 1, 2),
		"int_div":       scalars(model.Div, 0, 1, 2),
		"int_mod":       scalars(model.Mod, 0, 1, 2),
		"int_pow":       scalars(model.Pow, 0, 1, 2),
		"int_pow_fixed": scalars(model.Pow, 0, 1, 2),
		"int_min":       scalars(model.Minimum, 1, 2, 0),
		"int_max":       scalars(model.Maximum, 1, 2, 0),

		"array_int_minimum":   extremum(model.Minimum),
		"array_int_maximum":   extremum(model.Maximum),
		"array_bool_xor":      arrays(model.Xor, 1, 0),
		"array_bool_xor_imp":  (*reader).impliedParity,
		"array_bool_xor_reif": (*reader).reifiedParity,

		"array_int_element":                   (*reader).lookup,
		"array_bool_element":                  (*reader).lookup,
		"array_var_int_element":               element(false),
		"array_var_bool_element":              element(false),
		"array_var_int_element_nonshifted":    element(true),
		"array_var_bool_element_nonshifted":   element(true),
		"array_var_int_element2d_nonshifted":  (*reader).gridElement,
		"array_var_bool_element2d_nonshifted": (*reader).gridElement,
	}
}

// globals has each constraint under its name in fdtui's solver library, and under the standard library's.
// FlatZinc arrays start at 1, so the library passes the first index of those whose values are indexes.
func globals() map[string]func(*reader) {
	table := map[string]func(*reader){
		"fdtui_circuit":    circuit(model.Circuit, true),
		"fzn_circuit":      circuit(model.Circuit, false),
		"fdtui_subcircuit": circuit(model.Subcircuit, true),
		"fdtui_lex_lesseq": arrays(model.Lex, 2, 0),
		"fdtui_lex_less":   arrays(model.Lex, 2, 1),
		"fzn_subcircuit":   circuit(model.Subcircuit, false),
		"fdtui_inverse":    inverse(true),
		"fzn_inverse":      inverse(false),
	}
	for name, arguments := range map[string]func(*reader){
		"all_different_int":  arrays(model.AllDifferent, 1, 0),
		"table_int":          (*reader).table,
		"table_bool":         (*reader).table,
		"regular":            (*reader).regular,
		"cumulative":         (*reader).cumulative,
		"disjunctive":        arrays(model.Disjunctive, 2, 0),
		"disjunctive_strict": arrays(model.Disjunctive, 2, 1),
	} {
		table[name], table["fzn_"+name], table["fdtui_"+name] = arguments, arguments, arguments
	}
	return table
}
