package sheetfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

// assignment is an item in a list of names: an amount of a resource, or a need.
type assignment struct {
	resource *resource
	need     *plan.Need
	// amount is the need's count, if it is one. Above it, upTo ends a range of crew sizes.
	amount, upTo float64
}

var (
	// nameDivider matches what parts names, or else an amount in brackets, inside which nothing does.
	nameDivider = regexp.MustCompile(`\[[^\]]*\]|\([^)]*\)|[,;\n，；、]|\s(?:[/&+]|and)\s`)
	// nameAndAmount captures the two parts of Ben[50%], Ben (50%), Ben (2-4) or Ben: 2.
	nameAndAmount = regexp.MustCompile(
		`^(.+?)\s*(?:\[\s*([^\]]*\d[^\]]*?)\s*\]|\(\s*([\d.,]+\s*%?|\d+` + upToMark + `\d+)\s*\)|:\s*([\d.]+%?))$`,
	)
	// crewRange captures the two ends of 2-4, 2 to 4 or 200%-400%.
	crewRange = regexp.MustCompile(`^([\d.,]+?\s*%?)` + upToMark + `([\d.,]+\s*%?)$`)
	nobody    = []string{"tbd", "tba", "tbc", "unassigned", "nobody"}
)

const upToMark = `\s*(?:[-–—]|\.\.|to)\s*`

// splitNames keeps the comma in "Lee, Ana; Roy, Ben".
func splitNames(s string) (names []string) {
	start, hasSemicolons := 0, strings.Contains(s, ";")
	for _, at := range nameDivider.FindAllStringIndex(s, -1) {
		if first := s[at[0]]; first != '[' && first != '(' && (first != ',' || !hasSemicolons) {
			names, start = append(names, strings.TrimSpace(s[start:at[0]])), at[1]
		}
	}
	return append(names, strings.TrimSpace(s[start:]))
}

func isNobody(name string) bool {
	return isBlank(name) || slices.Contains(nobody, strings.ToLower(name))
}

// splitAmount parts a name from the amount after it, which may be empty.
func splitAmount(item string) (name, amount string) {
	if m := nameAndAmount.FindStringSubmatch(item); m != nil {
		return m[1], m[2] + m[3] + m[4]
	}
	return item, ""
}

// readNames reads a cell such as "Ana, Ben[50%], Cy or Dee, welder[2]".
func (t *table) readNames(c cell) (all []assignment) {
	text := strings.Trim(t.text(c), `'"`)
	for _, item := range splitNames(spellOutChoices(text)) {
		if isNobody(item) || t.Failed() {
			continue
		}
		a, isNeed := t.readNeed(c, item)
		switch last := len(all) - 1; {
		case !isNeed:
			a = t.readName(c, item)
		case last >= 0 && all[last].need == nil && a.need.Of != nil && item[0] != '(' && !strings.Contains(text, ";"):
			t.Warn(c.Field, "%.60q is read as %s and also one of %s: put brackets around the choice if so, "+
				`or "or" between all the names if one of them will do`, text, all[last].resource.ID, item)
		}
		all = append(all, a)
	}
	return all
}

// readName reads one resource. An amount with a unit or a currency is of a material or a cost, which has no limit.
func (t *table) readName(c cell, item string) assignment {
	name, text := splitAmount(item)
	r := t.named(c.with(name))
	if text == "" {
		return assignment{resource: r, amount: 1}
	}
	if from, to, isRange := t.readRange(c, text); isRange {
		return assignment{resource: r, amount: from, upTo: to}
	}
	amount, unit := t.amount(c.with(text))
	if (unit != "" || strings.ContainsAny(text, "$€£¥₹")) && r.Capacity == nil && r.Budget == nil && !r.Unlimited {
		r.Unlimited, r.isMaterial = true, true
		t.Warn(c.Field, "%.40q is read as a material or a cost, which has no limit", item)
	}
	return assignment{resource: r, amount: amount}
}

func (t *table) readRange(c cell, text string) (from, to float64, isRange bool) {
	m := crewRange.FindStringSubmatch(text)
	if m == nil {
		return 0, 0, false
	}
	if strings.HasSuffix(m[2], "%") && !strings.HasSuffix(m[1], "%") {
		m[1] += "%"
	}
	from, to = t.Amount(t.number(c.with(m[1]))), t.Amount(t.number(c.with(m[2])))
	if from < 1 || to < from || !isWhole(from) || !isWhole(to) {
		t.Reject(c.Field, "%.40q is no range of crew sizes: write whole numbers from 1, the smaller first", text)
	}
	return from, to, true
}

func isWhole(x float64) bool { return x == float64(int64(x)) }
