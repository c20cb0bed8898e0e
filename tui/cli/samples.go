package cli

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"fdtui/samples"
)

func newSamples() *cobra.Command {
	return &cobra.Command{
		Use:               "samples [NAME]",
		Short:             "List the built-in sample models, or print one",
		Example:           "  fdtui samples queens > queens.mzn",
		Args:              checked(cobra.MaximumNArgs(1)),
		ValidArgsFunction: completeModel,
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 1 {
				sample, ok := samples.Find(strings.TrimPrefix(args[0], "samples/"))
				if !ok {
					return wrongCallf("there is no sample %q", args[0])
				}
				_, err := fmt.Fprint(command.OutOrStdout(), sample.Model, sample.Defaults)
				return err
			}
			table := tabwriter.NewWriter(command.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, sample := range samples.All() {
				fmt.Fprintf(table, "%s\t%s\n", sample.Name, sample.Hint)
			}
			return table.Flush()
		},
	}
}
