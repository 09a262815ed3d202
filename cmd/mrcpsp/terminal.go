package main

import (
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// fileOf returns the file that w writes to, or nil.
func fileOf(w io.Writer) *os.File {
	if checked, ok := w.(*checkedWriter); ok {
		w = checked.w
	}
	f, _ := w.(*os.File)
	return f
}

// terminal returns the terminal that w writes to, or nil.
func terminal(w io.Writer) *os.File {
	if f := fileOf(w); f != nil && term.IsTerminal(int(f.Fd())) {
		return f
	}
	return nil
}

// oneScreen reports whether both output streams go to a terminal, or to one file or pipe, where a text in
// each would show twice.
func oneScreen(cmd *cobra.Command) bool {
	out, errs := cmd.OutOrStdout(), cmd.ErrOrStderr()
	outInfo, outErr := fileOf(out).Stat()
	errsInfo, errsErr := fileOf(errs).Stat()
	return terminal(out) != nil && terminal(errs) != nil ||
		outErr == nil && errsErr == nil && os.SameFile(outInfo, errsInfo)
}

// isPiped reports whether r is a pipe or a file, and not a device such as a terminal or /dev/null.
func isPiped(r io.Reader) bool {
	f, ok := r.(*os.File)
	if !ok {
		return true
	}
	info, err := f.Stat()
	return err == nil && info.Mode()&fs.ModeCharDevice == 0
}
