package mrcpsp

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Need asks for resources without saying which: any two welders, or either Ana or Ben. The solver chooses
// while it builds the schedule, and Assignment.Staff has its choice.
//
// A chosen resource acts as if the mode demanded it, for the whole of the activity: its capacity, budget,
// worktime, price and rate all apply. None fills two places in one mode.
type Need struct {
	// Skill makes a candidate of each resource that has it among its Skills, and Of lists the candidates by
	// ID. Exactly one of the two must be set.
	Skill string
	Of    []string
	// Count is how many different resources it takes, and Units how much of each. For both, 0 stands for 1.
	Count, Units int
	// Same, if set, is a label of the caller's. All needs with that label get the same resources, and so must
	// have the same Count. A need binds the others only if its mode is chosen.
	Same string
}

func (n *Need) count() int { return cmp.Or(n.Count, 1) }
func (n *Need) units() int { return cmp.Or(n.Units, 1) }

// name words the candidates for a message.
func (n *Need) name() string {
	const shown = 6
	if len(n.Of) > shown {
		return strings.Join(n.Of[:shown], " or ") + " or others"
	}
	return cmp.Or(n.Skill, strings.Join(n.Of, " or "))
}

// Staff says who fills the needs of a mode: it holds a list of resource IDs for each need, in their order.
// Make one with NewStaff. It is text, such as [["ana","ben"],["cy"]], so that an Assignment can be
// compared and printed. The empty Staff is that of a mode without needs.
type Staff string

// NewStaff returns the staff that has the given resources for each need.
func NewStaff(lists ...[]string) Staff {
	if len(lists) == 0 {
		return ""
	}
	text := []byte{'['}
	for i, ids := range lists {
		if i > 0 {
			text = append(text, ',')
		}
		text = append(text, '[')
		for k, id := range ids {
			if k > 0 {
				text = append(text, ',')
			}
			text = strconv.AppendQuote(text, id)
		}
		text = append(text, ']')
	}
	return Staff(append(text, ']'))
}

// Lists returns the resources of each need. It is nil for text that NewStaff did not make.
func (s Staff) Lists() (lists [][]string) {
	for rest := strings.TrimPrefix(string(s), "["); rest != ""; {
		quoted, err := strconv.QuotedPrefix(rest)
		switch last := len(lists) - 1; {
		case rest[0] == '[':
			lists = append(lists, []string{})
		case err == nil && last >= 0:
			id, _ := strconv.Unquote(quoted) // it has just been found valid
			lists[last] = append(lists[last], id)
		case rest[0] != ']' && rest[0] != ',' && rest[0] != ' ':
			return nil
		}
		rest = rest[max(1, len(quoted)):]
	}
	return lists
}

// IDs returns the resources of all needs, one after another.
func (s Staff) IDs() []string { return slices.Concat(s.Lists()...) }

// MarshalJSON writes the Lists.
func (s Staff) MarshalJSON() ([]byte, error) { return json.Marshal(s.Lists()) }

// UnmarshalJSON reads what MarshalJSON writes.
func (s *Staff) UnmarshalJSON(data []byte) error {
	var lists [][]string
	err := json.Unmarshal(data, &lists)
	*s = NewStaff(lists...)
	return err
}

// With returns the mode as it runs with a staff: it demands those resources too, and has no needs left.
func (m Mode) With(staff Staff) Mode {
	if len(m.Needs) == 0 {
		return m
	}
	demands := make(map[string]int, len(m.Demands)+len(m.Needs))
	maps.Copy(demands, m.Demands)
	for i, ids := range staff.Lists() {
		for _, id := range ids {
			if i < len(m.Needs) {
				demands[id] += m.Needs[i].units()
			}
		}
	}
	m.Demands, m.Needs = demands, nil
	return m
}

// modeOf returns the mode of an assignment, with its staff.
func (a *Activity) modeOf(got Assignment) *Mode {
	mode := &a.Modes[got.Mode]
	if len(mode.Needs) > 0 {
		return new(mode.With(got.Staff))
	}
	return mode
}

// sameSet reports whether two lists without repeats hold the same resources.
func sameSet(a, b []string) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(id string) bool { return !slices.Contains(b, id) })
}

// equivalent reports whether two staffs differ at most in the order within each need.
func (s Staff) equivalent(other Staff) bool {
	return s == other || slices.EqualFunc(s.Lists(), other.Lists(), sameSet)
}
