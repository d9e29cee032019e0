package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// This test's own executable stands for an object from a Go that starts in another way.
func TestRefusesAnObjectWithoutTheConstructor(t *testing.T) {
	object, err := os.ReadFile(os.Args[0])
	path := filepath.Join(t.TempDir(), "go.o")
	if err != nil || os.WriteFile(path, []byte(strings.ReplaceAll(string(object), ".init_array", ".other_name")), 0o600) != nil {
		t.Fatal("cannot copy", os.Args[0])
	}
	if err := putToSleep(path); err == nil || !strings.Contains(err.Error(), "cannot be left asleep") {
		t.Errorf("got %v", err)
	}
}
