package cside

import (
	"fmt"
	"slices"
	"strings"

	"crc32c-ffi/internal/kernel/roster"
)

// Windows on amd64 has its own calling convention. A compiler can bridge to that of the
// routines, but it then saves ten vector registers, a fifth of a 256-byte checksum. So
// each routine gets a bridge that names the registers that it really uses. Those with
// slots do long work, and go without.

var argumentRegisters = [registerArguments]string{"rdi", "rsi", "rdx", "rcx", "r8", "r9"}

func convention(r roster.Routine) string {
	if r.Slots {
		return "ROUTINE_ABI"
	}
	return "BRIDGED_ABI"
}

// Bridge defines SYMBOL_bridge, for a routine that overwrites the given registers
// besides the general ones.
func (f Function) Bridge(r roster.Routine, symbol string, vectors []string) string {
	var t text
	t.line("__attribute__((noinline)) static %s%s_bridge(%s) {", f.Result, symbol, signature(f, r))
	operands := `"=a"(result)`
	ps := routineParameters(f, r)
	for i, p := range ps {
		t.line("    register uint64_t %s __asm__(%[1]q) = (uint64_t)%s;", argumentRegisters[i], p.name)
		operands += fmt.Sprintf(`, "+r"(%s)`, argumentRegisters[i])
	}
	lost := strings.Join(slices.Concat(argumentRegisters[len(ps):], []string{"r10", "r11", "cc", "memory"}, vectors), `", "`)
	t.line("    uint64_t result;\n    __asm__ volatile(\"call %s\" : %s : : \"%s\");", symbol, operands, lost)
	t.line("    return (%s)result;\n}", strings.TrimSpace(f.Result))
	return t.String()
}
