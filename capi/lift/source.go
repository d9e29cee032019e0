package main

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel/gen/cside"
	"crc32c-ffi/internal/kernel/roster"
	"crc32c-ffi/internal/kernel/tables"
)

func include(path string) string { return fmt.Sprintf("#include %q\n", path) }

var includeLine = regexp.MustCompile(`^#include "(.*)"\n`)

// inline replaces each #include of a file in capi/ by its text, or by nothing if
// it has been seen. A template, whose name ends in .inc, comes in every time.
func inline(text, directory string, seen map[string]bool) (string, error) {
	var b strings.Builder
	for line := range strings.Lines(text) {
		match := includeLine.FindStringSubmatch(line)
		if match == nil || strings.HasPrefix(match[1], "crc") { // a public header
			b.WriteString(line)
			continue
		}
		path := filepath.Join(directory, match[1])
		if seen[path] && filepath.Ext(path) != ".inc" {
			continue
		}
		seen[path] = true
		content, err := os.ReadFile(path)
		if err != nil {
			return "", err
		}
		if line, err = inline(string(content), filepath.Dir(path), seen); err != nil {
			return "", err
		}
		b.WriteString(line)
	}
	return b.String(), nil
}

func onlyOn(arch, text string) string {
	return "#ifdef " + map[string]string{"amd64": "__x86_64__", "arm64": "__aarch64__"}[arch] + "\n" + text + "#endif\n"
}

// machineCode returns every routine, by its symbol.
func machineCode(arch, scratch string) (map[string]function, error) {
	sources, _ := filepath.Glob("internal/kernel/asm/*_" + arch + ".s")
	if sources == nil {
		return nil, fmt.Errorf("there are no assembly kernels for %s", arch)
	}
	functions, err := assemble(arch, scratch, sources...)
	code := map[string]function{}
	for _, f := range functions {
		code[f.name] = f
	}
	return code, err
}

// routineSource returns the assembly of a routine in every family, and the C that
// lists each kernel's.
func routineSource(arch string, r roster.Routine, served cside.Function, code map[string]function) (assembly, list string) {
	var symbols []string
	var declarations, bridges string
	for _, k := range roster.All(arch) {
		piece := k.Code(arch, r)
		if symbol := piece.Symbol(); piece.Routine == r && !slices.Contains(symbols, symbol) {
			assembly += fmt.Sprintf("CODE(%q,\n%s);\n", symbol, directives(arch, code[symbol].code))
			declarations += fmt.Sprintf("INTERNAL %s_routine %s;\n", r.Name, symbol)
			if !r.Slots {
				bridges += served.Bridge(r, symbol, code[symbol].vectors)
			}
		}
		symbols = append(symbols, piece.Symbol())
	}
	array := func(prefix string) string {
		return fmt.Sprintf("%s_routine *const crc32c_ffi_routines_%[1]s[] = {\n    %s,\n};\n",
			r.Name, prefix+strings.Join(symbols, ",\n    "+prefix))
	}
	if arch != "amd64" || r.Slots {
		return assembly, declarations + array("")
	}
	return assembly, "#ifdef _WIN32\n" + bridges + array("bridge_") + "#else\n" + declarations + array("") + "#endif\n"
}

// directives spells machine code. On arm64, debuggers would take bytes for data.
func directives(arch string, code []byte) string {
	var b strings.Builder
	for line := range slices.Chunk(code, 32) {
		if arch == "arm64" {
			fmt.Fprintf(&b, "\".inst %s\\n\"\n", numbers[uint32](line))
		} else {
			fmt.Fprintf(&b, "\".byte %s\\n\"\n", numbers[uint8](line))
		}
	}
	return b.String()
}

// numbers spells bytes as little-endian numbers, with commas between.
func numbers[T uint8 | uint32 | uint64](content []byte) string {
	values := make([]T, len(content)/binary.Size(T(0)))
	_, _ = binary.Decode(content, binary.LittleEndian, values) // they fit
	words := make([]string, len(values))
	for i, value := range values {
		words[i] = fmt.Sprintf("%#x", value)
	}
	return strings.Join(words, ",")
}

// tablesSource returns a model's initializer. A Tables has no hidden padding.
func tablesSource[W gf2.Word](params tables.Params[W]) string {
	content, _ := binary.Append(nil, binary.LittleEndian, tables.New(params)) // its size is fixed
	var b strings.Builder
	for line := range slices.Chunk(content[:tables.Size[W]()], 48) {
		fmt.Fprintf(&b, "%s,\n", numbers[uint64](line))
	}
	return "{{\n" + b.String() + "}}"
}

func catalogueSource[W gf2.Word](entries []tables.Entry[W]) string {
	var models []string
	for _, entry := range entries {
		models = append(models, tablesSource(entry.Params))
	}
	return fmt.Sprintf("#define WIDTH %d\n%sconst crc%[1]d_model crc32c_ffi_catalogue%[1]d[] = {%[3]s};\n",
		gf2.Degree[W](), include("core/model.inc"), strings.Join(models, ", "))
}

// choicesSource answers roster.Usable for every set of features, so that the C
// side needs none of its rules.
func choicesSource(arch string) string {
	all := roster.All(arch)
	var kernels, choices []string
	for _, k := range all {
		kernels = append(kernels, fmt.Sprintf("%q", k.Name))
	}
	var choiceFor []byte
	for features := range roster.Features(1) << len(roster.FeatureNames) {
		var names []string
		var indices []byte
		for _, k := range roster.Usable(arch, features) {
			names, indices = append(names, k.Name), append(indices, byte(slices.Index(all, k)))
		}
		choice := fmt.Sprintf("{%q, %d, (const unsigned char[]){%s}}", strings.Join(names, ","), len(names), numbers[uint8](indices))
		if !slices.Contains(choices, choice) {
			choices = append(choices, choice)
		}
		choiceFor = append(choiceFor, byte(slices.Index(choices, choice)))
	}
	return fmt.Sprintf("const char *const crc32c_ffi_kernel_names[] = {%s};\n"+
		"const struct crc32c_ffi_choice crc32c_ffi_choices[] = {\n    %s,\n};\n"+
		"const unsigned char crc32c_ffi_choice_for[] = {%s};\n",
		strings.Join(kernels, ", "), strings.Join(choices, ",\n    "), numbers[uint8](choiceFor))
}
