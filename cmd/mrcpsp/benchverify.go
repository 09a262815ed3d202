package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mrcpsp/mrcpsp/bench"
)

// verifyClaims is bench --verify. It lists the schedules that hold, and fails with those that do not.
func verifyClaims(cmd *cobra.Command, path string, folders []string) error {
	if len(folders) != 1 || cmd.Flags().NFlag() > 1 {
		return usagef("--verify takes one FOLDER, which holds the instances, and no other flag")
	}
	claims, err := bench.VerifyClaims(path, folders[0])
	if err != nil {
		return err
	}
	var rows [][]string
	var faults []string
	for _, c := range claims {
		if c.Err != nil {
			faults = append(faults, fmt.Sprintf("%s: %v", c.Instance, c.Err))
		} else {
			rows = append(rows, []string{c.Instance, strconv.Itoa(c.Published), strconv.Itoa(c.Makespan)})
		}
	}
	out := cmd.OutOrStdout()
	if len(rows) > 0 {
		printGrid(out, rows, textColumn("Instance"), numberColumn("Published"), numberColumn("Makespan"))
		fmt.Fprintln(out)
	}
	fmt.Fprintf(out, "Valid and below the published makespan: %d of %d\n", len(rows), len(claims))
	if len(faults) > 0 {
		return errors.New(path + " does not hold:\n" + strings.Join(faults, "\n"))
	}
	return nil
}
