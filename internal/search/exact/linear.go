package exact

import "github.com/mrcpsp/mrcpsp/internal/search/model"

// A linear constraint says that some products add up to at most a limit. The cost is one.
type linear struct {
	index  int32
	terms  []product
	limit  view
	bounds []int // scratch
}

// A product is a view times a positive weight. Those of one constraint are all small, or none is negative.
type product struct {
	view   view
	weight int64
}

func (s *Search) addLinear(terms []product, limit view) {
	c, wakers := &linear{index: int32(len(s.linears)), terms: terms, limit: limit}, []view{limit.neg()}
	for _, t := range terms {
		wakers = append(wakers, t.view)
	}
	s.linears = append(s.linears, c)
	s.addPropagator(c, wakers)
}

func (c *linear) propagate(s *Search) bool {
	s.Work += int64(len(c.terms) / 4)
	most, total := int64(s.upper(c.limit)), int64(0)
	for _, t := range c.terms {
		total = min(model.MaxValue+1, total+t.weight*int64(s.lower[t.view]))
	}
	total = min(most+1, total)
	if !s.set(atLeast(c.limit, int(total)), cause{byLinear, c.index, -1}) {
		return false
	}
	for i, t := range c.terms {
		if least := s.lower[t.view]; int64(s.upper(t.view)-least)*t.weight > most-total {
			s.set(atMost(t.view, least+int((most-total)/t.weight)), cause{byLinear, c.index, int32(i)})
		}
	}
	return true
}

// explain names the lower bounds that capped a term as l says or, if that is -1, raised the limit
// to l. It weakens them as far as the excess allows.
func (c *linear) explain(s *Search, into []literal, l literal, capped, at int32) []literal {
	s.Work += int64(len(c.terms) / 2)
	excess := -int64(l.min)
	if capped >= 0 {
		limit := -s.lowerBefore(c.limit.neg(), at)
		into = append(into, atMost(c.limit, limit))
		excess = c.terms[capped].weight*int64(1-l.min) - int64(limit) - 1
	}
	c.bounds = c.bounds[:0]
	for i, t := range c.terms {
		c.bounds = append(c.bounds, s.lowerBefore(t.view, at))
		if int32(i) != capped {
			excess += t.weight * int64(c.bounds[i])
		}
	}
	for i, t := range c.terms {
		gained := c.bounds[i] - s.rootLower(t.view)
		if int32(i) == capped || gained <= 0 {
			continue
		}
		spared := min(int64(gained), excess/t.weight)
		excess -= spared * t.weight
		if spared < int64(gained) {
			into = append(into, atLeast(t.view, c.bounds[i]-int(spared)))
		}
	}
	return into
}
