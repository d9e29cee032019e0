package main

import (
	"encoding/hex"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// function is the machine code of one routine.
type function struct {
	name    string
	size    int
	code    []byte
	vectors []string // those of xmm0 to xmm15 that it names
}

// The lines of `go tool asm -S` that matter.
var (
	symbolLine     = regexp.MustCompile(`^(\S+) (S[A-Z]+) .*size=(\d+)`)
	bytesLine      = regexp.MustCompile(`^\t0x[0-9a-f]+((?: [0-9a-f]{2})+)  `)
	vectorName     = regexp.MustCompile(`\b[XYZ](\d|1[0-5])\b`)
	relocationLine = regexp.MustCompile(`^\trel `)
)

var goRoot = sync.OnceValues(exec.Command("go", "env", "GOROOT").Output)

// assemble runs Go's assembler on some files and returns their functions.
func assemble(arch, scratch string, sources ...string) ([]function, error) {
	root, err := goRoot()
	if err != nil {
		return nil, fmt.Errorf("go env: %w", err)
	}
	assembler := exec.Command("go", "tool", "asm", "-S", "-p", "kernel", "-o", filepath.Join(scratch, "discarded.obj"),
		"-I", filepath.Join(strings.TrimSpace(string(root)), "pkg", "include"))
	assembler.Args = append(assembler.Args, sources...)
	assembler.Env = append(assembler.Environ(), "GOOS=linux", "GOARCH="+arch)
	listing, err := assembler.CombinedOutput()
	if err != nil {
		return nil, fmt.Errorf("assembling for %s: %w\n%s", arch, err, listing)
	}
	return parse(string(listing))
}

// parse reads an assembler listing. Bytes can be moved to another object file
// only if they refer to nothing outside their function, so it refuses any
// relocation. Go records one for every call, indirect calls too.
func parse(listing string) ([]function, error) {
	var functions []function
	var current *function
	for line := range strings.Lines(listing) {
		if match := symbolLine.FindStringSubmatch(line); match != nil {
			current = nil
			if match[2] == "STEXT" {
				size, _ := strconv.Atoi(match[3])
				name, _, _ := strings.Cut(match[1], "<")
				functions = append(functions, function{name: name, size: size})
				current = &functions[len(functions)-1]
			}
		} else if current == nil {
			continue
		} else if relocationLine.MatchString(line) {
			return nil, fmt.Errorf("%s has a relocation or a call, which the C libraries cannot carry: %s",
				current.name, strings.TrimSpace(line))
		} else if match := bytesLine.FindStringSubmatch(line); match != nil {
			code, _ := hex.DecodeString(strings.ReplaceAll(match[1], " ", ""))
			current.code = append(current.code, code...)
		} else {
			for _, name := range vectorName.FindAllStringSubmatch(line, -1) {
				current.vectors = append(current.vectors, "xmm"+name[1])
			}
			slices.Sort(current.vectors)
			current.vectors = slices.Compact(current.vectors)
		}
	}
	for _, f := range functions {
		if len(f.code) != f.size || f.size == 0 {
			return nil, fmt.Errorf("the assembler listed %d of the %d bytes of %s", len(f.code), f.size, f.name)
		}
	}
	return functions, nil
}
