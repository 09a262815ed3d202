package model_test

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
)

// fills reports whether some of the candidates, a bit for each, can fill the places from one on.
func fills(s *model.Staffing, candidates uint, place int) bool {
	if place == s.Places() {
		return true
	}
	for i, c := range s.Candidates {
		if candidates>>i&1 != 0 && c.Needs>>s.NeedAt(place)&1 != 0 && fills(s, candidates&^(1<<i), place+1) {
			return true
		}
	}
	return false
}

func TestMatchingAgainstTryingAll(t *testing.T) {
	all, outcomes := func(c model.Candidate) uint64 { return c.Needs }, map[bool]int{}
	for seed := range 1000 {
		rng, s := modeltest.Rand(seed), new(model.Staffing)
		for range 1 + rng.IntN(4) {
			s.Needs = append(s.Needs, model.Need{Count: 1 + rng.IntN(2)})
		}
		for k := range 1 + rng.IntN(8) {
			s.Candidates = append(s.Candidates, model.Candidate{Resource: k, Needs: rng.Uint64N(1 << len(s.Needs))})
		}
		// The least number that will do has the earliest candidates.
		want := uint(0)
		for want < 1<<len(s.Candidates) && !fills(s, want, 0) {
			want++
		}
		staff, got := s.First(all), uint(0)
		for place, k := range staff {
			if got |= 1 << k; !s.Allows(s.NeedAt(place), k) {
				t.Fatalf("seed %d: %d is no candidate for place %d", seed, k, place)
			}
		}
		if outcomes[staff != nil]++; staff != nil {
			if got != want || len(staff) != s.Places() || bits.OnesCount(got) != len(staff) {
				t.Fatalf("seed %d: took %v of %+v, want the set %b", seed, staff, s, want)
			}
			continue
		}
		short, places := s.Shortage(all), 0
		for i, need := range s.Needs {
			places += need.Count * int(short>>i&1)
		}
		able := slices.DeleteFunc(slices.Clone(s.Candidates), func(c model.Candidate) bool { return c.Needs&short == 0 })
		if want < 1<<len(s.Candidates) || len(able) >= places {
			t.Fatalf("seed %d: no staff for %+v, and the needs %b are said to be short", seed, s, short)
		}
	}
	if min(outcomes[true], outcomes[false]) < 100 {
		t.Errorf("the outcomes are too one-sided: %v", outcomes)
	}
}
