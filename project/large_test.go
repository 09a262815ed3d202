package project

import (
	"bytes"
	"fmt"
	"io"
	"testing"

	"github.com/mrcpsp/mrcpsp"
)

// BenchmarkLargest reads the most activities that a project may have, and writes a result of them.
func BenchmarkLargest(b *testing.B) {
	const mode = `{"duration": 1, "demands": {"crew": 2, "crane": 1}}`
	file := []byte(`{"resources": [{"id": "crew", "capacity": 9}, {"id": "crane", "capacity": 9}], "activities": [`)
	file = fmt.Appendf(file, `{"id": "0", "modes": [%s]}`, mode)
	r := mrcpsp.Result{Status: mrcpsp.Feasible, Schedule: mrcpsp.Schedule{Makespan: mrcpsp.MaxActivities}}
	for j := range mrcpsp.MaxActivities {
		r.Schedule.Activities = append(r.Schedule.Activities,
			mrcpsp.Assignment{ID: fmt.Sprint(j), Start: j, Finish: j + 1})
		if j > 0 {
			file = fmt.Appendf(
				file,
				`, {"id": "%d", "after": ["%d", "%d"], "modes": [%s, %[4]s, %[4]s]}`,
				j,
				j-1,
				j/2,
				mode,
			)
		}
	}
	file = append(file, "]}"...)
	p := must(Read(bytes.NewReader(file), "f"))
	b.Run("read", func(b *testing.B) {
		for b.Loop() {
			must(Read(bytes.NewReader(file), "f"))
		}
	})
	b.Run("write", func(b *testing.B) {
		for b.Loop() {
			if err := WriteResult(io.Discard, p, r); err != nil {
				b.Fatal(err)
			}
		}
	})
}
