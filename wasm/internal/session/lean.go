//go:build lean

package session

// Lean tells whether this is the engine that opens presets alone. The compiler drops what it rules out.
const Lean = true
