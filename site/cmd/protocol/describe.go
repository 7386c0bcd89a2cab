package main

import (
	"cmp"
	"fmt"
	"go/types"
	"reflect"
	"slices"
	"strings"
)

// direction is what encoding/json does with a type.
type direction int

const (
	written direction = iota
	read
	readWithSeeds // inside a type whose UnmarshalJSON takes seeds as text
)

func has(t types.Type, method string) bool {
	found, _, _ := types.LookupFieldOrMethod(t, true, nil, method)
	return found != nil
}

// describe writes the JSON of a Go type as a TypeScript type. within holds the
// types that enclose it, so that one which holds itself comes to an end.
func describe(t types.Type, way direction, within ...types.Type) string {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return describe(pointer.Elem(), way, within...)
	}
	if way != written && has(t, "UnmarshalJSON") {
		way = readWithSeeds
	}
	switch {
	case slices.Contains(within, t), way == written && has(t, "MarshalJSON"):
		return "unknown"
	case way == written && has(t, "MarshalText"), way == read && has(t, "UnmarshalText"):
		return "string"
	}
	within = append(within, t)
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return describeBasic(t, way)
	case *types.Slice:
		if types.Identical(t.Elem(), types.Typ[types.Byte]) {
			return "string"
		}
		return "Array<" + describe(t.Elem(), way, within...) + ">"
	case *types.Array:
		return "Array<" + describe(t.Elem(), way, within...) + ">"
	case *types.Map:
		return "Record<string, " + describe(t.Elem(), way, within...) + ">"
	case *types.Struct:
		return "{ " + strings.Join(describeFields(t, way, map[string]bool{}, within), "; ") + " }"
	}
	return "unknown"
}

func describeBasic(t *types.Basic, way direction) string {
	switch {
	case t.Info()&types.IsBoolean != 0:
		return "boolean"
	case t.Info()&types.IsString != 0:
		return "string"
	case t.Kind() == types.Uint64 && way == readWithSeeds:
		return "string | number"
	case t.Kind() == types.Uint64 && way == written:
		return "bigint" // a number that JavaScript would round, so nothing may be declared for it
	}
	return "number"
}

// describeFields lists a struct's own fields, and then those of the structs that it embeds and does not hide.
func describeFields(t *types.Struct, way direction, seen map[string]bool, within []types.Type) (fields []string) {
	var embedded []*types.Struct
	for i := range t.NumFields() {
		field, tag := t.Field(i), strings.Split(reflect.StructTag(t.Tag(i)).Get("json"), ",")
		inner := field.Type().Underlying()
		if pointer, ok := inner.(*types.Pointer); ok {
			inner = pointer.Elem().Underlying()
		}
		if inner, ok := inner.(*types.Struct); ok && field.Embedded() && tag[0] == "" {
			embedded = append(embedded, inner)
			continue
		}
		name := cmp.Or(tag[0], field.Name())
		if way != written && tag[0] == "" {
			name = strings.ToLower(name[:1]) + name[1:] // Go reads a name in any case
		}
		if !field.Exported() || name == "-" || seen[name] {
			continue
		}
		seen[name] = true
		value, optional := describe(field.Type(), way, within...), ""
		if slices.Contains(tag[1:], "string") {
			value = "string"
		}
		if way == written && (slices.Contains(tag[1:], "omitempty") || slices.Contains(tag[1:], "omitzero")) {
			optional = "?"
		}
		fields = append(fields, fmt.Sprintf("%q%s: %s", name, optional, value))
	}
	for _, inner := range embedded {
		fields = append(fields, describeFields(inner, way, seen, within)...)
	}
	return fields
}
