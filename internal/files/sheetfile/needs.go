package sheetfile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/suggest"
)

// orMark is the word in English, German, French, Portuguese and Spanish, or a bar.
const orMark = `\s+(?:(?i:or|oder|and/or)|ou|o)\s+|\s*\|\s*`

var (
	choiceDivider = regexp.MustCompile(orMark)
	// listedChoice matches a list that is a choice as a whole, and captures the count and the names.
	listedChoice = regexp.MustCompile(`(?i)^(?:(?:any )?(one|two|three|four|\d+)|any|either) of:?\s+([^;]+)$`)
	// lastChoice matches the end of "Ana, Ben, or Cy".
	lastChoice = regexp.MustCompile(`(?i),\s*or\s+`)
	listMark   = regexp.MustCompile(`(?i)\s*,\s*(?:(?:or|and)\s+)?|\s+and\s+`)
	// label captures the two parts of "Ana or Ben as author".
	label = regexp.MustCompile(`^(.+?)\s+as\s+([^\[\]()]+)$`)
	// counted captures the count and the skill of "2 welders" or "2 x welder", or those of "welder x2" in turn.
	counted = regexp.MustCompile(`^(?:(\d+(?:` + upToMark + `\d+)?)\s*(?:[x×]\s*|\s)(.+)|(.+?)\s*[x×]\s*(\d+))$`)
	// countAndUnits captures the two parts of "2 x 50%".
	countAndUnits = regexp.MustCompile(`^(\d+)\s*[x×*]\s*(.+)$`)
	countWords    = map[string]string{"": "1", "one": "1", "two": "2", "three": "3", "four": "4"}
)

// spellOutChoices rewrites "two of Ana, Ben, Cy" and "Ana, Ben, or Cy", so that their commas part no assignments.
func spellOutChoices(s string) string {
	parts := strings.Split(s, ";")
	for i, part := range parts {
		if m := listedChoice.FindStringSubmatch(strings.TrimSpace(part)); m != nil {
			count := cmp.Or(countWords[strings.ToLower(m[1])], m[1])
			parts[i] = fmt.Sprintf("(%s)[%s]", listMark.ReplaceAllString(m[2], " or "), count)
		} else if lastChoice.MatchString(part) {
			parts[i] = listMark.ReplaceAllString(part, " or ")
		}
	}
	return strings.Join(parts, ";")
}

// readSkills reads a cell that lists those of a resource, and makes that one person unless it has a limit.
func (t *table) readSkills(r *resource, c cell) {
	r.isNamed, r.isListed = true, true
	for _, name := range splitNames(strings.ReplaceAll(t.text(c), "/", ",")) {
		if isBlank(name) {
			continue
		}
		skill, added := t.resources.skills.Intern(name)
		if added {
			t.resources.allSkills = append(t.resources.allSkills, skill)
		}
		if !slices.Contains(r.Skills, skill) {
			r.Skills = append(r.Skills, skill)
		}
	}
}

// skill returns the skill that a name means, even in the plural. The name of a resource means none.
func (t *table) skill(name string) (skill string, found bool) {
	if _, isResource := t.resources.ids.Find(name); isResource || t.resources.allSkills == nil {
		return "", false
	}
	if rest, cut := strings.CutPrefix(strings.ToLower(name), "any "); cut {
		name = rest
	}
	for _, spelling := range []string{name, strings.TrimSuffix(name, "s")} {
		if skill, found = t.resources.skills.Find(spelling); found {
			return skill, true
		}
	}
	return "", false
}

// readNeed reads an item of a list of names, if it is a skill or a choice.
func (t *table) readNeed(c cell, item string) (a assignment, isNeed bool) {
	name, text := splitAmount(item)
	if _, isResource := t.resources.ids.Find(name); isResource {
		return a, false
	}
	need := new(plan.Need)
	if m := label.FindStringSubmatch(item); m != nil {
		name, text = splitAmount(m[1])
		need.Same, _ = t.resources.labels.Intern(m[2])
	}
	if m := counted.FindStringSubmatch(name); m != nil && text == "" {
		if _, isSkill := t.skill(m[2] + m[3]); isSkill {
			name, text = m[2]+m[3], m[1]+m[4]
		}
	}
	inner, opens := strings.CutPrefix(name, "(")
	inner, closes := strings.CutSuffix(inner, ")")
	bracketed := opens && closes && !strings.ContainsAny(inner, "()")
	switch need.Skill, isNeed = t.skill(name); {
	case isNeed:
	case bracketed && (text != "" || choiceDivider.MatchString(inner)):
		t.readChoice(c, need, inner, "")
	case choiceDivider.MatchString(name):
		text = t.readChoice(c, need, name, text)
	default:
		return a, false
	}
	return t.sizeNeed(c, need, text), true
}

// readChoice gives a need the candidates of "Ana or Ben", which an amount may follow. Where each has an
// amount of its own, that is the units. It returns what is left to say of the need's size.
func (t *table) readChoice(c cell, need *plan.Need, choice, last string) string {
	if len(choice) > len("either ") && strings.EqualFold(choice[:len("either ")], "either ") {
		choice = choice[len("either "):]
	}
	var amounts []string
	for _, item := range choiceDivider.Split(choice, -1) {
		name, amount := splitAmount(strings.TrimSpace(item))
		amounts = append(amounts, amount)
		if strings.HasPrefix(name, "(") || len(splitNames(name)) > 1 && !strings.Contains(c.Text, ";") {
			t.Reject(c.Field, "%.60q is a choice between teams: give the task a row for each team", choice)
		}
		var ids []string
		if skill, isSkill := t.skill(name); isSkill {
			ids = t.resources.with(skill)
		} else if !isNobody(name) {
			ids = []string{t.named(c.with(name)).ID}
		}
		need.Of = append(need.Of, slices.DeleteFunc(ids, func(id string) bool { return slices.Contains(need.Of, id) })...)
	}
	amounts[len(amounts)-1] = cmp.Or(last, amounts[len(amounts)-1])
	if !slices.ContainsFunc(amounts[:len(amounts)-1], func(amount string) bool { return amount != "" }) {
		return amounts[len(amounts)-1]
	}
	for i, amount := range amounts {
		if units := t.Amount(t.number(c.with(cmp.Or(amount, "1")))); i == 0 {
			need.Units = units
		} else if units != need.Units {
			t.Reject(c.Field, "the amounts in %.60q differ: give them one amount, or the task a row for each", choice)
		}
	}
	return ""
}

func (list *resourceList) with(skill string) (ids []string) {
	for _, r := range list.all {
		if slices.Contains(r.Skills, skill) {
			ids = append(ids, r.ID)
		}
	}
	return ids
}

// sizeNeed reads the amount after a need: a count, a range of counts, a part of one, or a count of parts.
func (t *table) sizeNeed(c cell, need *plan.Need, text string) assignment {
	a := assignment{need: need, amount: 1}
	var isRange bool
	if m := countAndUnits.FindStringSubmatch(text); m != nil {
		a.amount, need.Units = t.Amount(c.with(m[1]).Field), t.Amount(t.number(c.with(m[2])))
	} else if a.amount, a.upTo, isRange = t.readRange(c, text); !isRange {
		if a.amount = t.Amount(t.number(c.with(cmp.Or(text, "1")))); a.amount < 1 && a.amount > 0 {
			a.amount, need.Units = 1, a.amount
		}
	}
	if a.amount < 1 || !isWhole(a.amount) || max(a.amount, a.upTo) > mrcpsp.MaxResources {
		t.Reject(c.Field, "%.40q says neither how many are needed, as 2 does, nor how much of one, as 50%% does: "+
			"for both, write 2 x 50%%", text)
	}
	for _, id := range need.Of {
		if r := t.resources.byID[id]; r != nil {
			r.most = max(r.most, need.Units)
		}
	}
	return a
}

// warnOfStrangers doubts a name that is no skill, in a sheet that lists its people with their skills.
func (t *table) warnOfStrangers(k *task, c cell, assigned []assignment) {
	for _, a := range assigned {
		ids := cmp.Or(a.need, new(plan.Need)).Of
		if a.resource != nil {
			ids = []string{a.resource.ID}
		}
		for _, id := range ids {
			r := t.resources.byID[id]
			if t.resources.allSkills == nil || r == nil || r.isListed || r.isMaterial {
				continue
			}
			const doubt = "%.40q needs %.40q, which is nobody's skill%s: if it is a person, give it a column with a capacity"
			if hint := suggest.Hint(id, t.resources.allSkills); hint != "" {
				t.Reject(c.Field, doubt, cmp.Or(k.Name, k.ID), id, hint)
			}
			t.Warn(c.Field, doubt, cmp.Or(k.Name, k.ID), id, ", and so is read as one more person")
			r.isListed = true
		}
	}
}

// warnOfJoinedNames doubts a name such as Ana/Ben, where one of its parts is a name too.
func (t *table) warnOfJoinedNames() {
	isKnown := func(name string) bool {
		_, isResource := t.resources.ids.Find(strings.TrimSpace(name))
		_, isSkill := t.skill(strings.TrimSpace(name))
		return isResource || isSkill
	}
	for _, r := range t.resources.all {
		parts := strings.FieldsFunc(r.ID, func(c rune) bool { return strings.ContainsRune(`/\+&`, c) })
		if r.isNamed && len(parts) > 1 && slices.ContainsFunc(parts, isKnown) {
			t.Warnf(r.Pos, "%.40q is read as one more person: write %.60q if either will do, or %.60q for all",
				r.ID, strings.Join(parts, " or "), strings.Join(parts, ", "))
		}
	}
}

// formatNeeds writes what readNames reads.
func formatNeeds(needs []plan.Need) string {
	items := make([]string, len(needs))
	for i, need := range needs {
		items[i] = cmp.Or(need.Skill, strings.Join(need.Of, " or "))
		size := fmt.Sprint(max(1, need.Count))
		if need.Units != 0 && need.Units != 1 {
			size += " x " + number(need.Units).Text
		}
		if need.Of != nil && (size != "1" || len(need.Of) == 1) {
			items[i] = "(" + items[i] + ")"
		}
		if size != "1" || len(need.Of) == 1 {
			items[i] += "[" + size + "]"
		}
		if need.Same != "" {
			items[i] += " as " + need.Same
		}
	}
	return strings.Join(items, "; ")
}
