package explore

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// Script is a saved exploration. Replaying it can only explore: no command of its names a program or writes.
type Script struct {
	Subject
	name  string
	lines []scriptLine
}

type scriptLine struct {
	number         int
	text           string
	verb, argument string
}

// ParseScript reads what Exploration.Script wrote. The name is for positions in errors.
func ParseScript(name, text string) (*Script, error) {
	s := &Script{name: name}
	for i, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		line = strings.Trim(line, " \t\ufeff")
		if verb, argument, _ := strings.Cut(line, " "); line != "" && line[0] != '#' {
			s.lines = append(s.lines, scriptLine{i + 1, line, verb, strings.TrimSpace(argument)})
		}
	}
	if len(s.lines) == 0 {
		const message = "the file is empty, and not a saved exploration"
		return nil, &model.Error{Position: model.Position{File: name}, Message: message}
	}
	title := s.lines[0]
	digits, titled := strings.CutPrefix(title.text, scriptTitle+" ")
	switch version, err := strconv.Atoi(digits); {
	case !titled || err != nil || version < 1:
		return nil, s.fault(title, fmt.Errorf(`a saved exploration begins with "%s %d"`, scriptTitle, scriptVersion))
	case version > scriptVersion:
		return nil, s.fault(title, fmt.Errorf("this file has version %d, and needs a newer fdtui", version))
	}
	s.lines = s.lines[1:]
	for _, line := range s.lines {
		value := line.argument
		if unquoted, err := strconv.Unquote(value); err == nil {
			value = unquoted
		}
		switch line.verb {
		case "model":
			s.Paths = append(s.Paths, value)
		case "define":
			s.Defines = append(s.Defines, value)
		}
	}
	return s, nil
}

func (s *Script) fault(line scriptLine, cause error) *model.Error {
	message := cause.Error()
	if inner := (*model.Error)(nil); errors.As(cause, &inner) {
		message = inner.Message
	}
	at := model.Position{File: s.name, Line: line.number, Column: 1}
	return &model.Error{Position: at, Message: message, Excerpt: line.text}
}

// Replay returns the exploration that the script describes, and the lines that no longer fit the model. The
// scheduler applies unless the script names one.
func (s *Script) Replay(ctx context.Context, m *model.Model, scheduler string) (*Exploration, []*model.Error, error) {
	return s.ReplayOn(ctx, &minizinc.Problem{Model: m}, scheduler)
}

// ReplayOn is to Replay as Open is to New. A post that is beyond the built-in reader goes to the minizinc
// program, unless the problem was loaded with that reader alone.
func (s *Script) ReplayOn(ctx context.Context, problem *minizinc.Problem, scheduler string) (
	*Exploration, []*model.Error, error,
) {
	e := &Exploration{tree: tree{root: &Node{}, size: 1}}
	r := replayer{tree: &e.tree, setup: newSetup(problem, scheduler), nodes: []*Node{e.root}}
	var misfits []*model.Error
	madeAt := map[*Node]scriptLine{}
	for _, line := range s.lines {
		if err := r.obey(ctx, line.verb, line.argument); err != nil {
			misfits = append(misfits, s.fault(line, err))
		} else if _, known := madeAt[r.node()]; !known {
			madeAt[r.node()] = line
		}
	}
	if err := e.adopt(r.setup); err != nil {
		return nil, nil, err
	}
	e.Ignore(r.ignored)
	e.profiles = r.profiles[max(0, len(r.profiles)-2):]
	defer e.act()()
	e.goTo(ctx, r.node(), r.steps)
	if ctx.Err() == nil && e.Node() != r.node() {
		first := r.node()
		for first.parent != e.Node() {
			first = first.parent
		}
		misfits = append(misfits, s.fault(madeAt[first], errFailsBefore))
	}
	return e, misfits, ctx.Err()
}

var errFailsBefore = errors.New("the model now fails before this decision")

// replayer builds the tree that a script describes, without a solver.
type replayer struct {
	tree  *tree
	setup setup
	// nodes has an entry for each decision read, fitting or not, so that each "up" undoes the right one.
	nodes []*Node
	steps int64

	ignored  []model.SourceID
	profiles []profileRecord
}

func (r *replayer) node() *Node { return r.nodes[len(r.nodes)-1] }

func (r *replayer) obey(ctx context.Context, verb, argument string) (err error) {
	switch verb {
	case "model", "define":
	case "scheduler":
		if !slices.Contains(engine.Schedulers(), argument) {
			return fmt.Errorf("there is no scheduler %q", argument)
		}
		r.setup.scheduler = argument
	case "post":
		r.setup, err = r.setup.posted(ctx, argument)
	case "off":
		source, ok := FindSource(r.setup.model, argument)
		if !ok {
			return errNoSuchSource
		}
		r.setup = r.setup.switched(source, false)
	case "drop", "ease":
		return r.concede(argument)
	case "edit":
		return r.edit(ctx, argument)
	case "declare":
		return r.redeclare(ctx, argument)
	case "ignore":
		sources, err := findSources(r.setup.model, argument)
		r.ignored = append(r.ignored, sources...)
		return err
	case "search":
		strategy, err := parseStrategy(r.setup.model, argument)
		if err != nil {
			return err
		}
		r.setup.strategy = strategy
	case "profile":
		var record profileRecord
		if json.Unmarshal([]byte(argument), &record) != nil {
			return errors.New("this is not a profile as fdtui writes one")
		}
		r.profiles = append(r.profiles, record)
	case "step":
		steps, err := strconv.ParseUint(argument, 10, 48)
		if err != nil {
			return errors.New("step takes a count")
		}
		if r.steps != toFixpoint {
			r.steps += int64(steps)
		}
	case "propagate":
		r.steps = toFixpoint
	case "fix", "branch", "assert":
		return r.decide(argument, verb)
	case "up":
		if len(r.nodes) == 1 {
			return errors.New("there is no decision to go up from")
		}
		r.nodes, r.steps = r.nodes[:len(r.nodes)-1], 0
	case "bookmark":
		r.tree.SetBookmark(r.node(), argument)
	default:
		return fmt.Errorf("%q is not a command of a saved exploration", verb)
	}
	return err
}

func (r *replayer) concede(reference string) error {
	id, constant, err := findInstance(r.setup.model, reference)
	switch {
	case err != nil:
	case constant != nil:
		r.setup, err = r.setup.eased(id, *constant)
	default:
		r.setup = r.setup.switchedInstances([]model.InstanceID{id}, false)
	}
	return err
}

func (r *replayer) redeclare(ctx context.Context, text string) error {
	var change redeclaration
	var relation string
	_, err := fmt.Sscanf(text, "%s %s %d", &change.name, &relation, &change.value)
	if change.upper = relation == "<="; err != nil || !change.upper && relation != ">=" {
		return errors.New("declare takes a name, <= or >=, and a number")
	}
	if len(r.tree.root.children) > 0 {
		return errors.New("declare has to come before every decision")
	}
	s, err := r.setup.redeclared(ctx, change)
	if err == nil {
		r.setup = s
	}
	return err
}

func (r *replayer) decide(text, verb string) error {
	m, parent, searched := r.setup.model, r.node(), verb != "fix"
	// What a search decided means nothing without the decisions above it.
	followsMisfit := len(r.nodes) > 1 && parent == r.nodes[len(r.nodes)-2]
	if r.nodes = append(r.nodes, parent); searched && followsMisfit {
		return nil
	}
	var decisions []engine.Decision
	for part := range strings.SplitSeq(text, conjunction) {
		decision, err := engine.ParseDecision(m, part)
		if err != nil {
			return err
		}
		// A search may well ask for a better objective than the domain has, and a nogood that fails for anything.
		isChoice := len(decisions) == 0 && verb != "assert" && (!searched || !isOnObjective(m, decision))
		if declared := m.Domain(decision.Var); isChoice && len(declared.Intersect(decision.Allowed())) == 0 {
			return fmt.Errorf("%s is declared over %s", m.VarName(decision.Var), m.SetName(decision.Var, declared))
		}
		decisions = append(decisions, decision)
	}
	if searched {
		r.steps = toFixpoint
	}
	node := r.tree.child(parent, decisions, r.steps, searched)
	node.asserted = verb == "assert"
	if r.nodes[len(r.nodes)-1], r.steps = node, 0; !searched {
		node.pin()
	}
	return nil
}
