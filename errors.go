package mrcpsp

import (
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strings"
)

// The kinds of error, for errors.Is.
var (
	// ErrInvalidInstance matches every *InstanceError.
	ErrInvalidInstance = errors.New("invalid project")
	// ErrTooLarge matches an error about input that is past one of the stated limits.
	ErrTooLarge = errors.New("too large")
	// ErrInvalidOption matches an error about an Option, or about the resource given to Tradeoff.
	ErrInvalidOption = errors.New("invalid option")
	// ErrInvalidChromosome matches an error about a broken Chromosome, whoever made it.
	ErrInvalidChromosome = errors.New("invalid chromosome")
	// ErrInvalidSchedule matches every *ScheduleError.
	ErrInvalidSchedule = errors.New("invalid schedule")
	// ErrStopped is what Problem.Evaluate returns once the search has ended.
	ErrStopped = errors.New("the search has ended")
	// ErrInfeasible matches Result.Err when it is proved that no schedule exists.
	ErrInfeasible = errors.New("no schedule exists")
	// ErrNotFound matches Result.Err when the search ended with neither a schedule nor a proof.
	ErrNotFound = errors.New("no schedule was found")
)

// InstanceError is a defect in an Instance. Its indices let a file reader point at a line.
type InstanceError struct {
	// Activity and Resource index the Instance's lists, and Mode and Link the activity's Modes and
	// After. Each is -1 where it does not apply.
	Activity, Mode, Link, Resource int
	// Worktime indexes the Instance's Worktimes, or is -1.
	Worktime int
	// Message names the place and the cause in the user's terms.
	Message string

	tooLarge bool
}

// Error returns the Message.
func (e *InstanceError) Error() string { return e.Message }

// Is matches ErrInvalidInstance, and ErrTooLarge if the defect is a limit passed.
func (e *InstanceError) Is(target error) bool {
	return target == ErrInvalidInstance || target == ErrTooLarge && e.tooLarge
}

// ScheduleError lists what is wrong with a Schedule.
type ScheduleError struct {
	// Violations holds a sentence for each broken limit, which says by how much. It is never empty.
	Violations []string
}

// Error joins the first few violations and counts the rest.
func (e *ScheduleError) Error() string {
	const shown = 5
	if more := len(e.Violations) - shown; more > 0 {
		return fmt.Sprintf("%s; and %d more", strings.Join(e.Violations[:shown], "; "), more)
	}
	return strings.Join(e.Violations, "; ")
}

// Is matches ErrInvalidSchedule.
func (e *ScheduleError) Is(target error) bool { return target == ErrInvalidSchedule }

// OperatorError reports a caller's operator that broke its interface's contract.
type OperatorError struct {
	// Operator is the interface, then the operator's String, function name or type.
	Operator string
	// Err is the defect.
	Err error
}

// Error names the operator and the defect.
func (e *OperatorError) Error() string { return e.Operator + ": " + e.Err.Error() }

// Unwrap returns the defect.
func (e *OperatorError) Unwrap() error { return e.Err }

// blame returns an *OperatorError, or nil if there is no defect.
func blame[T any](operator T, defect error) error {
	if defect == nil {
		return nil
	}
	name := fmt.Sprintf("%T", operator)
	if s, ok := any(operator).(fmt.Stringer); ok {
		name = s.String()
	} else if v := reflect.ValueOf(operator); v.Kind() == reflect.Func {
		name = runtime.FuncForPC(v.Pointer()).Name()
	}
	return &OperatorError{Operator: reflect.TypeFor[T]().Name() + " " + name, Err: defect}
}
