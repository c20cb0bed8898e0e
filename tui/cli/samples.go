package cli

import (
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"fdtui/samples"
)

func newSamples() *cobra.Command {
	return &cobra.Command{
		Use:   "samples",
		Short: "List the built-in sample models",
		Args:  checked(cobra.NoArgs),
		RunE: func(command *cobra.Command, _ []string) error {
			table := tabwriter.NewWriter(command.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, sample := range samples.All() {
				fmt.Fprintf(table, "%s\t%s\n", sample.Name, sample.Hint)
			}
			return table.Flush()
		},
	}
}
