package main

import (
	"github.com/spf13/cobra"

	"github.com/mrcpsp/mrcpsp/gantt"
)

func ganttCommand() *cobra.Command {
	var in input
	var byPerson bool
	cmd := &cobra.Command{
		Use:   "gantt [flags] FILE RESULT.json OUT",
		Short: "Draw a saved plan as a Gantt chart",
		Long: `Gantt draws the plan that solve --format json printed. OUT is an .html file, a
page that works offline, or an .svg file for documents. The plan must be valid
for the project in FILE. Either input may be - for standard input.`,
		Example: `  mrcpsp solve --format json project.json > plan.json
  mrcpsp gantt project.json plan.json plan.html
  mrcpsp gantt project.json plan.json plan.svg`,
		Args: operands("FILE", "RESULT.json", "OUT"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkPicture(cmd, args[2], chartFormats(), args[:2]...); err != nil {
				return err
			}
			p, err := in.validPlan(cmd, args[0], args[1])
			if err != nil {
				return err
			}
			return writeChart(cmd, args[2], gantt.Chart{Project: p.project, Result: p.result, ByPerson: byPerson})
		},
	}
	byPersonFlag(cmd, &byPerson, "group the rows by who does the work")
	in.add(cmd)
	return cmd
}

func chartFormats() []string { return []string{"html", "htm", "svg"} }

func writeChart(cmd *cobra.Command, path string, chart gantt.Chart) error {
	if extension(path) == "svg" {
		return writeFile(cmd, path, chart.WriteSVG)
	}
	return writeFile(cmd, path, chart.WriteHTML)
}
