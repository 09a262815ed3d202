package plantest

import "strings"

// addPeople adds three people, and has some modes need them.
func (g *generator) addPeople(p object, activities []object) {
	for _, person := range []object{
		{"id": "ana", "skills": []string{"go", "sql"}},
		{"id": "ben", "skills": []string{"go"}},
		{"id": "cy", "skills": []string{"sql"}},
	} {
		person["capacity"] = 1
		g.maybeWorktime(person, 2)
		if g.priced {
			person["rate"] = pick(g.Rand, 400, 520.5)
		}
		p["resources"] = append(p["resources"].([]object), person)
	}
	goers, either := object{"skill": "go", "count": 2}, object{"of": []string{"ben", "cy"}}
	for _, a := range activities {
		for _, mode := range a["modes"].([]object) {
			if text, _ := mode["duration"].(string); strings.Contains(text, "e") || g.oneIn(3) {
				continue // elapsed time cannot follow the worktime of whoever is chosen
			}
			mode["needs"] = pick(g.Rand, []object{either}, []object{goers}, []object{{"skill": "sql", "units": 0.5}},
				[]object{{"skill": "go", "same": "lead"}}, []object{{"skill": "go"}, either})
		}
	}
}
