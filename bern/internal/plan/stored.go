package plan

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
)

// A stored plan is a JSON object. It has the parameters of each source that takes
// part, under its name and in order, and then the predicted time of each unit:
//
//	{"multimodular":{...},"zeta":{...},"work":[0.5,0.5,0.25]}

const workKey = "work"

// ErrInvalid reports a stored plan that is malformed, or that does not give the number.
var ErrInvalid = errors.New("its plan is invalid")

// Encode returns the plan as a checkpoint stores it.
func (p *Plan) Encode() []byte {
	work := p.Work
	if work == nil {
		for _, unit := range p.UnitProfiles() {
			work = append(work, unit.Total())
		}
	}

	// Marshal cannot fail: these are plain data, and the times of a plan are finite.
	text := []byte("{")
	for _, part := range p.Parts {
		parameters, _ := json.Marshal(part.Parameters)
		text = fmt.Appendf(text, "%q:%s,", part.Name, parameters)
	}
	times, _ := json.Marshal(work)
	return fmt.Appendf(text, "%q:%s}", workKey, times)
}

// Follow returns the plan that has the stored parameters, whatever the sources and
// the α of the request. It proves again that they give the number. It fails with
// ErrInvalid, or as New does.
func Follow(req Request, stored []byte) (*Plan, error) {
	p := emptyPlan(req)
	err := p.decode(stored)
	if err == nil {
		err = p.validate()
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %v", ErrInvalid, err)
	}
	return p.fit(func(*cost.Model) []Part { return p.Parts })
}

// decode sets the parts and the work of p.
func (p *Plan) decode(stored []byte) error {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(stored, &fields); err != nil {
		return err
	}

	above := 0
	for _, kind := range All().Kinds() {
		text := fields[kind.Name]
		delete(fields, kind.Name)
		if text == nil || string(text) == "null" {
			continue
		}

		parameters := kind.Blank()
		if err := decodeStrictly(text, parameters); err != nil {
			return err
		}
		if err := parameters.Validate(p.Term, above); err != nil {
			return err
		}
		part := newPart(kind, parameters, p.Term)
		p.Parts = append(p.Parts, part)
		above = max(above, part.Above)
	}

	work := fields[workKey]
	delete(fields, workKey)
	if len(fields) > 0 {
		return fmt.Errorf("it has the unknown keys %q", slices.Sorted(maps.Keys(fields)))
	}
	if work == nil {
		return nil
	}
	return json.Unmarshal(work, &p.Work)
}

// decodeStrictly refuses an unknown key: a later release's parameter must not be ignored.
func decodeStrictly(text []byte, parameters source.Plan) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	return decoder.Decode(parameters)
}

// validate checks that the parts give enough bits, and that the work is theirs.
func (p *Plan) validate() error {
	// No planner asks for this many bits. A damaged plan might, and would never end.
	absurd := 64 * (p.Bits + 1024)
	var bits cost.Bits
	units := 0
	for _, part := range p.Parts {
		if part.Bits > absurd || part.Units > len(p.Work) {
			return fmt.Errorf("the part of the %s method is too large", part.Name)
		}
		bits += part.Bits
		units += part.Units
	}

	needed := p.Bits + 1 // for the sign
	if bits < needed {
		return fmt.Errorf("it gives %.0f bits of %.0f", bits, needed)
	}

	outOfRange := func(time cost.Seconds) bool { return time < 0 || time > math.MaxFloat32 }
	if units != len(p.Work) || slices.ContainsFunc(p.Work, outOfRange) {
		return errors.New("its list of work does not match its units")
	}
	return nil
}
