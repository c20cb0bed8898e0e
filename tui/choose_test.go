package tui

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/lookahead"
)

// lookedAhead waits until the lookahead has nothing more to do.
func (d *driver) lookedAhead() *driver {
	d.t.Helper()
	d.await(func() bool { return !d.Ahead.IsWorking() })
	return d
}

const van = "testdata/van.mzn"

func TestTheCheapestVanWithAWetRoom(t *testing.T) {
	t.Parallel()
	needMiniZinc(t)
	atBothSizes(t, van, func(d *driver) {
		d.press("3").command("fix bath WetRoom").command("fix engine Electric").press("end up a")
		d.awaitText("least price 64,200")
		d.lookedAhead().shows("79,968 left", "= 1,666 × 2 × 3 × 8", "64,200 to 76,300", "○ SilverMetallic 9,996", "○ Awning")
		d.command("find roof").lookedAhead().shows("✗ LowRoof ◉ HighRoof ✗ PopTop").lacks("$")
		d.shows("roof = LowRoof is a dead end: shower headroom, since you chose bath = WetRoom")
		d.press("enter").shows("roof = LowRoof is a dead end; w gives").press("w").awaitText("Why not roof = LowRoof?")
		d.press("esc").command("find engine").lookedAhead().shows("Diesel110 instead leaves", "least price 50,200", "(-14,000)")
		d.press("enter").lookedAhead().shows("least price 50,200", "● Diesel110").press("N")
		if price, _ := d.Model().FindVar("price"); d.Solver().State() != engine.Solved || d.Solver().Value(price) != 50200 {
			t.Fatalf("N has not gone to the cheapest:\n%s", d.screen())
		}
		d.command("why extras Awning").awaitText("Why not Awning in extras?")
	})
}

const priced = `enum Size = {Small, Large}; var Size: size; var 1..3: lamps; var bool: lid;
var 0..200000: price = 40000*size + 1500*lamps + 700*lid;
constraint :: "large is lit" size = Large -> lamps >= 2;
`

func TestAWideNumberIsChosenByItsRange(t *testing.T) {
	path := writeFile(t, "box.mzn", priced)
	typeIn := func(d *driver, typed string) *driver {
		d.send(keyNamed(typed))
		return d.press("enter")
	}
	d := drive(t, 80, 24, path).press("3 end").lookedAhead().shows("10 left", "41,500 to 85,200").press("enter").lacks("41501")
	typeIn(d, "soon").shows("that is no range").press("esc enter")
	typeIn(d, "..9").shows("that leaves no value").press("esc enter")
	typeIn(d, "43,000..83,000").lookedAhead().shows("5 left", "● 43,000 to 83,000", "✗ 1")
	d.press("enter enter").lookedAhead().shows("10 left").press("u").lookedAhead().shows("5 left")
	d.press("enter")
	typeIn(d, "50000..60000").lookedAhead().shows("no solution", "price's definition, since you chose price >= 50000")

	d = drive(t, 80, 24, path).press("p end enter").shows("41,500 to 85,200").lacks("41501")
	typeIn(d, "< 50000").press("p").shows("size ■× Small")
}

func TestAChoiceCanBeChangedRuledOutAndTakenBack(t *testing.T) {
	d := drive(t, 80, 24, writeFile(t, "box.mzn", priced)).press("3 down enter").lookedAhead()
	d.shows("2 left", "◉ Small ✗ Large", "● 1 ○ 2 (4) ○ 3 (4)")
	d.press("right enter").lookedAhead().shows("4 left", "○ 1 (2) ▸● 2").press("enter").lookedAhead().shows("10 left")
	d.press("! right !").lookedAhead().shows("◉ 1 - 2 ▸- 3").press("left left !").shows("lamps != 1 would leave no solution")
	d.press("right !").lookedAhead().shows("6 left").press("u u").lookedAhead().shows("6 left", "- 2 ○ 3")
	d.press("1 p").shows("lamps ■·■ {1,3}")
}

func TestChoosingAtASolutionKeepsOnlyWhatWasChosen(t *testing.T) {
	d := drive(t, 80, 24, writeFile(t, "box.mzn", priced+"solve maximize price;")).press("3").lookedAhead()
	d.shows("greatest price 85,200", "★ Large").press("N")
	d.await(func() bool { return !d.IsSearching() && !d.IsBusy() })
	d.lookedAhead().shows("10 left", "★ this solution").press("home enter").lookedAhead().shows("greatest price 45,200", "6 left")
	d.press("end a").lookedAhead().shows("least price 41,500").press("a").lookedAhead().shows("greatest price 45,200")
	if got := d.Exploration.Decisions(); len(got) != 1 {
		t.Errorf("the decisions are %v", got)
	}
}

func TestTheAimAndTheChoicesOutlastAnEdit(t *testing.T) {
	path := writeFile(t, "box.mzn", priced)
	d := drive(t, 80, 24, path).command("aim price").command("fix size Large").lookedAhead().shows("least price 83,000")
	if err := os.WriteFile(path, []byte("var bool: first;\n"+priced+"constraint lid;"), 0o600); err != nil {
		t.Fatal(err)
	}
	d.command("reload").awaitText("least price 83,700")
	d.lookedAhead().shows("● Large").command("off large is lit").lookedAhead().shows("least price 82,200")
}

func TestSetsAndOptionalValuesAreChosenByName(t *testing.T) {
	t.Parallel()
	needMiniZinc(t)
	const text = `enum Fruit = {Fig, Pear, Plum}; var set of Fruit: bowl; var opt Fruit: peeled;
constraint :: "room" card(bowl) <= 2; constraint :: "from the bowl" occurs(peeled) -> deopt(peeled) in bowl;`
	d := drive(t, 80, 24, writeFile(t, "bowl.mzn", text)).press("3").lookedAhead()
	d.shows("16 left", "○ Fig 8 ○ Pear 8 ○ Plum 8", "peeled ○ Fig 3 ○ Pear 3 ○ Plum 3 ○ <> 7")
	d.press("enter right enter right").lookedAhead().shows("3 left", "Plum in bowl is a dead end: room, since you chose")
	d.press("left !").lookedAhead().shows("● Fig ▸- Pear ○ Plum 3").command("fix Plum not in bowl").lookedAhead().shows("2 left")

	d = drive(t, 80, 24, writeFile(t, "flag.mzn", "var opt bool: flag; constraint absent(flag) \\/ deopt(flag);")).press("3")
	d.lookedAhead().shows("2 left", "✗ false ○ true 1 ○ <> 1").press("right enter").lookedAhead().shows("1 left", "● true")
}

func TestTheTutorialsWalkThroughTheConfigurator(t *testing.T) {
	atBothSizes(t, "bicycle", func(d *driver) {
		d.press("3").lookedAhead().shows("558 left", "○ City 96 ○ Tour 264 ○ Race 30 ○ Cargo 168", "✗ Black ✗ White ○ Red")
		d.press("right right right enter").lookedAhead().shows("168 left", "168 = 6 × 7 × 4, 3 independent parts")
		d.command("find paint").lookedAhead().shows("paint = Black is a dead end: contrast and leather")
		d.command("fix paint=Black").shows("would leave no solution", "168 left")
		d.command("lookahead").shows("[Propagate]").lacks("168")
	})
}

func TestThePapersPanesShowPropagationAlone(t *testing.T) {
	d := drive(t, 160, 45, "sendmoney")
	for _, keys := range []string{"p", "j j enter", "5 enter"} {
		if d.press(keys).lacks("left"); d.Ahead.IsActive() {
			t.Fatalf("after %s the lookahead gives the puzzle away", keys)
		}
	}
	d.press("u 3").lookedAhead().shows("1 left", "◉ 9")
}

func TestWhatIsNotKnownYetLooksUnknownAndEscStopsTheWork(t *testing.T) {
	// The driver takes in no answer from the background until it is told to wait.
	d := drive(t, 160, 45, "bicycle").press("3").shows("counting…", "? City ? Tour").lacks("✗ Black")
	d.press("esc").shows("not counted")
	d.send(<-d.messages)
	d.shows("not counted", "? City").press("right").lookedAhead().shows("558 left")
}

func TestAnAnswerAboutEarlierChoicesIsNotShown(t *testing.T) {
	drive(t, 160, 45, "bicycle").press("3").command("fix frame=Race").command("off contrast").lookedAhead().shows("60 left")
}

func TestAHugeCountIsWrittenShort(t *testing.T) {
	const pairs = "array[1..40, 1..2] of var 1..3: x; constraint forall(i in 1..40)(x[i,1] != x[i,2]);"
	d := drive(t, 80, 24, writeFile(t, "pairs.mzn", pairs)).press("3").lookedAhead()
	d.shows("1.33e31 left", "1.33e31 = 6^40, 40 independent parts", "○ 1 (4.45e30)").press("end").shows("x[40,2]")
}

func TestTheHeaderNeverShowsPartOfACount(t *testing.T) {
	path := writeFile(t, "parts.mzn", "array[1..40] of var 1..3: x; var 20..36: cost; solve minimize cost;")
	d := drive(t, 100, 24, path).press("3").lookedAhead().shows("least cost 20 2.06e20 left")
	for d.width = 40; d.width < 100; d.width++ {
		header, _, _ := strings.Cut(d.press("home").screen(), "\n")
		if strings.Contains(header, "2.0") && !strings.Contains(header, "2.06e20 left") {
			t.Errorf("at %d columns the header is %q", d.width, header)
		}
	}
}

func allSolutions(t *testing.T, m *model.Model) (all [][]int64) {
	t.Helper()
	solver, err := engine.New(m, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for search := solver.Search(engine.SearchOptions{}); ; {
		if found, _ := search.Next(t.Context()); !found {
			return all
		}
		values := make([]int64, m.NumVars())
		for v := range values {
			values[v] = solver.Value(model.Var(v))
		}
		all = append(all, values)
	}
}

func TestRandomChoicesMeetNoDeadEndAndEveryFigureIsRight(t *testing.T) {
	d, random := drive(t, 160, 45, "bicycle").command("aim greatest brakes"), rand.New(rand.NewPCG(3, 4))
	m := d.Model()
	solutions := allSolutions(t, m)
	// left lists the solutions under the choices, but for those about one variable.
	left := func(except model.Var) [][]int64 {
		return slices.DeleteFunc(slices.Clone(solutions), func(values []int64) bool {
			return slices.ContainsFunc(d.Ahead.Choices(), func(c engine.Decision) bool {
				return c.Var != except && !c.Allowed().Contains(values[c.Var])
			})
		})
	}
	for range 40 {
		d.press("home" + strings.Repeat(" down", random.IntN(10)) + strings.Repeat(" right", random.IntN(4))).lookedAhead()
		d.press([]string{"enter", "enter", "enter", "!", "<", ">", "u", "N"}[random.IntN(8)]).lookedAhead()
		best := int64(0)
		for _, values := range left(-1) {
			best = max(best, values[d.Aim().Var])
		}
		d.shows(fmt.Sprintf("greatest brakes %s %d left", m.ValueName(d.Aim().Var, best), len(left(-1))))
		for _, v := range d.Index().Named {
			for value := m.Bounds(v).Min; value <= m.Bounds(v).Max; value++ {
				want := len(slices.DeleteFunc(left(v), func(values []int64) bool { return values[v] != value }))
				count, isDead := d.Ahead.CountOf(v, value), d.Ahead.Status(v, value) == lookahead.Dead
				if count.String() != fmt.Sprint(want) || isDead != (want == 0) {
					t.Fatalf("%s = %d has %s solutions, want %d:\n%s", m.VarName(v), value, count, want, d.screen())
				}
			}
		}
	}
}
