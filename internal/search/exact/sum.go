package exact

// A sum says that the weights of the chosen modes add up to at most base + scale × limit.
// Budgets, the work on a resource and the prices of the modes are all sums.
type sum struct {
	index   int32
	terms   []term
	options []option
	base    int64
	scale   int64
	limit   view
	gains   []gain // scratch
}

// A term is one activity's options, options[first:end], lightest first.
type term struct{ first, end int32 }

type option struct {
	chosen view
	term   int32
	weight int64 // above the term's lightest
}

// A gain is the weight that a term had taken on by losing its options up to alive.
type gain struct {
	term
	alive  int32
	weight int64
}

func (c *sum) room(limit int) int64 { return c.base + c.scale*int64(limit) }

// lightest returns the first option of t that is still open, or its last.
func (c *sum) lightest(s *Search, t term) int32 {
	i := t.first
	for i < t.end-1 && s.upper(c.options[i].chosen) == 0 {
		i++
	}
	return i
}

func (c *sum) propagate(s *Search) bool {
	s.Work += int64(len(c.terms) / 4)
	var total, widest int64
	for _, t := range c.terms {
		weight := c.options[c.lightest(s, t)].weight
		total += weight
		widest = max(widest, c.options[t.end-1].weight-weight)
	}
	if total > c.room(s.lower[c.limit]) {
		least := s.upper(c.limit) + 1
		if c.scale > 0 {
			least = int(min(int64(least), (total-c.base+c.scale-1)/c.scale))
		}
		if !s.set(atLeast(c.limit, least), cause{bySum, c.index, -1}) {
			return false
		}
	}
	spare := c.room(s.upper(c.limit)) - total
	if widest <= spare {
		return true
	}
	for _, t := range c.terms {
		most := c.options[c.lightest(s, t)].weight + spare
		for i := t.end - 1; c.options[i].weight > most; i-- {
			if !s.set(atMost(c.options[i].chosen, 0), cause{bySum, c.index, i}) {
				return false
			}
		}
	}
	return true
}

// explain names the light options whose loss left no room for the option ruled out, or, if that
// is -1, raised the limit to l. It leaves out as many as the excess allows.
func (c *sum) explain(s *Search, into []literal, l literal, ruledOut, at int32) []literal {
	limit, own := l.min-1, int32(-1)
	var total int64
	if ruledOut >= 0 {
		limit, own, total = -s.lowerBefore(c.limit.neg(), at), c.options[ruledOut].term, c.options[ruledOut].weight
		into = append(into, atMost(c.limit, limit))
	}
	s.Work += int64(len(c.terms) / 2)
	c.gains = c.gains[:0]
	for index, t := range c.terms {
		i := t.first
		// An option has one event at most that closes it.
		for ; i < t.end-1; i++ {
			if v := c.options[i].chosen; s.upper(v) > 0 || s.latest[v.neg()] >= at {
				break
			}
		}
		if weight := c.options[i].weight; weight > 0 && int32(index) != own {
			total += weight
			c.gains = append(c.gains, gain{t, i, weight})
		}
	}
	excess := total - c.room(limit) - 1
	for _, g := range c.gains {
		for g.alive > g.first {
			below := c.options[g.alive-1]
			step := c.options[g.alive].weight - below.weight
			if step > excess || step > 0 && s.source(atMost(below.chosen, 0)) < 0 {
				break
			}
			excess -= step
			g.alive--
		}
		for _, o := range c.options[g.first:g.alive] {
			into = append(into, atMost(o.chosen, 0))
		}
	}
	return into
}
