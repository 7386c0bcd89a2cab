package script

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"flowtime/core/policy"
	"flowtime/core/script/internal/eval"
	"flowtime/core/script/internal/guard"
)

const maxSettings = 16

var settingName = regexp.MustCompile(`^[\pL\pN_-]{1,40}$`)

// settings finds the calls of param in resolved code. It reads them and does not run them,
// because a default may depend on n, m or unit.
func (p *program) settings() ([]policy.Setting, error) {
	var calls []*syntax.CallExpr
	syntax.Walk(p.code.File, func(node syntax.Node) bool {
		if call, ok := node.(*syntax.CallExpr); ok {
			if callee, ok := call.Fn.(*syntax.Ident); ok && callee.Name == "param" && callee.Binding.(*resolve.Binding).Scope == resolve.Predeclared {
				calls = append(calls, call)
			}
		}
		return true
	})
	var settings []policy.Setting
	for _, call := range calls {
		name, ok := literal(argument(call, 0, "name")).(string)
		switch {
		case !ok || !settingName.MatchString(name):
			return nil, &eval.Error{At: call.Lparen, Err: errors.New(`param needs a name in quotes, of letters, digits and _, as in param("limit", 5)`)}
		case slices.ContainsFunc(settings, func(s policy.Setting) bool { return s.Name == name }):
			continue
		case len(settings) == maxSettings:
			return nil, &eval.Error{At: call.Lparen, Err: fmt.Errorf("a script can have at most %d settings", maxSettings)}
		}
		setting := policy.Setting{Name: name, Label: name, Kind: policy.TextSetting}
		switch value := literal(argument(call, 1, "default")).(type) {
		case int64:
			setting.Kind, setting.Default = policy.WholeSetting, strconv.FormatInt(value, 10)
		case float64:
			setting.Kind, setting.Default = policy.NumberSetting, starlark.Float(value).String()
		case bool:
			setting.Kind, setting.Default = policy.SwitchSetting, strconv.FormatBool(value)
		case string:
			setting.Default = clipped(value)
		default:
			setting.Help = fmt.Sprintf("Without a value, line %d of the script works it out.", call.Lparen.Line)
		}
		settings = append(settings, setting)
	}
	return settings, nil
}

// argument finds an argument of a call by its position or its name. It returns nil if there is none.
func argument(call *syntax.CallExpr, position int, name string) syntax.Expr {
	for i, arg := range call.Args {
		if named, ok := arg.(*syntax.BinaryExpr); ok && named.Op == syntax.EQ {
			if named.X.(*syntax.Ident).Name == name {
				return named.Y
			}
		} else if i == position {
			return arg
		}
	}
	return nil
}

// literal is the value of an expression that needs no running, or nil.
func literal(x syntax.Expr) any {
	switch x := x.(type) {
	case *syntax.Literal:
		return x.Value
	case *syntax.Ident:
		if x.Name == "True" || x.Name == "False" {
			return x.Name == "True"
		}
	case *syntax.UnaryExpr:
		if x.Op != syntax.MINUS {
			return nil
		}
		switch value := literal(x.X).(type) {
		case int64:
			return -value
		case float64:
			return -value
		}
	}
	return nil
}

func (r *run) param(named, usual, _ starlark.Value) (starlark.Value, error) {
	name, _ := starlark.AsString(named)
	at := slices.IndexFunc(r.config.Settings, func(s policy.Setting) bool { return s.Name == name })
	if at < 0 {
		return nil, errors.New(`param must be called directly, as in param("limit", 5)`)
	}
	given := r.config.Settings[at].Given
	value, wanted := parseLike(usual, given)
	switch {
	case wanted == "":
		return nil, fmt.Errorf("a setting's default must be a number, a bool or a string, not %s", aType(usual))
	case given == "":
		return usual, r.machine.Spend(10)
	case value == nil:
		return nil, fmt.Errorf("the setting %s must be %s, like its default, and not %q", name, wanted, given)
	}
	return value, r.machine.Spend(10 + len(given))
}

// parseLike reads text as a value of the same type as another, or gives nil. It also names that type, if a setting can have it.
func parseLike(other starlark.Value, text string) (value starlark.Value, kind string) {
	switch other.(type) {
	case starlark.Int:
		if whole, err := strconv.ParseInt(text, 10, 64); err == nil {
			value = starlark.MakeInt64(whole)
		}
		return value, "a whole number"
	case starlark.Float:
		if x, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(x) {
			value = starlark.Float(x)
		}
		return value, "a number"
	case starlark.Bool:
		if on, err := strconv.ParseBool(text); err == nil {
			value = starlark.Bool(on)
		}
		return value, "true or false"
	case starlark.String:
		if len(text) <= guard.MaxText {
			value = starlark.String(text)
		}
		return value, "a short text"
	}
	return nil, ""
}
