package jsonfile

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

const public = "../../../project"

func readFile(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(public, name))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func TestWritingGivesBackWhatWasRead(t *testing.T) {
	for _, name := range []string{"v2/dated.json", "v2/periods.json"} {
		var log plan.Log
		doc := readFile(t, "testdata/"+name)
		p := Read(doc, &log)
		if diff := cmp.Diff(doc, Write(p)); diff != "" || log.Failed() {
			t.Errorf("%s: %v (-want +got):\n%s", name, log.Err, diff)
		}
	}
}

func TestSchemaHasTheReadersFields(t *testing.T) {
	type object struct {
		Properties  map[string]json.RawMessage
		Definitions map[string]object
	}
	var top object
	if err := json.Unmarshal([]byte(readFile(t, "schema.json")), &top); err != nil {
		t.Fatal(err)
	}
	top.Definitions["project"] = object{Properties: top.Properties}
	for name, fields := range map[string][]string{
		"project": projectFields, "resource": resourceFields, "range": rangeFields, "activity": activityFields,
		"link": linkFields, "fixed": fixedFields, "mode": modeFields, "summary": summaryFields,
		"actual": actualFields, "worktime": worktimeFields, "break": breakFields, "exception": exceptionFields,
	} {
		listed := slices.Sorted(maps.Keys(top.Definitions[name].Properties))
		if diff := cmp.Diff(slices.Sorted(slices.Values(fields)), listed); diff != "" {
			t.Errorf("%s (-reader +schema):\n%s", name, diff)
		}
	}
}
