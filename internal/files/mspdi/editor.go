package mspdi

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mrcpsp/mrcpsp/internal/files/desktop"
)

const momentLayout = "2006-01-02T15:04:05"

// taskOrder is the order that the schema gives to the children of a task, from the first that we may add.
// A reader that validates would refuse another.
var taskOrder = strings.Fields(`Start Finish Duration ManualStart ManualFinish ManualDuration DurationFormat
	FreeformDurationFormat Work Stop Resume ResumeValid EffortDriven Recurring OverAllocated Estimated Milestone
	Summary DisplayAsSummary Critical IsSubproject IsSubprojectReadOnly SubprojectName ExternalTask
	ExternalTaskProject EarlyStart EarlyFinish LateStart LateFinish StartVariance FinishVariance WorkVariance
	FreeSlack TotalSlack StartSlack FinishSlack FixedCost FixedCostAccrual PercentComplete PercentWorkComplete Cost
	OvertimeCost OvertimeWork ActualStart ActualFinish ActualDuration ActualCost ActualOvertimeCost ActualWork
	ActualOvertimeWork RegularWork RemainingDuration RemainingCost RemainingWork RemainingOvertimeCost
	RemainingOvertimeWork ACWP CV ConstraintType CalendarUID ConstraintDate Deadline LevelAssignments
	LevelingCanSplit LevelingDelay LevelingDelayFormat PreLeveledStart PreLeveledFinish Hyperlink HyperlinkAddress
	HyperlinkSubAddress IgnoreResourceCalendar Notes HideBar Rollup BCWS BCWP PhysicalPercentComplete
	EarnedValueMethod PredecessorLink ActualWorkProtected ActualOvertimeWorkProtected ExtendedAttribute Baseline
	OutlineCode IsPublished StatusManager CommitmentStart CommitmentFinish CommitmentType TimephasedData`)

// editor collects changes to the text of a file.
type editor struct {
	text  []byte
	edits []edit
}

// edit replaces the text between two offsets. Of insertions at one place, the lower rank comes first.
type edit struct {
	from, to, rank int
	text           string
}

// update sets a date that the element has already.
func (ed *editor) update(e *element, name string, t time.Time) {
	if old, _ := desktop.ParseMoment(e.value(name), false); old.IsSet() {
		ed.setMoment(e, name, t)
	}
}

func (ed *editor) setMoment(e *element, name string, t time.Time) {
	if old, _ := desktop.ParseMoment(e.value(name), false); !old.IsSet() || !old.Time().Equal(t) {
		ed.set(e, name, t.Format(momentLayout))
	}
}

// set gives a child a value that needs no escaping. A missing child is added where taskOrder has it.
func (ed *editor) set(e *element, name, value string) {
	rank := slices.Index(taskOrder, name)
	whole := fmt.Sprintf("<%[1]s>%[2]s</%[1]s>", ed.prefix(e)+name, value)
	if c := e.child(name); c != nil {
		change := edit{from: c.inner, to: c.close, rank: rank, text: value}
		if c.close == c.end { // <Name/>
			change = edit{from: c.open, to: c.end, rank: rank, text: whole}
		}
		ed.edits = append(ed.edits, change)
		return
	}
	next := slices.IndexFunc(e.children, func(c *element) bool { return slices.Index(taskOrder, c.name) > rank })
	if next < 0 {
		next = len(e.children)
	}
	previous := e.children[max(0, next-1)]
	indent := ed.text[len(bytes.TrimRight(ed.text[:previous.open], " \t\r\n")):previous.open]
	ed.edits = append(ed.edits, edit{from: previous.end, to: previous.end, rank: rank, text: string(indent) + whole})
}

// prefix returns the namespace prefix of an element's tag, with its colon.
func (ed *editor) prefix(e *element) string {
	tag := ed.text[e.open+1 : e.inner]
	tag = tag[:bytes.IndexAny(tag, " \t\r\n/>")]
	return string(tag[:bytes.IndexByte(tag, ':')+1])
}

func (ed *editor) apply() []byte {
	slices.SortStableFunc(ed.edits, func(a, b edit) int {
		return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to), cmp.Compare(a.rank, b.rank))
	})
	var out []byte
	done := 0
	for _, e := range ed.edits {
		out = append(append(out, ed.text[done:e.from]...), e.text...)
		done = e.to
	}
	return append(out, ed.text[done:]...)
}
