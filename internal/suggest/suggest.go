// Package suggest helps to word messages. It finds the known word that a misspelt one was probably
// meant to be, and joins long lists.
package suggest

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// longest keeps the quadratic edit distance away from text that is no name.
const longest = 64

// Hint returns ` (did you mean "design"?)` to append to a message, or "" if no known word is near.
func Hint(word string, known []string) string {
	if len(word) > longest {
		return ""
	}
	word = strings.ToLower(word)
	// A word of one or two letters is near to every other such word, so only its case may differ.
	nearest, within := "", min(utf8.RuneCountInString(word)-1, 4)*2/3+1
	for _, candidate := range known {
		if len(candidate) > longest {
			continue
		}
		if d := levenshtein.ComputeDistance(word, strings.ToLower(candidate)); d < within {
			nearest, within = candidate, d
		}
	}
	if nearest == "" {
		return ""
	}
	return fmt.Sprintf(" (did you mean %q?)", nearest)
}
