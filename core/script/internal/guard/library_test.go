package guard

import (
	"strings"
	"testing"

	"go.starlark.net/starlark"
)

// A new release of the interpreter may bring functions whose cost nobody has thought about.
func TestEveryFunctionIsPricedOrKnownToBeQuick(t *testing.T) {
	quick := " None True False bool len type print list.append list.clear dict.popitem set.pop "
	var names []string
	for name := range starlark.Universe {
		names = append(names, name)
	}
	for _, owner := range []starlark.HasAttrs{new(starlark.List), new(starlark.Dict), new(starlark.Set)} {
		for _, method := range owner.AttrNames() {
			names = append(names, owner.Type()+"."+method)
		}
	}
	for _, name := range names {
		if prices[name] == nil && methodPrices[name] == nil && !strings.Contains(quick, " "+name+" ") {
			t.Errorf("%s has no price", name)
		}
	}
}
