package plan

import "github.com/mrcpsp/mrcpsp"

// Plain reports whether the link says no more than the ID of its predecessor.
func (l Link) Plain() bool {
	return l.Type == mrcpsp.FinishToStart && l.Lag.Value == 0 && l.MaxLag == nil && l.Worktime == ""
}

// FromStart reports whether a link runs from its predecessor's start, and not its finish.
func FromStart(t mrcpsp.LinkType) bool { return t == mrcpsp.StartToStart || t == mrcpsp.StartToFinish }

// ToFinish reports whether a link holds back its successor's finish, and not its start.
func ToFinish(t mrcpsp.LinkType) bool { return t == mrcpsp.FinishToFinish || t == mrcpsp.StartToFinish }

// LinkType returns the type of a link with those two ends.
func LinkType(fromStart, toFinish bool) mrcpsp.LinkType {
	switch {
	case fromStart && toFinish:
		return mrcpsp.StartToFinish
	case fromStart:
		return mrcpsp.StartToStart
	case toFinish:
		return mrcpsp.FinishToFinish
	}
	return mrcpsp.FinishToStart
}
