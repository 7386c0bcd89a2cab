package session

import (
	"encoding/json"

	"flowtime/core/model"
	"flowtime/core/scenario"
)

// UnmarshalJSON also takes the seed of the settings as text, as a recipe does.
func (r *Request) UnmarshalJSON(data []byte) error {
	type plain Request
	type settings struct {
		*scenario.Settings
		Seed *model.Seed `json:"seed"`
	}
	read := struct {
		*plain
		Settings settings `json:"settings"`
	}{(*plain)(r), settings{Settings: &r.Settings}}
	err := json.Unmarshal(data, &read)
	r.Settings.Seed = (*uint64)(read.Settings.Seed)
	return err
}
