package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const (
	// shed's shortest plan takes 3 days and 60 of cash; its cheapest takes 5 days and 30.
	shed = "testdata/shed.json"
	// late has a deadline that its links rule out.
	late = "testdata/late.csv"
	// packed has no schedule either, but it takes more than one schedule's effort to tell.
	packed = "testdata/packed.csv"
	// generated is too large to be proved optimal at once.
	generated = "../../samples/generated.mm"
)

// ran is what a run of the program left behind.
type ran struct {
	args           []string
	code           int
	stdout, stderr string
}

func runIn(ctx context.Context, stdin string, args ...string) ran {
	var stdout, stderr strings.Builder
	code := run(ctx, args, strings.NewReader(stdin), &stdout, &stderr)
	return ran{args, code, stdout.String(), stderr.String()}
}

// exits checks the exit code, and that standard error has each of the texts, or else is empty.
func (r ran) exits(t *testing.T, code int, texts ...string) ran {
	t.Helper()
	if r.code != code || len(texts) == 0 && r.stderr != "" {
		t.Fatalf("%q: exit %d, want %d; standard error:\n%s", r.args, r.code, code, r.stderr)
	}
	wantAll(t, r.stderr, texts...)
	return r
}

// output runs the program, which must succeed in silence.
func output(t *testing.T, args ...string) string {
	t.Helper()
	return runIn(t.Context(), "", args...).exits(t, exitOK).stdout
}

func wantAll(t *testing.T, got string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(got, text) {
			t.Errorf("want %q in:\n%s", text, got)
		}
	}
}

func wantEqual[T any](t *testing.T, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// saved returns the path of a new file.
func saved(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestWrongUsage(t *testing.T) {
	for line, message := range map[string]string{
		"":                                   "name a command",
		"slove":                              "solve",
		"help slove":                         "unknown command",
		"completion":                         "bash",
		"completion csh":                     "csh",
		"solve --sed 1 FILE":                 "unknown flag",
		"solve FILE FILE":                    "unexpected argument",
		"solve --format jsn FILE":            `did you mean "json"`,
		"solve --preset fast FILE":           "paper, best or literal",
		"solve --time 5 FILE":                "unit",
		"solve --time -1s FILE":              "--time: ",
		"solve --schedules -1 FILE":          "--schedules: ",
		"solve --workers -1 FILE":            "mrcpsp: --workers: the number of workers is -1",
		"solve --seed -1 FILE":               "seed",
		"solve --gantt plan.png FILE":        "svg",
		"solve --gantt= FILE":                "file name",
		"solve --from - -":                   "both",
		"check FILE FILE FILE":               "unexpected argument",
		"gantt FILE FILE":                    "OUT is missing",
		"convert FILE":                       "OUT is missing",
		"convert FILE out.doc":               ".xlsx",
		"convert FILE -":                     "--to",
		"convert FILE FILE":                  "same file",
		"generate --activities 0":            "activities",
		"generate --resource-factor NaN":     "resource factor",
		"tradeoff FILE":                      "--resource",
		"tradeoff --resource csah FILE":      "csah",
		"solve --objective time FILE":        "makespan or cost",
		"solve --column duration FILE":       "FIELD=HEADING",
		"solve --now soon FILE":              "soon",
		"solve --out plan.mpp FILE":          "xml",
		"solve --overwrite FILE":             "needs --out",
		"tradeoff --resource cash --by soon": "2027-04-20",
		"tradeoff --resource cash --by 2027-04-20 " + late: "start_date",
		"tradeoff --resource cash --plot curve.html FILE":  "png",
	} {
		r := runIn(t.Context(), "", strings.Fields(strings.ReplaceAll(line, "FILE", shed))...)
		wantEqual(t, "", r.exits(t, exitUsage, message, "--help").stdout)
	}
}

func TestNoFileAndNoPipeIsWrongUsage(t *testing.T) {
	device, err := os.Open(os.DevNull)
	if err != nil {
		t.Skip("there is no null device:", err)
	}
	t.Cleanup(func() { _ = device.Close() })
	var said strings.Builder
	wantEqual(t, exitUsage, run(t.Context(), []string{"solve"}, device, &said, &said))
	wantAll(t, said.String(), "FILE is missing")
}

func TestHelpVersionAndCompletion(t *testing.T) {
	for _, cmd := range commands() {
		wantAll(t, output(t, cmd.Name(), "--help"), "Examples:", "  mrcpsp "+cmd.Name())
		wantAll(t, output(t, "--help"), cmd.Short)
	}
	wantAll(t, output(t, "--version"), "mrcpsp version ")
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		wantAll(t, output(t, "completion", shell), "__complete")
	}
	for line, want := range map[string]string{
		"solve --format":                   "table\njson\ncsv\n:",
		"tradeoff " + shed + " --resource": "crew\ncash\n:",
	} {
		got := runIn(t.Context(), "", append(strings.Fields("__complete "+line), "")...).stdout
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, want %q first", line, got, want)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestFailedOutputIsAFailure(t *testing.T) {
	for _, line := range []string{
		"solve FILE", "solve --format json FILE", "solve --format csv FILE", "solve --format json " + late,
		"check FILE", "tradeoff --resource cash --schedules 500 FILE", "convert --to csv FILE -", "generate",
		"--help", "--version", "completion bash",
	} {
		var stderr strings.Builder
		args := strings.Fields(strings.ReplaceAll(line, "FILE", shed))
		code := run(t.Context(), args, strings.NewReader(""), fullDisk{}, &stderr)
		ran{args: args, code: code, stderr: stderr.String()}.exits(t, exitFailure, "no space left")
	}
}
