package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantFiles compares everything in dir, hidden files too, with want.
func wantFiles(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	got := map[string]string{}
	for _, e := range entries {
		data, err := os.ReadFile(filepath.Join(dir, e.Name()))
		must(t, err)
		got[e.Name()] = string(data)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("files (-want +got):\n%s", diff)
	}
}

func needUnix(t *testing.T) {
	t.Helper()
	if runtime.GOOS != "linux" && runtime.GOOS != "darwin" {
		t.Skip("needs Unix permissions, links and devices")
	}
}

func TestOldContentStaysUntilTheEnd(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "plan")
	must(t, Write(path, text("old")))
	long := strings.Repeat("new", 10_000)
	must(t, Write(path, func(w io.Writer) error {
		fmt.Fprint(w, long)
		if data, _ := os.ReadFile(path); string(data) != "old" {
			t.Errorf("a reader saw %d bytes of the new content", len(data))
		}
		return nil
	}))
	wantFiles(t, dir, map[string]string{"plan": long})
}

func TestFailureLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	must(t, Write(filepath.Join(dir, "plan"), text("old")))
	refused := errors.New("refused")
	for _, name := range []string{"plan", "new"} {
		err := Write(filepath.Join(dir, name), func(w io.Writer) error {
			fmt.Fprint(w, strings.Repeat("half", 10_000))
			return refused
		})
		if !errors.Is(err, refused) {
			t.Errorf("%s: got %v, want the writer's error", name, err)
		}
	}
	wantFiles(t, dir, map[string]string{"plan": "old"})
}

func TestPanicLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	defer func() {
		if recover() == nil {
			t.Error("the panic was swallowed")
		}
		wantFiles(t, dir, map[string]string{})
	}()
	must(t, Write(filepath.Join(dir, "plan"), func(io.Writer) error { panic("broken") }))
}

func TestBadPathsAreNamed(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{"", dir, filepath.Join(dir, "missing", "plan")} {
		for _, err := range []error{Check(path), Write(path, text("new"))} {
			if e, ok := errors.AsType[*fs.PathError](err); !ok || e.Path != path ||
				strings.Contains(e.Error(), ".tmp") {
				t.Errorf("%q: got %v, want an error that names it alone", path, err)
			}
		}
	}
	must(t, Check(filepath.Join(dir, "plan")))
	wantFiles(t, dir, map[string]string{})
}

func TestPermissionsAreKept(t *testing.T) {
	needUnix(t)
	path := filepath.Join(t.TempDir(), "plan")
	must(t, Write(path, text("old")))
	for _, perm := range []fs.FileMode{0o600, 0o666, 0o750} {
		must(t, os.Chmod(path, perm))
		must(t, Write(path, text("new")))
		info, err := os.Stat(path)
		must(t, err)
		if info.Mode().Perm() != perm {
			t.Errorf("got %v, want %v", info.Mode().Perm(), perm)
		}
	}
}

func TestReadOnlyFileIsRefused(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("root may write any file")
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "plan")
	must(t, os.WriteFile(path, []byte("old"), 0o444))
	if err := Write(path, text("new")); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("got %v, want a permission error", err)
	}
	wantFiles(t, dir, map[string]string{"plan": "old"})
}

func TestLinksAreFollowed(t *testing.T) {
	needUnix(t)
	links, files := t.TempDir(), t.TempDir()
	first := filepath.Join(links, "first")
	must(t, os.Symlink("second", first))
	must(t, os.Symlink(filepath.Join(files, "plan"), filepath.Join(links, "second")))
	for _, content := range []string{"made", "replaced"} {
		must(t, Write(first, text(content)))
		wantFiles(t, files, map[string]string{"plan": content})
	}

	loop := filepath.Join(links, "loop")
	must(t, os.Symlink("loop", loop))
	if Write(loop, text("new")) == nil {
		t.Error("a link to itself was written")
	}
}

func TestOpenFileIsAppendedTo(t *testing.T) {
	needUnix(t)
	dir := t.TempDir()
	log, err := os.OpenFile(filepath.Join(dir, "log"), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	must(t, err)
	fmt.Fprint(log, "before ")
	must(t, Write(fmt.Sprintf("/dev/fd/%d", log.Fd()), text("new")))
	fmt.Fprint(log, " after")
	must(t, log.Close())
	wantFiles(t, dir, map[string]string{"log": "before new after"})
}

func TestPipeGetsAllOrNothing(t *testing.T) {
	needUnix(t)
	r, w, err := os.Pipe()
	must(t, err)
	path := fmt.Sprintf("/dev/fd/%d", w.Fd())
	err = Write(path, func(w io.Writer) error {
		fmt.Fprint(w, "half")
		return errors.New("refused")
	})
	if err == nil {
		t.Error("the writer's error was lost")
	}
	must(t, Write(path, text("whole")))
	must(t, w.Close())
	got, err := io.ReadAll(r)
	must(t, errors.Join(err, r.Close()))
	if string(got) != "whole" {
		t.Errorf("the pipe got %q", got)
	}
}

func TestBrokenPipeIsAnError(t *testing.T) {
	needUnix(t)
	r, w, err := os.Pipe()
	must(t, err)
	// The reader leaves after one byte of more than a pipe can hold.
	go func() {
		_, _ = r.Read(make([]byte, 1))
		_ = r.Close()
	}()
	if Write(fmt.Sprintf("/dev/fd/%d", w.Fd()), text(strings.Repeat("x", 4<<20))) == nil {
		t.Error("a failed write was not reported")
	}
	must(t, w.Close())
}
