package model

// Fold adds a whole number to a hash, as FNV-1a adds a byte.
func Fold(hash uint64, n int) uint64 { return (hash ^ uint64(n)) * 1099511628211 }

// Digest returns a number that tells projects apart by their links and durations. It is the same
// on every platform.
func (m *Model) Digest() uint64 {
	var digest uint64
	for j := range m.Activities {
		for _, pred := range m.Activities[j].Preds {
			digest = Fold(digest, pred+1)
		}
		for _, mode := range m.Activities[j].Modes {
			digest = Fold(digest, mode.Duration+1)
		}
	}
	return digest
}
