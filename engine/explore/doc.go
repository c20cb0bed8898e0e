// Package explore is one person's exploration of a model, as a front end needs it. It has no terminal code. To put a
// question to a model, such as why it has no solution, start from package ask.
//
// A place in an exploration is a node of the decision tree and a count of propagator runs since that node's
// decision. The solver is deterministic, so any place is reached again by replaying the way to it, and
// history takes no memory for each run. An Exploration belongs to one goroutine at a time, but for Progress.
//
// # A map
//
//	to                        use                                               files
//	begin                     Open, New                                         exploration
//	decide, step, go back     Decide, Step, Propagate, Until, Back, Undo, Jump  exploration, travel, breakpoint, revise
//	see what that did         Last, Node, DomainsAt                             report, tree, timeline
//	search                    StartSearch, NextSolution, SetStrategy            background, search, strategy, thin
//	ask "what if"             Switch, Post, Redeclare, Apply, CarryOver         setup, whatif, instances, edit, carry
//	see what a search learns  Lesson, Backjump, SurveyNogoods                   derivation, nogoods
//	measure                   Profile, Compare, Race                            profile, baseline, compare, contestant
//	save and replay           Script, ParseScript                               script, replay
//	hand over to package ask  Situation                                         situation
//
// The answers of package ask are made of this package's types: [Conflict], [Step], [Bound], [Repair] and [Worth]. An
// [Inquiry] finds them, in the files inquiry, conflict, argument, bounds, repair, limit and worth. The file why holds
// only what ask has replaced.
package explore
