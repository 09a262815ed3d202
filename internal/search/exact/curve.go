package exact

// A curve is an arc through a calendar. While its condition holds, to is at least forward(from).
type curve struct {
	from, to view
	when     literal
	also     []literal // more conditions, which hold
	// forward never falls as its argument rises. backward returns the greatest from that leaves to
	// no more than its argument, or a negative number.
	forward, backward func(int) int
}

// always is a literal that holds.
var always = atLeast(zero, 0)

func (s *Search) addCurve(c curve) {
	index := int32(len(s.curves))
	s.curves = append(s.curves, c)
	for _, v := range []view{c.from, c.to.neg(), c.when.view} {
		s.views[v].curves = append(s.views[v].curves, index)
	}
	if !s.followCurve(&c) {
		s.exhausted = true
	}
}

// followCurve returns false on a conflict.
func (s *Search) followCurve(c *curve) bool {
	if s.fails(c.when) {
		return true
	}
	s.Work++
	least, upper := c.forward(s.lower[c.from]), s.upper(c.to)
	if least > upper {
		return s.set(c.when.not(), s.because(c, atLeast(c.from, c.backward(upper)+1), atMost(c.to, upper)))
	}
	if !s.holds(c.when) {
		return true
	}
	if least > s.lower[c.to] {
		s.set(atLeast(c.to, least), s.because(c, atLeast(c.from, c.backward(least-1)+1), c.when))
	}
	if most := c.backward(upper); most < s.upper(c.from) {
		return s.set(atMost(c.from, most), s.because(c, atMost(c.to, c.forward(most+1)-1), c.when))
	}
	return true
}

func (s *Search) because(c *curve, a, b literal) cause {
	first := len(s.stored)
	s.stored = append(append(s.stored, a, b), c.also...)
	return cause{byStored, int32(first), int32(len(s.stored))}
}
