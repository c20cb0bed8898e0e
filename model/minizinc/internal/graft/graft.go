// Package graft adds to a finished model a constraint that the minizinc program has compiled.
//
// Compiling the whole model again would take long, and would give its variables other identities. So the
// constraint is compiled with the model's declarations alone, and the result is tied to the model by the
// author's names.
package graft

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"fdtui/model"
)

// File names the posted text in positions.
const File = "constraint"

// grafter copies constraints from the scion, which holds the posted item, to the stock.
type grafter struct {
	scion, stock *model.Model
	builder      *model.Builder
	source       model.SourceID // the new one, in the builder
	posted       model.SourceID // in the scion
	vars         map[model.Var]model.Var
}

// Onto returns stock with one more source constraint of that name: the item of File in scion.
func Onto(stock, scion *model.Model, name string) (*model.Model, error) {
	g := grafter{scion: scion, stock: stock, builder: stock.Extend(), posted: -1, vars: map[model.Var]model.Var{}}
	for source := range model.SourceID(scion.NumSources()) {
		if scion.Source(source).Position.File == File {
			g.posted = source
		}
	}
	if g.posted < 0 {
		return nil, errors.New("MiniZinc could not keep this constraint apart from the model's declarations")
	}
	g.source = g.builder.AddSource(model.Source{Name: name})
	g.builder.Within(g.source, 0, 0, "")
	g.tieDeclarations()
	constraints, err := g.needed()
	if err != nil {
		return nil, err
	}
	for _, id := range constraints {
		g.copy(id)
	}
	return g.builder.Build()
}

func (g *grafter) tieDeclarations() {
	byName := map[string]model.Declaration{}
	for _, d := range g.stock.Declarations() {
		byName[d.Name] = d
	}
	sameRange := func(a, b model.Dimension) bool { return a.Range == b.Range }
	for _, d := range g.scion.Declarations() {
		// A name of the compiler's means something else in each compilation.
		twin, known := byName[d.Name]
		if !known || d.Scale != twin.Scale || strings.HasPrefix(d.Name, "X_INTRODUCED") || !slices.EqualFunc(d.Dims, twin.Dims, sameRange) {
			continue
		}
		for i, v := range d.Vars {
			g.tie(v, twin.Vars[i])
		}
	}
}

// tie also posts what the compiler has folded into a variable: a smaller domain, or its being another.
func (g *grafter) tie(v, twin model.Var) {
	if domain := g.scion.Domain(v); len(g.stock.Domain(twin).Without(domain)) > 0 {
		g.builder.Post(model.In(twin, domain))
	}
	first, tied := g.vars[v]
	switch {
	case g.scion.IsConstant(v):
	case !tied:
		g.vars[v] = twin
	case first != twin:
		g.builder.Linear([]int64{1, -1}, []model.Var{first, twin}, model.LinearEq, 0)
	}
}

// needed lists the posted constraints, and those that give their introduced variables a meaning.
func (g *grafter) needed() ([]model.ConstraintID, error) {
	m := g.scion
	var needed []model.ConstraintID
	helpers := map[model.Var][]model.ConstraintID{}
	for id := range model.ConstraintID(m.NumConstraints()) {
		switch c, source := m.Constraint(id), m.SourceOf(id); {
		case source == g.posted:
			needed = append(needed, id)
		case c.Defines && m.IsIntroduced(c.Defined):
			helpers[c.Defined] = append(helpers[c.Defined], id)
		case !strings.HasPrefix(m.Text(m.Source(source).Position), "constraint"):
			for _, v := range m.Scope(id) {
				helpers[v] = append(helpers[v], id)
			}
		}
	}
	seen := map[model.Var]bool{}
	for i := 0; i < len(needed); i++ {
		for _, v := range m.Scope(needed[i]) {
			if _, tied := g.vars[v]; tied || seen[v] {
				continue
			}
			seen[v] = true
			origin, known := m.VarOrigin(v)
			if !m.IsIntroduced(v) || known && origin.Source != g.posted && helpers[v] == nil {
				return nil, fmt.Errorf("this constraint is on a variable that has no name here (%s)", m.VarName(v))
			}
			needed = append(needed, helpers[v]...)
		}
	}
	slices.Sort(needed)
	return slices.Compact(needed), nil
}

func (g *grafter) copy(id model.ConstraintID) {
	c, origin := g.scion.Constraint(id), g.scion.Origin(id)
	if origin.Source != g.posted {
		origin.Indices = ""
	}
	g.builder.Within(g.source, 0, 0, origin.Indices)
	c.Vars = slices.Clone(c.Vars)
	for i, v := range c.Vars {
		c.Vars[i] = g.variable(v)
	}
	if c.Reify != model.Always {
		c.Control = g.variable(c.Control)
	}
	c.Defines = c.Defines && g.scion.IsIntroduced(c.Defined)
	if c.Defines {
		c.Defined = g.variable(c.Defined)
	}
	g.builder.Post(c)
}

func (g *grafter) variable(v model.Var) model.Var {
	twin, tied := g.vars[v]
	switch {
	case tied:
	case g.scion.IsConstant(v):
		twin = g.builder.Constant(g.scion.Bounds(v).Min)
	case g.scion.IsBool(v) && g.scion.Domain(v).Size() == 2:
		twin = g.builder.NewBool()
	case g.scion.Scale(v) != 0:
		twin = g.builder.NewDecimal(g.scion.Domain(v), g.scion.Scale(v))
	default:
		twin = g.builder.NewVar(g.scion.Domain(v))
	}
	g.vars[v] = twin
	return twin
}
