package bench

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/project"
)

// A panel fills the width of a page's text; padding keeps labels off its edges.
const (
	panelWidth  = 14 * vg.Centimeter
	panelHeight = 10 * vg.Centimeter
	padding     = 4 * vg.Millimeter
)

// finestStep is the last digit that a report shows. Finer marks would magnify rounding errors.
const finestStep = 0.001

// seriesColor is from Okabe and Ito's palette for colour-blind readers. Series differ in marker and
// dashes too.
func seriesColor(i int) color.Color {
	palette := []color.RGBA{
		{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255},
		{204, 121, 167, 255}, {230, 159, 0, 255}, {0, 0, 0, 255},
	}
	return palette[i%len(palette)]
}

// Plot draws each set's deviation and share of optima against the budget, with a line for each
// configuration: the paper's Figures 6 and 7. A set without best known values gets only its
// deviation from the critical path, or else its mean value. The format is "svg", "png" or "pdf".
//
// The budgets must all be in schedules, or all in time.
func (r Report) Plot(w io.Writer, format string) error {
	axis, effort := "Schedules", func(row Row) float64 { return float64(row.Budget.Schedules) }
	unplaced := func(row Row) bool { return effort(row) <= 0 }
	timed := func(row Row) bool { return unplaced(row) || row.Budget.Time != r.Rows[0].Budget.Time }
	if slices.ContainsFunc(r.Rows, timed) {
		axis, effort = "Seconds", func(row Row) float64 { return row.Budget.Time.Seconds() }
	}
	if len(r.Rows) == 0 || slices.ContainsFunc(r.Rows, unplaced) {
		return errors.New("a plot needs runs whose budgets are all in schedules or all in time")
	}
	var grid [][]*plot.Plot
	for _, rows := range groupBy(r.Rows, func(row Row) string { return row.Set }) {
		var panels []*plot.Plot
		for _, f := range figuresOf(rows) {
			p, err := f.panel(rows, axis, effort)
			if err != nil {
				return err
			}
			panels = append(panels, p)
		}
		grid = append(grid, panels)
	}
	return render(w, format, grid)
}

// figure is a column of the report to draw.
type figure struct {
	title  string
	of     func(Row) Estimate
	rising bool // with the budget, which leaves the bottom right free for the legend
}

func figuresOf(rows []Row) []figure {
	if rows[0].AtBestKnown.N == 0 && rows[0].Value.N > 0 {
		return []figure{{"Mean value", func(r Row) Estimate { return r.Value }, false}}
	}
	if rows[0].AtBestKnown.N == 0 {
		return []figure{{"% above critical path", func(r Row) Estimate { return r.AboveCriticalPath }, false}}
	}
	return []figure{
		{"% above best known", func(r Row) Estimate { return r.AboveBestKnown }, false},
		{"% at best known", func(r Row) Estimate { return r.AtBestKnown }, true},
	}
}

func (f figure) panel(rows []Row, axis string, effort func(Row) float64) (*plot.Plot, error) {
	p := newPanel(rows[0].Set, axis, f.title)
	configs := groupBy(rows, func(row Row) string { return row.Config })
	for i, series := range configs {
		slices.SortFunc(series, func(a, b Row) int { return cmp.Compare(effort(a), effort(b)) })
		var points plotter.XYs
		for _, row := range series {
			if e := f.of(row); e.N > 0 {
				points = append(points, plotter.XY{X: effort(row), Y: e.Mean})
			}
		}
		line, marks, err := newSeries(points, i)
		if err != nil {
			return nil, err
		}
		p.Add(line, marks)
		p.Legend.Add(printable(series[0].Config), line, marks)
	}
	p.Legend.Top = !f.rising
	p.Legend.Padding, p.Legend.ThumbnailWidth = padding/4, 2*padding
	p.X.Min = 0
	roundAxis(&p.X, finestStep)
	roundAxis(&p.Y, finestStep)
	return p, nil
}

// PlotCurve draws a time-cost curve: the least spending, or capacity, that ends by each makespan.
// The format is "svg", "png" or "pdf". A curve without points is an error.
func PlotCurve(w io.Writer, c mrcpsp.Curve, format string) error {
	return PlotProjectCurve(w, nil, c, format)
}

// PlotProjectCurve is PlotCurve in the working days, units and names of the project that the curve is of.
func PlotProjectCurve(w io.Writer, of *project.Project, c mrcpsp.Curve, format string) error {
	if len(c.Points) == 0 {
		return errors.New("the curve has no point to draw")
	}
	points := make(plotter.XYs, len(c.Points))
	for i, point := range c.Points {
		points[i] = plotter.XY{X: float64(point.Schedule.Makespan), Y: float64(point.Spent)}
	}
	x, name := "Makespan", c.Resource
	if of != nil {
		k := slices.IndexFunc(of.Instance.Resources, func(r mrcpsp.Resource) bool { return r.ID == c.Resource })
		if k < 0 {
			return fmt.Errorf("the project has no resource %q", c.Resource)
		}
		for i, point := range c.Points {
			points[i] = plotter.XY{X: of.Days(0, point.Schedule.Makespan), Y: of.Amount(k, point.Spent)}
		}
		name = of.ResourceName(k)
		if of.Calendar != nil {
			x += " in working days"
		}
	}
	line, marks, err := newSeries(points, 0)
	if err != nil {
		return err
	}
	line.StepStyle = plotter.PostStep // a plan's cost holds until a cheaper plan fits
	title, y, claim := "Time and cost: ", "Spent of ", "the best plans found"
	if c.Renewable {
		title, y = "Time and capacity: ", "Needed of "
	}
	if c.Status == mrcpsp.Optimal {
		claim = "proved optimal"
	}
	p := newPanel(title+claim, x, y+name)
	p.Add(line, marks)
	roundAxis(&p.X, 1)
	roundAxis(&p.Y, 1)
	return render(w, format, [][]*plot.Plot{{p}})
}

func newPanel(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = printable(title), x, printable(y)
	p.Title.Padding, p.X.Label.Padding, p.Y.Label.Padding = padding/2, padding/4, padding/2
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)
	return p
}

func newSeries(points plotter.XYs, i int) (*plotter.Line, *plotter.Scatter, error) {
	line, marks, err := plotter.NewLinePoints(points)
	if err != nil {
		return nil, nil, err
	}
	line.Color, line.Dashes, line.Width = seriesColor(i), plotutil.Dashes(i), vg.Points(1.5)
	marks.Color, marks.Shape, marks.Radius = seriesColor(i), plotutil.Shape(i), vg.Points(3)
	return line, marks, nil
}

// roundAxis widens an axis to round numbers, and marks it in steps of 1, 2 or 5 times a power of
// ten, no less than leastStep. The library's own ticks fall between whole periods, and are few.
func roundAxis(axis *plot.Axis, leastStep float64) {
	const mostSteps = 8
	if axis.Min > axis.Max { // there is no point
		axis.Min, axis.Max = 0, 1
	} else if axis.Min == axis.Max {
		axis.Min, axis.Max = axis.Min-1, axis.Max+1
	}
	rough := max((axis.Max-axis.Min)/mostSteps, leastStep)
	steps := []float64{1, 2, 5, 10}
	unit := math.Pow10(int(math.Floor(math.Log10(rough))))
	at, _ := slices.BinarySearch(steps, rough/unit)
	step := unit * steps[min(at, len(steps)-1)]
	decimals := max(0, int(math.Ceil(-math.Log10(step))))

	first, last := math.Floor(axis.Min/step), math.Ceil(axis.Max/step)
	ticks := make(plot.ConstantTicks, int(last-first)+1)
	for i := range ticks {
		value := (first + float64(i)) * step
		ticks[i] = plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', decimals, 64)}
	}
	axis.Min, axis.Max, axis.Tick.Marker = first*step, last*step, ticks
}

// render draws rows of panels. It writes nothing unless it has the whole picture.
func render(w io.Writer, format string, grid [][]*plot.Plot) error {
	if !slices.Contains([]string{"svg", "png", "pdf"}, format) {
		return fmt.Errorf("%w: a plot is svg, png or pdf, not %q", errors.ErrUnsupported, format)
	}
	tiles := draw.Tiles{
		Rows: len(grid), PadX: 2 * padding, PadY: 2 * padding,
		PadTop: padding, PadBottom: padding, PadLeft: padding, PadRight: padding,
	}
	for _, panels := range grid {
		tiles.Cols = max(tiles.Cols, len(panels))
	}
	width, height := panelWidth*vg.Length(tiles.Cols), panelHeight*vg.Length(tiles.Rows)
	canvas, err := draw.NewFormattedCanvas(width, height, format)
	if err != nil {
		return err
	}
	page := draw.New(canvas)
	page.SetColor(color.White) // the padding would be transparent in SVG
	page.Fill(page.Path())
	for y, panels := range grid {
		for x, p := range panels {
			p.Draw(tiles.At(page, x, y))
		}
	}
	_, err = canvas.WriteTo(w)
	return err
}
