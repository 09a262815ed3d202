package bench

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"

	"github.com/mrcpsp/mrcpsp/internal/files/text"
)

// The decimals that Markdown shows. Deviations get one more than in the literature, where the best
// are all 0.0x.
const (
	deviationDigits = 3
	shareDigits     = 2
	secondsDigits   = 4
)

func (e Estimate) format(digits int) string {
	switch e.N {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf("%.*f", digits, e.Mean)
	}
	return fmt.Sprintf("%.*f ± %.*f", digits, e.Mean, digits, e.Margin)
}

func (e Estimate) formatMean(digits int) string {
	e.N = min(e.N, 1)
	return e.format(digits)
}

func formatP(p float64) string { return fmt.Sprintf("%#.3g", p) }

// WriteMarkdown writes the rows and the comparisons as tables that also line up as plain text.
// A column with nothing in it is left out.
func (r Report) WriteMarkdown(w io.Writer) error {
	out := bufio.NewWriter(w)
	rows := [][]string{{
		"Set", "Budget", "Configuration", "Instances", "Runs", "Unsolved", "% above best known", "% at best known",
		"% above critical path", "Mean value", "Proved", "Schedules", "Candidates", "Seconds",
	}}
	notes := []string{"± is a 95% confidence interval over instances. Deviations cover the runs with a schedule."}
	for _, row := range r.Rows {
		rows = append(rows, row.markdownCells())
		if known := row.AtBestKnown.N; 0 < known && known < row.Instances {
			const note = "In %s, only %d of %d instances have a best known value."
			notes = append(notes, fmt.Sprintf(note, markdown(row.Set), known, row.Instances))
		}
	}
	writeTable(out, rows, slices.Compact(notes))
	if len(r.Comparisons) > 0 {
		fmt.Fprintln(out)
		r.writeComparisons(out)
	}
	return out.Flush()
}

func (row Row) markdownCells() []string {
	unsolved := strconv.Itoa(row.Unsolved)
	if row.Infeasible > 0 {
		unsolved += fmt.Sprintf(" (%d infeasible)", row.Infeasible)
	}
	schedules := "" // for records made by hand, which count no effort
	if row.Schedules.Mean > 0 {
		schedules = row.Schedules.formatMean(0)
	}
	return append(labels(row.Set, row.Budget, row.Config),
		strconv.Itoa(row.Instances), strconv.Itoa(row.Runs), unsolved,
		row.AboveBestKnown.format(deviationDigits), row.AtBestKnown.format(shareDigits),
		row.AboveCriticalPath.format(deviationDigits), row.Value.formatMean(shareDigits), strconv.Itoa(row.Proved),
		schedules, row.Candidates.formatMean(0), row.Seconds.format(secondsDigits))
}

func (r Report) writeComparisons(out io.Writer) {
	rows := [][]string{{
		"Set", "Budget", "Configuration", "Difference", "Wins", "Ties", "Losses",
		"Only it solved", "Only the baseline solved", "p", "Verdict",
	}}
	for _, c := range r.Comparisons {
		var own, other string
		if c.OnlyConfig+c.OnlyBaseline > 0 {
			own, other = strconv.Itoa(c.OnlyConfig), strconv.Itoa(c.OnlyBaseline)
		}
		rows = append(rows, append(labels(c.Set, c.Budget, c.Config), c.Difference.format(deviationDigits),
			strconv.Itoa(c.Wins), strconv.Itoa(c.Ties), strconv.Itoa(c.Losses), own, other,
			formatP(c.AdjustedP), c.verdict()))
	}
	writeTable(out, rows, []string{
		fmt.Sprintf("Paired t-tests against %s at the 5%% level, with p adjusted by Holm's method.",
			markdown(r.Comparisons[0].Baseline)),
		"The difference is in percentage points of deviation, and below 0 is better.",
	})
}

// labels are the cells that start a row.
func labels(set string, budget Budget, config string) []string {
	cells := []string{markdown(set), "", markdown(config)}
	if budget != (Budget{}) {
		cells[1] = budget.String()
	}
	return cells
}

// writeTable writes a heading and rows, with the labels to the left and the figures to the right.
func writeTable(out io.Writer, rows [][]string, notes []string) {
	const labelColumns, leastWidth = 3, 3
	lines := make([]string, len(rows)+1)
	for column := range rows[0] {
		if !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[column] != "" }) {
			continue
		}
		width := leastWidth
		for _, row := range rows {
			width = max(width, uniseg.StringWidth(row[column]))
		}
		cells := make([]string, len(rows))
		rule := strings.Repeat("-", width)
		for i, row := range rows {
			padding := strings.Repeat(" ", width-uniseg.StringWidth(row[column]))
			cells[i] = row[column] + padding
			if column >= labelColumns {
				cells[i], rule = padding+row[column], rule[:width-1]+":"
			}
		}
		for i, cell := range slices.Insert(cells, 1, rule) {
			lines[i] += "| " + cell + " "
		}
	}
	fmt.Fprintf(out, "%s|\n\n%s\n", strings.Join(lines, "|\n"), strings.Join(notes, "\n"))
}

// markup matches what Markdown would act on. An underscore inside a word is only an underscore.
var markup = regexp.MustCompile("[\\\\`*<>\\[\\]|&~$]|\\b_|_\\b")

func markdown(s string) string { return markup.ReplaceAllString(printable(s), `\$0`) }

// printable replaces what could steer a terminal or break an XML file.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) && !unicode.Is(unicode.Join_Control, r) {
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

// WriteCSV writes a line for each row, unrounded, with its comparison if it has one.
func (r Report) WriteCSV(w io.Writer) error {
	lines := [][]string{strings.Fields(`set budget_schedules budget_seconds config instances runs unsolved infeasible
		proved above_best_known above_best_known_margin at_best_known at_best_known_margin
		above_critical_path above_critical_path_margin seconds seconds_margin
		baseline difference difference_margin wins ties losses only_config only_baseline p adjusted_p verdict
		value schedules candidates`)}
	for _, row := range r.Rows {
		budget := row.Budget
		lines = append(lines, slices.Concat(
			[]string{
				text.Cell(printable(row.Set)), decimal(float64(budget.Schedules), budget.Schedules > 0),
				decimal(budget.Time.Seconds(), budget.Time > 0), text.Cell(printable(row.Config)),
			},
			counts(row.Instances, row.Runs, row.Unsolved, row.Infeasible, row.Proved),
			row.AboveBestKnown.cells(), row.AtBestKnown.cells(), row.AboveCriticalPath.cells(), row.Seconds.cells(),
			r.comparisonCells(row),
			row.Value.cells()[:1], row.Schedules.cells()[:1], row.Candidates.cells()[:1]))
	}
	return csv.NewWriter(w).WriteAll(lines)
}

// comparisonCells are empty for a row that has no comparison.
func (r Report) comparisonCells(row Row) []string {
	i := slices.IndexFunc(r.Comparisons, func(c Comparison) bool {
		return c.Set == row.Set && c.Budget == row.Budget && c.Config == row.Config
	})
	if i < 0 {
		return make([]string, len(Comparison{}.cells()))
	}
	return r.Comparisons[i].cells()
}

func (c Comparison) cells() []string {
	return slices.Concat([]string{text.Cell(printable(c.Baseline))}, c.Difference.cells(),
		counts(c.Wins, c.Ties, c.Losses, c.OnlyConfig, c.OnlyBaseline),
		[]string{fmt.Sprint(c.P), fmt.Sprint(c.AdjustedP), c.verdict()})
}

func (e Estimate) cells() []string {
	return []string{decimal(e.Mean, e.N > 0), decimal(e.Margin, e.N > 1)}
}

func decimal(value float64, exists bool) string {
	if !exists {
		return ""
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

func counts(values ...int) []string {
	cells := make([]string, len(values))
	for i, value := range values {
		cells[i] = strconv.Itoa(value)
	}
	return cells
}
