package bench

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// twoJobs is a Patterson file whose jobs of 5 and 2 periods cannot overlap.
const twoJobs = "4 1\n4\n0 0 2 2 3\n5 3 1 4\n2 3 1 4\n0 0 0\n"

func TestVerifyClaims(t *testing.T) {
	dir := t.TempDir()
	save(t, filepath.Join(dir, "Two.rcp"), twoJobs)
	path := filepath.Join(t.TempDir(), "claims.csv")
	for row, want := range map[string]string{
		"two.rcp,8,7,1 1 1 1,0 0 5 7":    "<nil>",
		"two.rcp,7,7,1 1 1 1,0 0 5 7":    "not below the published 7",
		"two.rcp,8,6,1 1 1 1,0 0 5 7":    "the makespan is 7, not 6",
		"two.rcp,8,5,1 1 1 1,0 0 0 5":    "overloaded",
		"two.rcp,8,7,1 0 1 1,0 0 5 7":    "has no mode 0",
		"two.rcp,8,7,1 1 1,0 0 5 7":      "3 modes and 4 starts for 4 activities",
		"../two.rcp,8,7,1 1 1 1,0 0 5 7": "no such file",
	} {
		save(t, path, "instance,published,makespan,modes,starts\n"+row+"\n")
		claims, err := VerifyClaims(path, dir)
		if err != nil || len(claims) != 1 || !strings.Contains(fmt.Sprint(claims[0].Err), want) {
			t.Errorf("%s: got %v and %v, want %q", row, claims, err, want)
		}
	}
	for file, want := range map[string]string{
		"instance,published,makespan,modes,starts\n":                "holds no schedule",
		"instance,published,makespan,modes\n":                       `column "starts"`,
		"instance,published,makespan,modes,starts\ntwo.rcp,8,7,1,x": `claims.csv:2: starts: "x"`,
	} {
		save(t, path, file)
		if _, err := VerifyClaims(path, dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
