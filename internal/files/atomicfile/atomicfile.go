// Package atomicfile writes output files so that a reader sees the old content or the new, and
// never a part of it.
package atomicfile

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what write produces. If write or the disk fails, the old
// file stays as it was and nothing is left behind. An error of write's own is returned as it is;
// any other is an *fs.PathError that names path.
//
// An existing file keeps its permission bits, and one that may not be written is refused. A
// symbolic link is followed, and stays a link. A device, a pipe or a name such as /dev/stdout
// cannot be replaced: it gets the whole output once write has succeeded.
func Write(path string, write func(io.Writer) error) error {
	t, err := locate(path)
	if err != nil {
		return naming(path, err)
	}
	if t.stream {
		var whole bytes.Buffer
		if err := write(&whole); err != nil {
			return err
		}
		return naming(path, t.send(whole.Bytes()))
	}

	draft, err := t.createDraft()
	if err != nil {
		return naming(path, err)
	}
	defer discard(draft)
	buffered := bufio.NewWriter(draft)
	err = write(buffered)
	// Flush repeats the disk's first error, even one that write dropped or reworded.
	if err := buffered.Flush(); err != nil {
		return naming(path, err)
	}
	if err != nil {
		return err
	}
	return naming(path, t.replaceWith(draft))
}

// Check returns the error that Write would meet before it writes anything, such as a missing
// folder, so that long work need not be done in vain. It changes nothing.
func Check(path string) error {
	t, err := locate(path)
	if err != nil || t.stream {
		return naming(path, err)
	}
	draft, err := t.createDraft()
	if err == nil {
		discard(draft)
	}
	return naming(path, err)
}

// target is where a path leads.
type target struct {
	path   string
	info   fs.FileInfo // nil if nothing is there yet
	stream bool        // it can be written to, but not replaced
}

func locate(path string) (target, error) {
	if path == "" {
		return target{}, errors.New("the file name is empty")
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return target{}, err
	case info.IsDir():
		return target{}, errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return target{path, info, true}, nil
	}
	// Links are followed one by one, since the last may point at a file that is yet to be made.
	// Stat has ruled out a loop; the limit, that of filepath.EvalSymlinks, is for one made since.
	const mostLinks = 255
	for range mostLinks {
		// Paths are never cleaned here: "link/.." is not "." when link leads to another folder.
		dir, _ := filepath.Split(path)
		if holdsDescriptors(dir) {
			return target{path, info, true}, nil
		}
		next, err := os.Readlink(path)
		if err != nil {
			return target{path, info, false}, nil
		}
		if path = next; !filepath.IsAbs(next) {
			path = dir + next
		}
	}
	return target{}, errors.New("too many links")
}

// holdsDescriptors reports whether the names in dir stand for open files. /dev/stdout leads through
// such a folder, and what the shell opened for it must not be swapped for another file.
func holdsDescriptors(dir string) bool {
	dir, _ = filepath.EvalSymlinks(dir)
	inProc, _ := filepath.Match("/proc/*/fd", dir)
	return inProc || dir == "/dev/fd"
}

// send writes to a stream.
func (t target) send(data []byte) error {
	// Opening a standard stream anew would give it a second position, and output would overlap.
	for _, std := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := std.Stat(); err == nil && t.info != nil && os.SameFile(info, t.info) {
			_, err := std.Write(data)
			return err
		}
	}
	f, err := os.OpenFile(t.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	return cmp.Or(err, f.Close())
}

// createDraft makes the new file beside the target, since a rename is atomic only within one file system.
func (t target) createDraft() (*os.File, error) {
	perm := fs.FileMode(0o666) // less the umask, as for any new file
	if t.info != nil {
		perm = t.info.Mode().Perm()
		// A rename asks only the folder's permission, so the file's is tried here.
		old, err := os.OpenFile(t.path, os.O_WRONLY, 0)
		if err != nil {
			return nil, err
		}
		_ = old.Close() // nothing was written
	}
	dir, _ := filepath.Split(t.path)
	draft, err := os.OpenFile(dir+".mrcpsp-"+rand.Text()+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err == nil && t.info != nil {
		_ = draft.Chmod(perm) // undoes the umask; a file system without permissions may refuse
	}
	return draft, err
}

func (t target) replaceWith(draft *os.File) error {
	// Windows does not rename an open file.
	if err := cmp.Or(draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), t.path)
}

// discard removes a draft. It does nothing to one that has replaced its target.
func discard(draft *os.File) {
	_ = draft.Close()
	_ = os.Remove(draft.Name())
}

// naming makes err speak of the caller's path, and not of the draft.
func naming(path string, err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: "write", Path: path, Err: cmp.Or(errors.Unwrap(err), err)}
}
