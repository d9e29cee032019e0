package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func assembleBody(t *testing.T, arch, body string) ([]function, error) {
	source := filepath.Join(t.TempDir(), "f.s")
	text := "#include \"textflag.h\"\nTEXT f<>(SB), NOSPLIT|NOFRAME, $0\n" + body + "\nRET\n"
	if err := os.WriteFile(source, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return assemble(arch, t.TempDir(), source)
}

func TestLiftsTheBytes(t *testing.T) {
	const nop, ret = 0x90, 0xc3
	functions, err := assembleBody(t, "amd64", strings.Repeat("BYTE $0x90\n", 40))
	if err != nil || len(functions) != 1 || functions[0].name != "f" ||
		!bytes.Equal(functions[0].code, append(bytes.Repeat([]byte{nop}, 40), ret)) {
		t.Errorf("got %v, %v", functions, err)
	}
}

func TestRefusesWhatItCannotCarry(t *testing.T) {
	for arch, bodies := range map[string][]string{
		"amd64": {"CALL other(SB)", "CALL AX", "JMP other(SB)", "LEAQ table(SB), AX", "MOVQ (TLS), AX", "MOVSD $1.5, X0"},
		"arm64": {"CALL other(SB)", "CALL (R1)", "JMP other(SB)", "MOVD $table(SB), R0"},
	} {
		for _, body := range bodies {
			if _, err := assembleBody(t, arch, body); err == nil || !strings.Contains(err.Error(), "f has a relocation") {
				t.Errorf("%s on %s: %v", body, arch, err)
			}
		}
	}
}
