package field

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// IDs finds the id that a reference means. The zero value is empty.
type IDs struct {
	exact map[string]bool
	// loose maps a LooseID to the only id that has it, or to "" if several have. Most files never
	// need it, so ids wait in pending until one does.
	loose   map[string]string
	pending []string
}

var wholeWithPoint = regexp.MustCompile(`^\d+\.0$`)

// LooseID drops what differs when the same id is typed twice: letter case, spaces, the way in
// which accents are stored, a full stop at the end, and the ".0" that some programs add to a number.
func LooseID(id string) string {
	if len(id) > LongestTyped {
		return id
	}
	id = strings.ToLower(norm.NFKC.String(id))
	if strings.ContainsFunc(id, unicode.IsSpace) {
		id = strings.Join(strings.Fields(id), " ")
	}
	if strings.HasSuffix(id, ".0") && wholeWithPoint.MatchString(id) {
		return strings.TrimSuffix(id, ".0")
	}
	return strings.TrimSuffix(id, ".")
}

// Add adds an id.
func (s *IDs) Add(id string) {
	if s.exact == nil {
		s.exact, s.loose = map[string]bool{}, map[string]string{}
	}
	s.exact[id] = true
	s.pending = append(s.pending, id)
}

// Find returns the reference itself if it means no id, for a later check to report.
func (s *IDs) Find(reference string) (id string, found bool) {
	if s.exact[reference] {
		return reference, true
	}
	for _, id := range s.pending {
		key := LooseID(id)
		if _, taken := s.loose[key]; taken {
			id = ""
		}
		s.loose[key] = id
	}
	s.pending = nil
	id = s.loose[LooseID(reference)]
	return cmp.Or(id, reference), id != ""
}

// Intern returns the id that a reference means. If it means none, it becomes one.
func (s *IDs) Intern(reference string) (id string, added bool) {
	id, found := s.Find(reference)
	if !found {
		s.Add(id)
	}
	return id, !found
}
