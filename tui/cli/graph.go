package cli

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
)

func newGraph() *cobra.Command {
	format := choice{value: "text"}
	command := &cobra.Command{
		Use:   "graph MODEL [DATA...]",
		Short: "Print the BCC tree before any propagation",
		Long: "Print the tree of bi-connected components before any propagation. The numbers are dense, except\n" +
			"under bcc-dynamic, where they are spaced. --fix splits the tree, and so makes bcc-dynamic the default.",
		Example: "  fdtui graph sendmoney --scheduler bcc-dynamic --fix E=5\n  fdtui graph wheel --format dot | dot -Tsvg",
	}
	in := newInput(command, "bcc")
	format.declare(command, "format", "the output", "text", "json", "dot")
	command.RunE = func(command *cobra.Command, paths []string) error {
		if len(in.fixes) > 0 && !command.Flags().Changed("scheduler") {
			in.scheduler.value = "bcc-dynamic"
		}
		solver, decisions, err := in.start(command, paths)
		if err != nil {
			return err
		}
		if len(decisions) > 0 && !solver.Splits() {
			command.PrintErrln("fdtui: only bcc-dynamic splits the tree, so --fix changes nothing here")
		}
		g := graph{model: solver.Model()}
		solver.ObserveSplits(func(split engine.Split) { g.splits = append(g.splits, split) })
		for i, decision := range decisions {
			had := solver.Domain(decision.Var)
			solver.Decide(decision)
			if err := solver.Overflow(); err != nil {
				return err
			}
			if solver.State() == engine.Failed {
				return fmt.Errorf("--fix %s leaves no value of %s", model.Printable(in.fixes[i]), g.model.SetName(decision.Var, had))
			}
			solver.Settle()
		}
		g.tree = solver.Tree(engine.TreeOptions{})
		out := bufio.NewWriter(command.OutOrStdout())
		if err := map[string]func(io.Writer) error{"text": g.text, "json": g.json, "dot": g.dot}[format.value](out); err != nil {
			return err
		}
		return out.Flush()
	}
	return command
}

type graph struct {
	model  *model.Model
	tree   *engine.Tree
	splits []engine.Split
}

func (g *graph) node(row int) (engine.TreeNode, []string) {
	node := g.tree.Node(row, math.MaxInt)
	names := make([]string, len(node.Members))
	for i, member := range node.Members {
		names[i] = member.Name(g.model)
	}
	return node, names
}

// deepestIndent is the depth from which the text format indents only where the tree branches.
const deepestIndent = 16

func (g *graph) text(w io.Writer) error {
	words := phrase.Book{Model: g.model, Arrow: "->"}
	for _, split := range g.splits {
		fmt.Fprintln(w, model.Printable(words.Split(split)+"; "+words.Deltas(split)))
	}
	bccs, deepest, _ := g.tree.Shape()
	fmt.Fprintf(w, "%s, %s, period M = %d\n", phrase.Count(int64(bccs), "BCC"), phrase.Count(int64(g.tree.Len()-bccs), "cut node"), g.tree.Period())
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "node\tdelta\tvisits\tmembers")
	for row := range g.tree.Len() {
		node := g.tree.Node(row, math.MaxInt)
		indent, label := node.Depth, node.Label
		if deepest > deepestIndent {
			indent = min(node.Branches, deepestIndent)
		}
		if label == "" {
			label = "cut"
		}
		// Many visits would widen the column for every row, so they follow the members.
		visits, members := phrase.Numbers(node.Visits), model.Printable(words.Members(node.Members, node.Size))
		if len(node.Visits) > 8 {
			visits, members = phrase.Numbers(node.Visits[:6])+" ...", members+"  (visits "+visits+")"
		}
		fmt.Fprintf(table, "%s%s\t+%d\t%s\t%s\n", strings.Repeat("  ", indent), label, node.Delta, visits, members)
	}
	return table.Flush()
}

type graphNode struct {
	ID      int      `json:"id"`
	Name    string   `json:"name"`
	Members []string `json:"members,omitzero"`
	Visits  []int64  `json:"visits"`
	Delta   int64    `json:"delta"`
	Parent  *int     `json:"parent"`
}

func (g *graph) json(w io.Writer) error {
	document := struct {
		Period     int64       `json:"period"`
		Components []graphNode `json:"components"`
		CutNodes   []graphNode `json:"cut_nodes"`
	}{g.tree.Period(), []graphNode{}, []graphNode{}}
	for row := range g.tree.Len() {
		node, names := g.node(row)
		entry := graphNode{ID: row, Name: node.Label, Members: names, Visits: node.Visits, Delta: node.Delta}
		if node.Parent >= 0 {
			entry.Parent = &node.Parent
		}
		if node.Label == "" {
			entry.Name, entry.Members = names[0], nil
			document.CutNodes = append(document.CutNodes, entry)
		} else {
			document.Components = append(document.Components, entry)
		}
	}
	return newEncoder(w).Encode(document)
}

func (g *graph) dot(w io.Writer) error {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	fmt.Fprintln(w, "graph bcc {")
	for row := range g.tree.Len() {
		node, names := g.node(row)
		lines, shape := []string{node.Label, strings.Join(names, " "), phrase.Numbers(node.Visits)}, "ellipse"
		if node.Label == "" {
			lines, shape = lines[1:], "box"
		}
		for i := range lines {
			lines[i] = escape.Replace(model.Printable(lines[i]))
		}
		fmt.Fprintf(w, "  n%d [shape=%s, label=\"%s\"];\n", row, shape, strings.Join(lines, `\n`))
		if node.Parent >= 0 {
			fmt.Fprintf(w, "  n%d -- n%d [label=\"+%s\"];\n", node.Parent, row, strconv.FormatInt(node.Delta, 10))
		}
	}
	_, err := fmt.Fprintln(w, "}")
	return err
}
