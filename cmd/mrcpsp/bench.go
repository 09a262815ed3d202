package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/bench"
)

const (
	// paperSchedules is the budget of the paper's tables, and of the literature's.
	paperSchedules = 5000
	// mostSeeds is far more than a study needs, and stops a seed from being typed as a count.
	mostSeeds = 10_000
)

type benchFlags struct {
	configs                      []string
	schedules                    []int
	times                        []time.Duration
	workers, seeds, sample, jobs int
	seed                         uint64
	preset, format               string
	plot, records, verify        string
	objective                    string
	shard, shards                int
	merge                        bool
}

func benchCommand() *cobra.Command {
	f := &benchFlags{preset: string(mrcpsp.Paper), format: "markdown"}
	cmd := &cobra.Command{
		Use:   "bench [flags] FOLDER...",
		Short: "Compare solver configurations on sets of instances",
		Long: `Bench solves the instances in each FOLDER (.mm, .sm, .rcp and .sch files, or
else .json, .xml and .xer) and prints the literature's table, with confidence
intervals. Each configuration is tested against the first. Best known makespans
or costs come from the folder's bounds.csv or PSPLIB solution list, if it has one.

A configuration is a preset (paper, best, literal), ga (the paper's without
annealing), or a name of your own with settings, as in NAME:KEY=VALUE,...
` + settingsHelp + `

With --plot, the defaults are those of the paper's Figures 6 and 7: paper
against ga, at 500 to 5000 schedules.`,
		Example: `  mrcpsp bench j10 j12 j14 j16 j18 j20 j30          # the paper's Table 3
  mrcpsp bench --plot figures.svg j10               # its Figures 6 and 7
  mrcpsp bench --config paper --config hot:mutation-rate=0.05 --seeds 3 j20
  mrcpsp bench --shard 1/2 --records 1.jsonl j30    # and 2/2 elsewhere
  mrcpsp bench --merge j30 1.jsonl 2.jsonl
  mrcpsp bench --verify docs/records.csv mmlibplus`,
		RunE: f.bench,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringArrayVar(&f.configs, "config", nil, "run the configuration `NAME[:KEY=VALUE,...]`; repeat to compare")
	choiceFlag(cmd, &f.preset, "preset", "search of a configuration that names none", presetNames()...)
	objectiveFlag(cmd, &f.objective)
	flags.IntSliceVar(&f.schedules, "schedules", nil,
		"run at each budget in `N,...` (default 5000, or no limit with --time)")
	flags.DurationSliceVar(&f.times, "time", nil, "run at each time limit in `T,...`, such as 100ms,1s")
	flags.Lookup("time").DefValue = "0" // or the help says "(default [])"
	flags.IntVar(&f.workers, "workers", 1, "give each run `N` cores")
	flags.IntVar(&f.seeds, "seeds", 1, "repeat each run with `N` seeds")
	flags.Uint64Var(&f.seed, "seed", 1, "count the seeds from `N`")
	flags.IntVar(&f.sample, "sample", 0, "take `N` evenly spaced instances of each folder (default all)")
	flags.IntVar(&f.jobs, "jobs", 0, "do `N` runs at once (default as many as fill the cores)")
	choiceFlag(cmd, &f.format, "format", "what to print; jsonl is a line for each run", "markdown", "csv", "jsonl")
	fileFlag(cmd, &f.plot, "plot", "also draw the results against the budget in `OUT`: .svg, .png or .pdf",
		plotFormats()...)
	fileFlag(cmd, &f.records, "records", "add each run to `FILE.jsonl` as it ends, and resume from it", "jsonl")
	flags.Func("shard", "run only part `I/N` of the study, counting from 1; needs --records", f.setShard)
	flags.BoolVar(&f.merge, "merge", false, "run nothing, and report from the records files named after the folders")
	fileFlag(cmd, &f.verify, "verify", "run nothing, and check the record schedules in `FILE.csv`", "csv")
	cmd.MarkFlagsMutuallyExclusive("merge", "shard")
	cmd.MarkFlagsMutuallyExclusive("merge", "records")
	return cmd
}

func presetNames() []string {
	return []string{string(mrcpsp.Paper), string(mrcpsp.Best), string(mrcpsp.Literal)}
}

func (f *benchFlags) setShard(value string) error {
	shard, shards, _ := strings.Cut(value, "/")
	var errShard, errShards error
	f.shard, errShard = strconv.Atoi(shard)
	f.shards, errShards = strconv.Atoi(shards)
	if errShard != nil || errShards != nil || f.shard < 1 || f.shard > f.shards {
		return errors.New("want I/N with I from 1 to N, such as 2/8")
	}
	return nil
}

func (f *benchFlags) bench(cmd *cobra.Command, args []string) error {
	if f.verify != "" {
		return verifyClaims(cmd, f.verify, args)
	}
	folders, files, err := f.operands(args)
	if err != nil {
		return err
	}
	study, err := f.study()
	if err != nil {
		return err
	}
	if f.plot != "" {
		if err := checkOutput(f.plot, plotFormats()...); err != nil {
			return err
		}
	}
	study.Cases, err = readFolders(folders, f.sample)
	if err != nil {
		return err
	}
	if err := setGoal(study.Cases, f.objective); err != nil {
		return err
	}
	var records []bench.Record
	if f.merge {
		records, err = study.Merge(cmd.Context(), files...)
	} else {
		records, err = runStudy(cmd, study)
	}
	switch {
	case err != nil:
		return err
	case f.shards > 1: // a part's table could be taken for the whole's
		say(cmd, "shard %d/%d is done, with %s in %s; report on all shards with --merge",
			f.shard, f.shards, count(len(records), "run", "runs"), f.records)
		return nil
	}
	return f.report(cmd, records)
}

// operands tells the folders from the records files that --merge takes.
func (f *benchFlags) operands(args []string) (folders, files []string, err error) {
	for _, arg := range args {
		if f.merge && extension(arg) == "jsonl" {
			files = append(files, arg)
		} else {
			folders = append(folders, arg)
		}
	}
	switch {
	case f.merge && (len(folders) == 0 || len(files) == 0):
		err = usagef("--merge takes the study's flags and folders, and then its .jsonl files")
	case len(folders) == 0 || slices.Contains(folders, ""):
		err = usagef("FOLDER is missing: bench takes FOLDER...")
	}
	return folders, files, err
}

// study returns all of the study but its cases.
func (f *benchFlags) study() (bench.Study, error) {
	s := bench.Study{Jobs: f.jobs, Shard: f.shard, Shards: f.shards, RecordsFile: f.records, Budgets: f.budgets()}
	switch {
	case f.seeds < 1 || f.seeds > mostSeeds:
		return s, usagef("--seeds is a count from 1 to %d; --seed chooses the first", mostSeeds)
	case f.sample < 0 || f.workers < 1:
		return s, usagef("--sample must not be negative, and --workers must be at least 1")
	case slices.ContainsFunc(f.schedules, func(n int) bool { return n < 1 }),
		slices.ContainsFunc(f.times, func(t time.Duration) bool { return t <= 0 }):
		return s, usagef("--schedules and --time must be above 0")
	case len(f.schedules) > 1 && len(f.times) > 1:
		return s, usagef("give a list to --schedules or to --time, not to both")
	case f.shards > 0 && f.records == "":
		return s, usagef("--shard needs --records, with a file for each shard")
	case f.records != "" && extension(f.records) != "jsonl":
		return s, usagef("the extension of --records must be jsonl")
	}
	for i := range f.seeds {
		s.Seeds = append(s.Seeds, f.seed+uint64(i))
	}
	specs := f.configs
	if len(specs) == 0 {
		specs = []string{f.preset}
		if f.plot != "" && f.preset != string(mrcpsp.Best) {
			specs = append(specs, "ga")
		}
	}
	for _, spec := range specs {
		config, err := f.config(spec)
		if err != nil {
			return s, usagef("--config %s: %w", spec, err)
		}
		s.Configs = append(s.Configs, config)
	}
	return s, nil
}

func (f *benchFlags) budgets() []bench.Budget {
	schedules, times := f.schedules, f.times
	if len(times) == 0 {
		times = []time.Duration{0}
	}
	switch {
	case len(schedules) > 0:
	case len(f.times) > 0:
		schedules = []int{0}
	case f.plot != "":
		schedules = []int{500, 1000, 2000, 3000, 4000, paperSchedules}
	default:
		schedules = []int{paperSchedules}
	}
	var budgets []bench.Budget
	for _, n := range schedules {
		for _, t := range times {
			budgets = append(budgets, bench.Budget{Schedules: n, Time: t})
		}
	}
	return budgets
}

func readFolders(folders []string, sample int) ([]bench.Case, error) {
	var all []bench.Case
	named := map[string]string{}
	for _, folder := range folders {
		cases, err := bench.ReadFolder(folder)
		if err != nil {
			return nil, err
		}
		if other, taken := named[cases[0].Set]; taken {
			return nil, usagef("%s and %s would both be the set %q", other, folder, cases[0].Set)
		}
		named[cases[0].Set] = folder
		all = append(all, bench.Sample(cases, sample)...)
	}
	return all, nil
}

// setGoal gives the cases the objective that --objective names, if any. A best known value is for
// the objective that the file has.
func setGoal(cases []bench.Case, objective string) error {
	goal, err := parseGoal(objective)
	if goal == nil || err != nil {
		return err
	}
	for i, c := range cases {
		if c.Instance.Goal != *goal {
			c.Instance.Goal, cases[i].BestKnown = *goal, 0
		}
	}
	return nil
}

func runStudy(cmd *cobra.Command, study bench.Study) ([]bench.Record, error) {
	ctx, stop := interruptible(cmd.Context())
	defer stop()
	bar := startProgress(cmd.ErrOrStderr())
	defer bar.stop()
	bar.update(0, "starting")
	study.Progress = func(done, total int) {
		bar.update(float64(done)/float64(max(1, total)), fmt.Sprintf("%d of %d runs", done, total))
	}
	records, err := study.Run(ctx)
	switch {
	case !errors.Is(err, context.Canceled):
		return records, err
	case study.RecordsFile == "":
		return nil, errors.New("interrupted; with --records FILE.jsonl, a study can resume")
	}
	return nil, fmt.Errorf("interrupted; the same command resumes from %s", study.RecordsFile)
}

// report draws first, since a reader such as head may end the program by closing its pipe.
func (f *benchFlags) report(cmd *cobra.Command, records []bench.Record) error {
	report := bench.NewReport(records)
	var plotErr error
	if f.plot != "" {
		plotErr = writeFile(cmd, f.plot, func(w io.Writer) error { return report.Plot(w, extension(f.plot)) })
	}
	switch f.format {
	case "csv":
		return cmp.Or(report.WriteCSV(cmd.OutOrStdout()), plotErr)
	case "jsonl":
		return cmp.Or(bench.WriteRecords(cmd.OutOrStdout(), records), plotErr)
	}
	return cmp.Or(report.WriteMarkdown(cmd.OutOrStdout()), plotErr)
}
