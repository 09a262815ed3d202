package exact

// order is a heap of variables, with those that took part in recent conflicts on top.
type order struct {
	heap  []int32
	place []int32 // by variable: its index in the heap, or -1
	score []float64
	step  float64
}

// fading is how much of its weight a conflict keeps when the next one comes.
const fading = 0.95

func newOrder(variables int) order {
	o := order{place: make([]int32, variables), score: make([]float64, variables), step: 1}
	for v := range o.place {
		o.heap, o.place[v] = append(o.heap, int32(v)), int32(v)
	}
	return o
}

func (o *order) insert(v int32) {
	if o.place[v] < 0 {
		o.heap = append(o.heap, v)
		o.raise(v, int32(len(o.heap)-1))
	}
}

func (o *order) bump(v int32) { o.nudge(v, 1) }

// nudge gives a variable a share of a conflict's weight.
func (o *order) nudge(v int32, share float64) {
	o.score[v] += share * o.step
	if o.place[v] >= 0 {
		o.raise(v, o.place[v])
	}
}

func (o *order) decay() {
	const huge = 1e100
	o.step /= fading
	if o.step > huge {
		for v := range o.score {
			o.score[v] /= huge
		}
		o.step /= huge
	}
}

func (o *order) raise(v, at int32) {
	for at > 0 && o.score[o.heap[(at-1)/2]] < o.score[v] {
		o.put(o.heap[(at-1)/2], at)
		at = (at - 1) / 2
	}
	o.put(v, at)
}

func (o *order) put(v, at int32) { o.heap[at], o.place[v] = v, at }

// pop removes the top.
func (o *order) pop() {
	size := int32(len(o.heap) - 1)
	top, v := o.heap[0], o.heap[size]
	at := int32(0)
	for child := int32(1); child < size; child = 2*at + 1 {
		if child+1 < size && o.score[o.heap[child+1]] > o.score[o.heap[child]] {
			child++
		}
		if o.score[o.heap[child]] <= o.score[v] {
			break
		}
		o.put(o.heap[child], at)
		at = child
	}
	o.put(v, at)
	o.heap, o.place[top] = o.heap[:size], -1
}
