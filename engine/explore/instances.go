package explore

import (
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fdtui/model"
)

// instanceReference identifies an instance in a script, by what still finds it when lines have moved.
type instanceReference struct {
	Source   string `json:"source"`
	Conjunct string `json:"conjunct,omitzero"`
	Turn     string `json:"turn,omitzero"`
	// Nth counts the instances before it of which all that is true too.
	Nth      int    `json:"nth,omitzero"`
	Constant *int64 `json:"constant,omitzero"`
}

func conjunctText(m *model.Model, instance model.Instance) string {
	if instance.Role == model.Given {
		return ""
	}
	text := []rune(model.Printable(m.Text(instance.Position) + " " + m.Text(instance.Body)))
	return strings.TrimSpace(string(text[:min(len(text), referenceLength)]))
}

// alike lists the instances of a source that a reference fits.
func (r instanceReference) alike(m *model.Model, source model.SourceID) (instances []model.InstanceID) {
	for id := range model.InstanceID(m.NumInstances()) {
		if each := m.Instance(id); each.Source == source && each.Indices == r.Turn && conjunctText(m, each) == r.Conjunct {
			instances = append(instances, id)
		}
	}
	return instances
}

// enclosing serves the files of earlier releases, which took an array access or a negated part for a conjunct.
func (r instanceReference) enclosing(m *model.Model, source model.SourceID) (instances []model.InstanceID) {
	for id := range model.InstanceID(m.NumInstances()) {
		each := m.Instance(id)
		isInTurn := each.Indices == "" || strings.HasPrefix(r.Turn+", ", each.Indices+", ")
		if each.Source == source && isInTurn && r.Conjunct != "" && strings.Contains(m.Text(each.Position), r.Conjunct) {
			instances = append(instances, id)
		}
	}
	return instances
}

func referenceToInstance(m *model.Model, id model.InstanceID, constant *int64) string {
	instance := m.Instance(id)
	r := instanceReference{referenceTo(m, instance.Source), conjunctText(m, instance), instance.Indices, 0, constant}
	r.Nth = slices.Index(r.alike(m, instance.Source), id)
	var line strings.Builder
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	if encoder.Encode(r) != nil {
		return ""
	}
	return strings.TrimSpace(line.String())
}

var errNoSuchInstance = errors.New("that constraint has no such instance")

// findInstance reads what referenceToInstance wrote.
func findInstance(m *model.Model, reference string) (id model.InstanceID, constant *int64, err error) {
	var r instanceReference
	if json.Unmarshal([]byte(reference), &r) != nil {
		return 0, nil, errors.New("this is not an instance as fdtui writes one")
	}
	source, ok := FindSource(m, r.Source)
	if !ok {
		return 0, nil, errNoSuchSource
	}
	alike := r.alike(m, source)
	if len(alike) == 0 {
		alike = r.enclosing(m, source)
	}
	if r.Nth < 0 || r.Nth >= len(alike) {
		return 0, nil, errNoSuchInstance
	}
	return alike[r.Nth], r.Constant, nil
}

// trailingBinding matches the last loop variable of a reference such as "due dates, j=Desk" or "L14[j=Desk,k=1]".
var trailingBinding = regexp.MustCompile(`(?:\s+for\s+|[\s,\[]+)(\w+)\s*=\s*([^\s,\]]+)\]?$`)

// FindInstances finds what a person means by a reference: a source constraint as FindSource takes it, or the line on
// which a later conjunct of one begins, then perhaps some of its loop variables, as in "due dates, j=Desk". A given is
// known by its variable.
func FindInstances(m *model.Model, reference string) (instances []model.InstanceID) {
	var bindings []string
	reference = strings.TrimSpace(reference)
	source, found := FindSource(m, reference)
	for !found || len(bindings) > 0 {
		last := trailingBinding.FindStringSubmatch(reference)
		if last == nil {
			break
		}
		reference, bindings = strings.TrimSuffix(reference, last[0]), append(bindings, last[1]+"="+last[2])
		source, found = FindSource(m, reference)
	}
	file, digits := "", strings.TrimPrefix(reference, "L")
	if colon := strings.LastIndexByte(reference, ':'); colon >= 0 {
		file, digits = reference[:colon], reference[colon+1:]
	}
	line, _ := strconv.Atoi(digits)
	var onLine []model.InstanceID
	for id := range model.InstanceID(m.NumInstances()) {
		each := m.Instance(id)
		own := strings.Split(each.Indices, ", ")
		switch {
		case each.Role == model.Given && each.Indices == strings.TrimPrefix(reference, "given "):
			return []model.InstanceID{id}
		case slices.ContainsFunc(bindings, func(binding string) bool { return !slices.Contains(own, binding) }):
			continue
		case found && each.Source == source:
			instances = append(instances, id)
		}
		isLater := each.Position.Line == line && line > m.Source(each.Source).Position.Line
		if isLater && (found && each.Source == source || file != "" && strings.HasSuffix(each.Position.File, file)) {
			onLine = append(onLine, id)
		}
	}
	if len(onLine) > 0 {
		return onLine
	}
	return instances
}
