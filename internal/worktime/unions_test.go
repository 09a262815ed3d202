package worktime

import "testing"

func TestAUnionWorksWhenBothDo(t *testing.T) {
	s := setOf(t, map[string]Break{"week": {From: 5, To: 7, Every: 7}, "leave": {From: 8, To: 10}})
	week, leave := s.Named("week"), s.Named("leave")
	var u Unions
	// Periods 4, 7 and 10 are worked.
	if got := u.Of(week, leave).Finish(4, 3); got != 11 {
		t.Errorf("three periods from 4 end at %d, want 11", got)
	}
	if first := u.Of(week, leave); u.Of(week, leave) != first || u.Of(nil, week) != week || u.Of(week, week) != week {
		t.Error("a calendar is made again")
	}
}

func TestJoinable(t *testing.T) {
	s := setOf(t, map[string]Break{
		"week": {To: 2, Every: 7}, "shift": {To: 1, Every: 3}, "odd": {To: 1, Every: 9_999_991},
	})
	if cycle, ok := Joinable([]*Calendar{s.Named("week"), nil, s.Named("shift")}, 2); cycle != 21 || !ok {
		t.Errorf("got %d and %v, want 21 and true", cycle, ok)
	}
	if _, ok := Joinable([]*Calendar{s.Named("week"), s.Named("odd")}, 2); ok {
		t.Error("ten million weeks are said to fit")
	}
}
