package main

import (
	"testing"

	"crc32c-ffi/internal/kernel/roster"
)

// The exported crc32c keeps the input that the kernel would give to crc32 alone, as far as its
// ladder reaches. The roster states that size for each kernel, since lift cannot read the tunings.
func TestShortcutEndsWhereVectorsBegin(t *testing.T) {
	for _, k := range roster.All("amd64") {
		p := tunings["amd64"][k.Families[roster.Checksums]]
		if p == nil {
			continue
		}
		got := k.ShortcutBelow()
		want := min(p.VectorsFrom, roster.ShortcutBelow)
		timedToGoFurther := k.Name == "zen5" && got > want
		if got != want && !timedToGoFurther {
			t.Errorf("%s: ShortcutBelow in roster/routine.go is %d, but VectorsFrom in tuning.go asks for %d", k.Name, got, want)
		}
	}
}
