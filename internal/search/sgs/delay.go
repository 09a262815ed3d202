package sgs

// Delay keeps activity j from starting before the given time, until the next Begin. The time must
// leave room within the model's horizon for all the work.
func (d *Decoder) Delay(j, until int) {
	if until <= d.releases[j] {
		return
	}
	if d.releases[j] == d.m.Activities[j].Release {
		d.delayed = append(d.delayed, j)
	}
	d.releases[j] = until
}

// Follow delays every activity until its start in a valid schedule with the given makespan.
func (d *Decoder) Follow(starts []int, makespan int) {
	if makespan > d.m.Horizon {
		d.outgrowHorizon()
	}
	for j, start := range starts {
		d.Delay(j, start)
	}
}

// Prepare readies activity j, which comes next, for a mode that may not be the one that it had so
// far, and delays it until any time.
func (d *Decoder) Prepare(j, mode, until int) {
	if until > d.Makespan() {
		d.outgrowHorizon()
	}
	d.Delay(j, until)
	// Those in place have delayed j for the mode that it had then.
	links := d.m.Activities[j].BackIn
	for k := range links {
		if i := links[k].Other; d.back.position[i] < d.Placed() {
			d.Delay(j, links[k].Allows(d.Starts[i], d.Finishes[i], d.m.Mode(j, mode)))
		}
	}
}

// outgrowHorizon moves for good to the one profile that has no last period.
func (d *Decoder) outgrowHorizon() {
	if _, endless := d.profile.(*steps); endless {
		return
	}
	d.profile, d.periods, d.bytes, d.fused = newSteps(d.m, new(newPacking(d.m))), nil, nil, nil
	for _, p := range d.pins {
		if job, start := d.placedJob(&p), d.m.Activities[p.activity].Pin; p.holds {
			d.profile.take(start, job.calendar.Finish(start, job.duration), job)
		}
	}
	for _, p := range d.placed[1:] {
		if p.holds {
			d.profile.take(d.Starts[p.activity], d.Finishes[p.activity], d.placedJob(&p))
		}
	}
}
