% A model for each file that globals.mzn includes, with its number of solutions. Each case begins with "%% FILE COUNT",
% and gets the lines before the first. A count of "floats" says that fdtui has to refuse the model.
% The counts are Chuffed's. Where it fails or departs from the standard library, as on connected, dag and steiner, they
% are Gecode's on that library's decomposition. That of regular_regexp is read off its pattern.
include "globals.mzn";
type Three = array[1..3] of var 1..3;
type Four = array[0..3] of var 0..3;
type Optional = array[1..3] of var opt 1..3;
type Flags = array[1..3] of var bool;
type Subset = var set of 1..3;
type Subsets = array[1..2] of var set of 1..2;
type Grid = array[1..2, 1..2] of var 0..2;
array[int] of int: from = [1, 2, 1];
array[int] of int: to = [2, 3, 3];
array[int, int] of int: moves = [|1, 2, 0|2, 0, 1|];
%% all_different 816
Four: x; Optional: o; constraint all_different(x) /\ all_different(o);
%% all_different_except 13
Three: x; constraint all_different_except(x, {2});
%% all_different_except_0 73
Four: x; constraint all_different_except_0(x);
%% all_disjoint 9
Subsets: s; constraint all_disjoint(s);
%% all_equal 12
Three: x; Subsets: s; constraint all_equal(x) /\ all_equal(s);
%% alternative 10
var opt 1..3: s; var 0..2: d; Optional: o; constraint alternative(s, d, o, [1, 2, 1]);
%% among 12
Three: x; constraint among(2, x, {1, 3});
%% among_fn 7
Three: x; constraint among(x, {1, 3}) < 2;
%% arg_max 8
Three: x; constraint arg_max(x) = 2;
%% arg_min 50
Four: x; constraint arg_min(x) = 2;
%% arg_sort 4
Three: x; constraint arg_sort(x) = [2, 3, 1];
%% arg_val 6
Three: x; constraint arg_val(x, 3) = 2;
%% at_least 7
Subsets: s; constraint at_least(1, s, {1});
%% at_most 15
Subsets: s; constraint at_most(1, s, {1});
%% at_most1 15
Subsets: s; constraint at_most1(s);
%% bin_packing 12
Three: x; constraint bin_packing(3, x, [1, 2, 3]);
%% bin_packing_capa 5
Three: x; constraint bin_packing_capa([1, 3, 4], x, [1, 2, 3]);
%% bin_packing_load 6
Three: x; Three: load; constraint bin_packing_load(load, x, [1, 2, 3]);
%% bin_packing_load_fn 18
Three: x; constraint max(bin_packing_load(x, [1, 2, 3])) < 5;
%% bounded_path 2
Flags: nodes; Flags: edges; var 0..9: k; constraint bounded_dpath(3, 3, from, to, [1, 2, 4], 1, 3, nodes, edges, k);
%% circuit 6
Four: x; constraint circuit(x);
%% circuit_opt 6
Optional: o; constraint circuit(o);
%% connected 10
Flags: nodes; Flags: edges; constraint connected(from, to, nodes, edges);
%% cost_mdd 2
array[1..2] of var 1..3: x; var 0..4: cost;
constraint cost_mdd(x, 2, [1, 2], 3, [1, 2, 2], [{1, 2}, {1}, {3}], [1, 2, 5], [2, 0, 0], cost);
%% cost_regular 1
Three: x; var 0..4: cost; constraint cost_regular(x, 2, 3, moves, 1, {1}, [|1, 2, 0|1, 0, 2|], cost);
%% count 18
Three: x; var 1..3: v; constraint count(x, v, 2);
%% count_fn 7
Three: x; constraint count(x, 1) > 1;
%% cumulative 90
Three: s; Three: d; constraint cumulative(s, d, [1, 1, 2], 2);
%% cumulative_opt 28
Optional: o; constraint cumulative(o, [2, 1, 2], [1, 1, 2], 2);
%% cumulatives 33
Three: s; array[1..3] of var 1..2: m; constraint cumulatives(s, [2, 1, 2], [1, 1, 2], m, upper_bound: [1, 2]);
%% cumulatives_opt 211
Optional: o; array[1..3] of var 1..2: m; constraint cumulatives(o, [2, 1, 2], [1, 1, 2], m, upper_bound: [1, 2]);
%% dag 26
Flags: nodes; Flags: edges; constraint dag([1, 2, 3], [2, 3, 1], nodes, edges);
%% decreasing 10
Three: x; constraint decreasing(x);
%% diffn 331
Three: x; Three: y; constraint diffn(x, y, [2, 1, 0], [2, 3, 1]);
%% diffn_k 56
Grid: g; constraint diffn_k(g, [|1, 2|2, 1|]);
%% diffn_nonstrict 369
Three: x; Three: y; constraint diffn_nonstrict(x, y, [2, 1, 0], [2, 3, 1]);
%% diffn_nonstrict_k 56
Grid: g; constraint diffn_nonstrict_k(g, [|1, 2|2, 1|]);
%% disjoint 27
Subset: s; Subset: t; constraint disjoint(s, t);
%% disjunctive 14
Three: s; var 0..1: d; constraint disjunctive(s, [2, 1, d]);
%% disjunctive_opt 44
Optional: o; constraint disjunctive(o, [2, 1, 0]);
%% disjunctive_strict 12
Three: s; var 0..1: d; constraint disjunctive_strict(s, [2, 1, d]);
%% disjunctive_strict_opt 40
Optional: o; constraint disjunctive_strict(o, [2, 1, 0]);
%% distribute 6
Three: x; var 1..3: v; constraint distribute([2, 1], [v, 3], x);
%% distribute_fn 6
Three: x; constraint distribute([1, 2], x) = [1, 1];
%% element 256
Four: x; var 0..3: i; constraint element(i, x, 2);
%% exactly 6
Subsets: s; constraint exactly(1, s, {1});
%% geost 56
Grid: g; constraint geost(2, [|1, 2|2, 1|], [|0, 0|0, 0|], [{1}, {2}], g, [1, 2]);
%% global_cardinality 15
Three: x; constraint global_cardinality(x, [1, 2], [1, 0], [2, 1]);
%% global_cardinality_closed 3
Three: x; var 0..3: n; constraint global_cardinality_closed(x, [1, 2], [n, 2]);
%% global_cardinality_closed_fn 4
Three: x; constraint global_cardinality_closed(x, [1, 2])[1] < 2;
%% global_cardinality_fn 6
Three: x; constraint global_cardinality(x, [1, 2]) = [1, 1];
%% global_cardinality_low_up 15
Three: x; constraint global_cardinality_low_up(x, [1, 2], [1, 0], [2, 1]);
%% global_cardinality_low_up_closed 3
Three: x; constraint global_cardinality_low_up_closed(x, [1, 2], [1, 0], [2, 1]);
%% increasing 40
Three: x; Flags: b; constraint increasing(x) /\ increasing(b);
%% int_set_channel 4
array[1..2] of var 1..2: x; Subsets: s; constraint int_set_channel(x, s);
%% inverse 24
Four: x; Four: y; constraint inverse(x, y);
%% inverse_fn 2
Three: x; constraint inverse(x)[1] = 2;
%% inverse_in_range 6
Three: x; array[1..2] of var 1..3: y; constraint inverse_in_range(x, y);
%% inverse_set 16
Subsets: s; Subsets: t; constraint inverse_set(s, t);
%% knapsack 8
Three: x; var 0..9: w; var 12..20: p; constraint knapsack([1, 2, 1], [3, 2, 1], x, w, p);
%% lex2 29
Grid: g; constraint lex2(g);
%% lex2_strict 20
Grid: g; constraint lex2_strict(g);
%% lex_chain_greater 36
Grid: g; constraint lex_chain_greater(g);
%% lex_chain_greatereq 45
Grid: g; constraint lex_chain_greatereq(g);
%% lex_chain_greatereq_orbitope 36
array[1..3, 1..2] of var 0..1: g; constraint lex_chain_greatereq_orbitope(g, 0);
%% lex_chain_less 36
Grid: g; constraint lex_chain_less(g);
%% lex_chain_lesseq 45
Grid: g; constraint lex_chain_lesseq(g);
%% lex_chain_lesseq_orbitope 4
array[1..3, 1..2] of var 0..1: g; constraint lex_chain_lesseq_orbitope(g, 1);
%% lex_greater 351
Three: x; Three: y; constraint lex_greater(x, y);
%% lex_greatereq 36
Flags: a; Flags: b; constraint lex_greatereq(a, b);
%% lex_less 28
Flags: a; Flags: b; constraint lex_less(a, b);
%% lex_lesseq 378
Three: x; Three: y; constraint lex_lesseq(x, y);
%% link_set_to_booleans 8
Subset: s; Flags: b; constraint link_set_to_booleans(s, b);
%% maximum 7
Three: x; constraint maximum(2, x);
%% mdd 4
array[1..2] of var 1..3: x; constraint mdd(x, 2, [1, 2], 2, [1, 2], [{1, 2}, {1, 3}], [2, 0]);
%% mdd_nondet 3
array[1..2] of var 1..3: x;
constraint mdd_nondet(x, 3, [1, 2, 2], 4, [1, 1, 2, 3], [{1, 2}, {2}, {1}, {3}], [2, 3, 0, 0]);
%% member 19
Three: x; constraint member(x, 2);
%% minimum 7
Three: x; constraint minimum(2, x);
%% network_flow 3
Three: x; constraint network_flow([|1, 2|2, 3|1, 3|], [4, 0, -4], x);
%% neural_net floats
var 0.0..1.0: x; var 0.0..9.0: y; constraint neural_net([x], [1], [y], [2], [0.0, 1.0], [2.0], [1], [1, 1], NT_RELU);
%% nvalue 18
Three: x; constraint nvalue(2, x);
%% nvalue_fn 9
Three: x; constraint nvalue(x) != 2;
%% partition_set 4
Subsets: s; constraint partition_set(s, 1..2);
%% piecewise_linear floats
var 0.0..2.0: x; var 0.0..4.0: y; constraint piecewise_linear(x, y, [0.0, 1.0, 2.0], [0.0, 1.0, 4.0]);
%% piecewise_linear_non_continuous floats
var 0.0..2.0: x; var 0.0..4.0: y; constraint piecewise_linear(x, y, [0.0, 1.0], [1.0, 2.0], [0.0, 2.0], [1.0, 4.0]);
%% range 24
Three: x; Subset: s; constraint range(x, s, {1, 2});
%% range_fn 6
Three: x; constraint range(x, {1, 2}) = {2, 3};
%% reachable 6
Flags: nodes; Flags: edges; constraint dreachable(from, to, 1, nodes, edges);
%% regular 32
Three: x; Four: y; constraint regular(x, 2, 3, moves, 1, {2}) /\ regular(y, 2, 0..2, array2d(1..2, 0..2, moves), 1, {1});
%% regular_nfa 8
Three: x; constraint regular_nfa(x, 2, 3, [|{1, 2}, {1}, {}|{}, {2}, {1}|], 1, {2});
%% regular_regexp 6
Three: x; constraint regular(x, "1* (2|3) .");
%% roots 27
Three: x; Subset: s; constraint roots(x, s, {1, 2});
%% roots_fn 4
Three: x; constraint roots(x, {1, 2}) = {2, 3};
%% seq_precede_chain 51
Four: x; constraint seq_precede_chain(x);
%% sliding_among 32
Four: x; constraint sliding_among(1, 1, 2, x, {0, 1});
%% sliding_sum 24
Four: x; constraint sliding_sum(2, 3, 2, x);
%% sort 3
Three: x; constraint sort(x, [1, 1, 3]);
%% sort_fn 13
Three: x; constraint sort(x)[2] = 2;
%% span 64
var opt 1..3: s; var 0..4: d; Optional: o; constraint span(s, d, o, [1, 2, 1]);
%% steiner 9
Flags: nodes; Flags: edges; var 0..9: k; constraint steiner(3, 3, from, to, [1, 2, 4], nodes, edges, k);
%% strict_lex2 20
Grid: g; constraint strict_lex2(g);
%% strictly_decreasing 10
array[1..3] of var 0..4: x; constraint strictly_decreasing(x);
%% strictly_increasing 20
Optional: o; constraint strictly_increasing(o);
%% subcircuit 21
Four: x; constraint subcircuit(x);
%% subgraph 18
Flags: nodes; Flags: edges; constraint subgraph(from, to, nodes, edges);
%% sum_pred 2
var 1..2: i; var 0..9: total; constraint sum_pred(i, [{1, 2}, {3}], [1, 2, 4], total);
%% sum_set 3
Subset: s; var 3..5: total; constraint sum_set([1, 2, 3], [1, 2, 4], s, total);
%% symmetric_all_different 10
Four: x; constraint symmetric_all_different(x);
%% table 4
Three: x; Flags: b; constraint table(x, [|1, 2, 3|3, 3, 1|4, 1, 1|]) /\ table(b, [|true, false, true|true, true, true|]);
%% tree 6
Flags: nodes; Flags: edges; constraint tree(from, to, 1, nodes, edges);
%% value_precede 14
Three: x; constraint value_precede(1, 3, x);
%% value_precede_chain 51
Four: x; constraint value_precede_chain([2, 0, 3], x);
%% var_perm_sym 18
Three: x; constraint var_perm_sym(x, [|1, 2, 3|3, 2, 1|]);
%% var_sqr_sym 21
Grid: g; constraint var_sqr_sym(g);
%% weighted_spanning_tree 3
Flags: edges; var 0..9: k; constraint weighted_spanning_tree(3, 3, from, to, [1, 2, 4], edges, k);
%% write 81
Three: x; Three: y; var 1..3: i; constraint write(x, i, 2, y);
%% writes 27
Three: x; Three: y; constraint writes(x, [1, 3], [2, 1], y);
%% writes_seq 81
Three: x; Three: y; var 1..3: i; constraint writes_seq(x, [i, 3], [2, 1], y);
