// Command fdtui is a terminal workbench over a finite-domain constraint solver.
package main

import (
	"os"

	"fdtui/tui/cli"
)

func main() { os.Exit(cli.Main()) }
