package main

import (
	"github.com/spf13/cobra"

	"github.com/mrcpsp/mrcpsp/project"
	"github.com/mrcpsp/mrcpsp/psplib"
)

func generateCommand() *cobra.Command {
	var out projectOutput
	g := psplib.DefaultGenerator()
	cmd := &cobra.Command{
		Use:   "generate [flags] [OUT]",
		Short: "Make a random project",
		Long: `Generate makes a random project in the manner of ProGen. It always has a
schedule, and the same flags always give the same project.

Without OUT it prints a PSPLIB file. OUT's extension names its format: .json,
.csv, .xlsx, or .mm or .sm for PSPLIB.`,
		Example: `  mrcpsp generate --activities 50 --seed 7 > random.mm
  mrcpsp generate --modes 1 --nonrenewable 0 --renewable 4 single.json
  mrcpsp generate --resource-strength 0.2 | mrcpsp solve --preset best`,
		Args: operands("[OUT]"),
		RunE: func(cmd *cobra.Command, args []string) error {
			path := standard
			if len(args) > 0 {
				path = args[0]
			}
			if err := out.open(cmd, path, project.PSPLIB); err != nil {
				return err
			}
			inst, err := g.Generate()
			if err != nil {
				return err
			}
			return out.write(cmd, &project.Project{Instance: inst})
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.IntVar(&g.Activities, "activities", g.Activities, "`N` activities, besides a source and a sink")
	flags.IntVar(&g.Modes, "modes", g.Modes, "`N` modes for each activity")
	flags.IntVar(&g.Renewable, "renewable", g.Renewable, "`N` resources with a capacity")
	flags.IntVar(&g.Nonrenewable, "nonrenewable", g.Nonrenewable, "`N` resources with a budget")
	flags.Float64Var(&g.Complexity, "complexity", g.Complexity, "about `X` links for each activity")
	flags.Float64Var(&g.ResourceFactor, "resource-factor", g.ResourceFactor,
		"share `X` of the resources that a mode uses")
	flags.Float64Var(&g.ResourceStrength, "resource-strength", g.ResourceStrength,
		"capacities: `X` from 0, scarce, to 1, ample")
	flags.Float64Var(&g.BudgetStrength, "budget-strength", g.BudgetStrength, "budgets: `X` from 0, tight, to 1, ample")
	flags.Uint64Var(&g.Seed, "seed", g.Seed, "make project number `N`")
	out.add(cmd)
	return cmd
}
