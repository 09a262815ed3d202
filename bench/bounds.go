package bench

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/psplib"
)

// bound is what a list says of an instance. A number that it does not give is 0.
type bound struct {
	instance            string
	infeasible          bool
	criticalPath, upper int
}

// fits catches a list that belongs to other files of the same names.
func (b bound) fits(inst *mrcpsp.Instance) error {
	const cause = "the bounds are for another instance"
	switch length := criticalPath(inst); {
	case length == 0:
	case b.criticalPath != 0 && b.criticalPath != length:
		return fmt.Errorf("its critical path is %d, but its bounds say %d: %s", length, b.criticalPath, cause)
	case inst.Goal == mrcpsp.GoalMakespan && b.upper != 0 && b.upper < length:
		return fmt.Errorf("its critical path is %d, but its best known makespan is %d: %s", length, b.upper, cause)
	}
	return nil
}

// solutionList matches the name of one of PSPLIB's lists: the set, the kind and the extension.
var solutionList = regexp.MustCompile(`^([a-z]\d+)(opt|hrs|lb)(\.[ms]m)$`)

func readSolutionList(path, set, extension string) ([]bound, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	list, err := psplib.ReadSolutions(f, path)
	var bounds []bound
	for _, s := range list {
		name := fmt.Sprintf("%s%d_%d%s", set, s.Parameter, s.Instance, extension)
		bounds = append(bounds, bound{instance: name, infeasible: s.Infeasible, upper: s.Makespan})
	}
	return bounds, err
}

// boundsTable reads bounds.csv into *bounds.
func boundsTable(bounds *[]bound) *csvTable {
	return &csvTable{required: []string{"upper"}, each: func(row csvRow) error {
		length, errLength := row.whole("critical_path")
		upper, errUpper := row.whole("upper")
		*bounds = append(*bounds, bound{row["instance"], strings.EqualFold(row["status"], "infeasible"), length, upper})
		return cmp.Or(errLength, errUpper)
	}}
}

// zeroFraction is what data frames and spreadsheets add to a whole number. Three zeros might be thousands.
var zeroFraction = regexp.MustCompile(`[.,]00?$`)

// whole returns the number in a column, or 0 if there is none.
func (r csvRow) whole(column string) (int, error) {
	cell := r[column]
	if slices.Contains([]string{"", "-", "na", "n/a", "#n/a", "nan", "null"}, strings.ToLower(cell)) {
		return 0, nil
	}
	n, err := strconv.Atoi(zeroFraction.ReplaceAllString(cell, ""))
	if err != nil || n < 0 {
		return 0, fmt.Errorf("%s: %.40q is not a whole number: write it in plain digits", column, cell)
	}
	return n, nil
}
