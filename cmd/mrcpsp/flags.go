package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/suggest"
)

// choiceFlag adds a flag that takes one of a few words, in any letter case, and completes them in
// the shell. The default is what *value holds.
func choiceFlag(cmd *cobra.Command, value *string, name, usage string, words ...string) {
	cmd.Flags().Var(choice{value, words}, name, usage)
	complete(cmd, name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

func objectiveFlag(cmd *cobra.Command, value *string) {
	choiceFlag(cmd, value, "objective", "what to minimise (default as the file says, or else makespan)",
		mrcpsp.GoalMakespan.String(), mrcpsp.GoalCost.String())
}

// fileFlag adds a flag that takes a file name, which the shell completes by its extension. An empty
// name, as from a script's unset variable, is refused.
func fileFlag(cmd *cobra.Command, value *string, name, usage string, extensions ...string) {
	cmd.Flags().Func(name, usage, func(path string) error {
		*value = path
		if path == "" {
			return errors.New("want a file name")
		}
		return nil
	})
	complete(cmd, name, cobra.FixedCompletions(extensions, cobra.ShellCompDirectiveFilterFileExt))
}

// complete tells the shell how to complete a flag that cmd has.
func complete(cmd *cobra.Command, flag string, f cobra.CompletionFunc) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, f))
}

// choice is a pflag.Value.
type choice struct {
	value *string
	words []string
}

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return strings.Join(c.words, "|") }

func (c choice) Set(word string) error {
	if err := checkWord(strings.ToLower(word), c.words); err != nil {
		return err
	}
	*c.value = strings.ToLower(word)
	return nil
}

func checkWord(word string, words []string) error {
	if !slices.Contains(words, word) {
		return fmt.Errorf("want %s%s", oneOf(words), suggest.Hint(word, words))
	}
	return nil
}

// oneOf returns "a, b or c" for one word or more.
func oneOf(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// operands checks the number of arguments against their names. Optional ones come last, in brackets.
func operands(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch all := strings.Join(names, " "); {
		case len(args) > len(names):
			return usagef("unexpected argument %q: %s takes %s", args[len(names)], cmd.Name(), all)
		case len(args) < len(names) && !strings.HasPrefix(names[len(args)], "["):
			return usagef("%s is missing: %s takes %s", names[len(args)], cmd.Name(), all)
		}
		return nil
	}
}
