package cli

import "github.com/spf13/cobra"

func newWorkbench() *cobra.Command { return &cobra.Command{Use: "fdtui"} }
func newCompare() *cobra.Command   { return &cobra.Command{Use: "compare"} }
func newExplain() *cobra.Command   { return &cobra.Command{Use: "explain"} }
