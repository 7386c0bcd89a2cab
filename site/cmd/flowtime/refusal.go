package main

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"flowtime/core/codec"
)

// commandsFor writes the user's command again with each answer to a question about the file, or nothing for another error.
func commandsFor(args []string, err error) string {
	var flag string
	var values []string
	if question, ok := errors.AsType[*codec.AmbiguousValueError](err); ok {
		flag = "--" + strings.ReplaceAll(question.Option, "_", "-")
		for _, choice := range question.Choices {
			values = append(values, choice.Value)
		}
	}
	if question, ok := errors.AsType[*codec.AmbiguousColumnsError](err); ok {
		flag, values = "--columns", question.Guesses
		switch len(values) {
		case 0:
			return " with --columns release=N,size=N"
		case 1:
			return "; if this guess is right, run: " + shellWords(withFlag(args, flag, values[0]))
		}
	}
	if len(values) == 0 {
		return ""
	}
	lines := ". Run one of:"
	for _, value := range values {
		lines += "\n  " + shellWords(withFlag(args, flag, value))
	}
	return lines
}

// withFlag returns a command with a flag in place of any that it had of that name.
func withFlag(args []string, flag, value string) []string {
	command := []string{"flowtime"}
	for i := 0; i < len(args); i++ {
		name, _, hasValue := strings.Cut(args[i], "=")
		if name != flag && name != flag[1:] {
			command = append(command, args[i])
		} else if !hasValue {
			i++
		}
	}
	at := slices.Index(append(command, "--"), "--")
	return slices.Insert(command, at, flag, value)
}

// shellWords quotes what a POSIX shell would otherwise change.
func shellWords(words []string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_=,.:/+@%", r)
	}
	for i, word := range words {
		if word == "" || strings.ContainsFunc(word, special) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
