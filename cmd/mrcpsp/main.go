// Mrcpsp schedules projects whose activities compete for resources and can be done in several ways.
//
// Usage:
//
//	mrcpsp solve FILE                      find a short or cheap plan
//	mrcpsp check FILE [RESULT.json]        validate a project, or verify a schedule against it
//	mrcpsp tradeoff --resource ID FILE     show what finishing sooner costs
//	mrcpsp gantt FILE RESULT.json OUT      draw a saved plan
//	mrcpsp convert IN OUT                  write a project in another format
//	mrcpsp generate [OUT]                  make a random project
//	mrcpsp bench FOLDER...                 compare solver configurations
//
// Run "mrcpsp help COMMAND" for flags and examples, or see docs/command.md.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
)

func main() {
	os.Exit(run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// commands lists the subcommands. Each writes to cmd.OutOrStdout and
// cmd.ErrOrStderr, and returns its error for run to print and turn into an exit code.
func commands() []*cobra.Command {
	return []*cobra.Command{
		solveCommand(),
		checkCommand(),
		tradeoffCommand(),
		ganttCommand(),
		convertCommand(),
		generateCommand(),
		benchCommand(),
	}
}

// run is the whole program, and returns its exit code.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	out := &checkedWriter{w: stdout}
	root := rootCommand()
	root.SetArgs(append([]string{}, args...)) // given nil, cobra would read os.Args
	root.SetIn(stdin)
	root.SetOut(out)
	root.SetErr(stderr)
	addHelpers(root)

	// Cobra's errors have no type. Those that come before a command's work begins are about usage.
	began := false
	noteStart(root, &began)
	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case out.err != nil:
		err = fmt.Errorf("the output is incomplete: %w", out.err)
	case err == nil:
		return exitOK
	case !began:
		err = usageError{err}
	}
	say(cmd, "%v", err)
	code := exitCode(err)
	if code == exitUsage {
		fmt.Fprintf(stderr, "Run '%s --help' for usage and examples.\n", cmd.CommandPath())
	}
	return code
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "mrcpsp",
		Short: "Schedule projects with limited resources and a choice of modes",
		Long: `mrcpsp finds short or cheap plans for projects whose activities compete for
resources and can be done in several ways (modes). It reads Microsoft Project
XML, Primavera XER, JSON, CSV, xlsx, PSPLIB, MMLIB, Patterson and ProGen/max.

Results go to standard output; progress and errors go to standard error.
Exit codes: 0 success, 1 bad input or a failure, 2 wrong usage,
3 proved that no schedule exists, 4 no schedule found.`,
		Example: `  mrcpsp solve --preset best --time 5s --out levelled.xml plan.xml
  mrcpsp solve --gantt plan.html project.csv
  mrcpsp tradeoff --resource cash project.json
  mrcpsp generate --activities 30 | mrcpsp solve`,
		Version:       version(),
		RunE:          needSubcommand,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(commands()...)
	return root
}

// addHelpers adds cobra's help and completion commands, which by themselves succeed on a word that
// they do not know. The root's output must be set first.
func addHelpers(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "completion":
			cmd.RunE = needSubcommand
		case "help":
			cmd.Args = func(_ *cobra.Command, args []string) error {
				_, _, err := root.Find(args)
				return err
			}
		}
	}
}

func needSubcommand(cmd *cobra.Command, _ []string) error {
	var names []string
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			names = append(names, sub.Name())
		}
	}
	return usagef("name a command: %s", strings.Join(names, ", "))
}

// noteStart makes cmd and every command below it set *began when its work begins.
func noteStart(cmd *cobra.Command, began *bool) {
	if work := cmd.RunE; work != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*began = true
			return work(cmd, args)
		}
	}
	for _, sub := range cmd.Commands() {
		noteStart(sub, began)
	}
}

// version is the tag or commit that the go command stamped on this build.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
