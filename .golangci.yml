version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, lll, misspell, revive, unconvert, unparam, usetesting]
  settings:
    lll:
      line-length: 120
    misspell:
      ignore-rules: [labelled]
    errcheck:
      # A strings.Builder, bufio.Writer or tabwriter reports its error once, at the end.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
