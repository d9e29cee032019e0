package sumlist

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// Each character, and what a code page may make of it.
var garblings = [][]string{
	{"a", "a", "A"}, {" ", " "}, {"7", "7"}, {"?", "?"}, {".", "."},
	{"ж", "?", "\xe6", "\x84w", "\ufffd"}, {"東", "?", "\x93\x8c", "\x96@"}, {"🙂", "??"},
	{"ů", "u", "?", "\xf9"}, {"Ł", "L", "?"}, {"è", "c", "e"}, {"Φ", "F", "?"}, {"ω", "?", "\xf9"}, {"—", "-", "\x97"},
}

func TestEveryGarblingOfANameMatches(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		var names, garbled [3]string
		for i := range names {
			for range 1 + r.IntN(8) {
				ways := garblings[r.IntN(len(garblings))]
				names[i] += ways[0]
				garbled[i] += ways[1+r.IntN(len(ways)-1)]
			}
		}
		if newLookalikes(slices.Values(names[:])).match(garbled[0]) == "" {
			t.Fatalf("%q matches none of %q", garbled[0], names)
		}
	}
}

func TestANearMissIsNotAnyLetter(t *testing.T) {
	all := newLookalikes(slices.Values([]string{"Φωτο.mp3", "Łódź.mp3", "ΦΩΣΟ.mp3", "жжжжж.mp3"}))
	for lossy, want := range map[string]string{"Why?.mp3": "", "": "", "F?t?.mp3": "Φωτο.mp3", "L\xf3dz.mp3": "Łódź.mp3"} {
		if got := all.match(lossy); got != want {
			t.Errorf("%q matches %q", lossy, got)
		}
	}
}

// A search allocates at each symbol that fits, so allocations count its steps.
func TestASearchDoesNotGrowWithTheFolder(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	steps := func(count int, ending, lossy string) float64 {
		names := make([]string, count)
		for i := range names {
			for range 4 {
				names[i] += strings.Repeat("ж", 3+r.IntN(8)) + " "
			}
			names[i] += strings.ReplaceAll(ending, "N", fmt.Sprint(i))
		}
		all := newLookalikes(slices.Values(names))
		return testing.AllocsPerRun(1, func() { all.match(lossy) })
	}
	lossy := strings.Repeat(strings.Repeat("\xe6", 9)+" ", 4) + "99999.mp3"
	for _, ending := range []string{"N.flac", "N.mp3", "99999.mp3"} {
		few, many := steps(200, ending, lossy), steps(20000, ending, lossy)
		if many > 2*few {
			t.Errorf("%s: %v steps among 200 names, but %v among 20,000", ending, few, many)
		}
	}
}

func TestLookalikesTakeLittleMoreRoomThanTheirNames(t *testing.T) {
	names := make([]string, 5000)
	for i := range names {
		names[i] = fmt.Sprint(i, " été à la plage, près de Nîmes.jpg")
	}
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	all := newLookalikes(slices.Values(names))
	runtime.GC()
	runtime.ReadMemStats(&after)
	each := (int(after.HeapAlloc) - int(before.HeapAlloc)) / len(all)
	if each > 4*len(names[0]) {
		t.Errorf("a name of %d bytes takes %d", len(names[0]), each)
	}
	runtime.KeepAlive(all)
}
