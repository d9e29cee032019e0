// Command lift writes the generated sources of the static library: the machine
// code of Go's assembly kernels, the tables, and the roster's choices.
//
//	lift ARCH KERNEL_DIRECTORY OUTPUT_DIRECTORY
package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"crc32c-ffi/internal/kernel/roster"
	"crc32c-ffi/internal/kernel/tables"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 4 {
		log.Fatal("usage: lift ARCH KERNEL_DIRECTORY OUTPUT_DIRECTORY")
	}
	if err := lift(os.Args[1], os.Args[2], os.Args[3]); err != nil {
		log.Fatal("lift: ", err)
	}
}

func lift(arch, kernels, output string) error {
	functions, err := allFunctions(arch, kernels, output)
	if err != nil {
		return err
	}
	var catalogue []tables.Params
	for _, entry := range tables.Catalogue {
		catalogue = append(catalogue, entry.Params)
	}
	sources := map[string]string{
		"crc32c.s":  tablesSource("crc32c_ffi_crc32c", tables.CRC32C),
		"model.s":   tablesSource("crc32c_ffi_catalogue", catalogue...),
		"choices.c": choicesSource(arch, functions),
	}
	for _, f := range functions {
		sources[member(f.name)+".s"] += codeSource(arch, f)
	}
	for name, text := range sources {
		if strings.HasSuffix(name, ".s") {
			text += ".section .note.GNU-stack,\"\",%progbits\n" // the stack is not executable
		}
		if err := os.WriteFile(filepath.Join(output, name), []byte(text), 0o644); err != nil {
			return err
		}
	}
	return nil
}

func allFunctions(arch, kernels, scratch string) ([]function, error) {
	var families []string
	for _, kernel := range roster.All(arch) {
		for r := range roster.NumRoutines {
			families = append(families, kernel.Family(r))
		}
	}
	if families == nil {
		return nil, fmt.Errorf("there are no assembly kernels for %s", arch)
	}
	slices.Sort(families)
	var all []function
	for _, family := range slices.Compact(families) {
		functions, err := assemble(arch, filepath.Join(kernels, family+"_"+arch+".s"), scratch)
		if err != nil {
			return nil, err
		}
		all = append(all, functions...)
	}
	return all, nil
}

// member names the C file whose functions call a routine. The two become one
// member of the archive, so a program links only the routines that it can reach.
func member(symbol string) string {
	for name, routines := range map[string][]roster.Routine{
		"bulk": {roster.Copy, roster.Blocks},
		"model": {
			roster.UpdateLSB, roster.UpdateMSB,
			roster.ModelXor, roster.ModelAppend, roster.ModelAddZeros, roster.ModelRemoveZeros,
		},
	} {
		if slices.ContainsFunc(routines, func(r roster.Routine) bool { return strings.HasSuffix(symbol, r.String()) }) {
			return name
		}
	}
	return "crc32c"
}

// define returns assembler source for a hidden symbol.
func define(name, kind, content string) string {
	return fmt.Sprintf(".balign %d\n.globl %[2]s\n.hidden %[2]s\n.type %[2]s, %%%s\n%[2]s:\n%[4]s.size %[2]s, .-%[2]s\n",
		tables.MaxVector, name, kind, content)
}

func asBytes(content []byte) string {
	var b strings.Builder
	for line := range slices.Chunk(content, 32) {
		fmt.Fprintln(&b, ".byte", strings.ReplaceAll(fmt.Sprintf("% #x", line), " ", ","))
	}
	return b.String()
}

// asInstructions is for arm64, where debuggers would take bytes for data.
func asInstructions(code []byte) string {
	var b strings.Builder
	for word := range slices.Chunk(code, 4) {
		fmt.Fprintf(&b, ".inst %#x\n", binary.LittleEndian.Uint32(word))
	}
	return b.String()
}

func codeSource(arch string, f function) string {
	spell := asBytes
	if arch == "arm64" {
		spell = asInstructions
	}
	// The default rules are all that it takes to unwind a frameless leaf.
	return ".text\n" + define(f.name, "function", ".cfi_startproc\n"+spell(f.code)+".cfi_endproc\n")
}

func tablesSource(name string, models ...tables.Params) string {
	var content bytes.Buffer
	for _, params := range models {
		// A Tables has no hidden padding, and both architectures are little-endian.
		if err := binary.Write(&content, binary.LittleEndian, tables.New(params)); err != nil {
			panic(err)
		}
	}
	return ".section .rodata\n" + define(name, "object", asBytes(content.Bytes()))
}

// choicesSource answers roster.Usable for every set of features, so that the C
// side needs none of its rules. The routines are weak, so that listing them does
// not link them.
func choicesSource(arch string, functions []function) string {
	var b strings.Builder
	b.WriteString("#include \"choice.h\"\n")
	for _, f := range functions {
		fmt.Fprintf(&b, "__attribute__((weak, visibility(\"hidden\"))) void %s(void);\n", f.name)
	}
	for _, kernel := range roster.All(arch) {
		fmt.Fprintf(&b, "static const struct kernel %s = {%[1]q, {\n", kernel.Name)
		for r := range roster.NumRoutines {
			fmt.Fprintf(&b, "    %s,\n", roster.Symbol(kernel.Family(r), r))
		}
		b.WriteString("}};\n")
	}

	var distinct []string
	var index string
	for features := range roster.Features(1) << len(roster.FeatureNames) {
		var names []string
		for _, kernel := range roster.Usable(arch, features) {
			names = append(names, kernel.Name)
		}
		list := strings.Join(names, ",")
		if !slices.Contains(distinct, list) {
			fmt.Fprintf(&b, "static const struct choice choice_%d = {%q, (const struct kernel *const[]){&%s, NULL}};\n",
				len(distinct), list, strings.Join(names, ", &"))
			distinct = append(distinct, list)
		}
		index += fmt.Sprintf("    &choice_%d,\n", slices.Index(distinct, list))
	}
	fmt.Fprintf(&b, "const struct choice *const crc32c_ffi_choices[] = {\n%s};\n", index)
	return b.String()
}
