// Command lift writes the sources of the C libraries, which need no Go runtime:
// the C in capi/, the machine code of Go's assembly kernels for some architectures, the
// kernels in C for any other, CRC-32C's tables, and the roster's choices. It runs at the top of the project.
//
//	lift file|members OUTPUT_DIRECTORY ARCH...
//
// It writes crc32c_ffi.c, which has everything, or else the same in pieces, for an
// archive from which a program takes only what it calls.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"crc32c-ffi/internal/kernel/gen/cside"
	"crc32c-ffi/internal/kernel/roster"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 4 || os.Args[1] != "file" && os.Args[1] != "members" {
		log.Fatal("usage: lift file|members OUTPUT_DIRECTORY ARCH...")
	}
	if err := lift(os.Args[1] == "file", os.Args[2], os.Args[3:]); err != nil {
		log.Fatal("lift: ", err)
	}
}

const banner = `/* %s.c, of crc32c-ffi %s: CRC-32C, other CRCs, and their algebra. crc32c.h has the API.
 * It is generated, so do not edit it. In a checkout of crc32c-ffi, "./build.sh source" writes the
 * whole library as one such file, and the headers beside it, in build/source/. */

`

// member is a part of the library: top-level assembly, and C.
type member struct{ name, code, text string }

func lift(oneFile bool, output string, arches []string) error {
	functions, err := cside.Functions("include")
	if err != nil {
		return err
	}
	version, err := cside.Version("include")
	if err != nil {
		return err
	}
	members := []*member{{name: "choose", text: include("lifted/choose.c") + onlyOn(roster.C, choicesInC())}}
	find := func(name string) *member {
		if !slices.ContainsFunc(members, func(m *member) bool { return m.name == name }) {
			inC := onlyOn(roster.C, include("../internal/kernel/c/"+name+".c"))
			members = append(members, &member{name: name, text: include("generated/"+name+".c") + inC})
		}
		return members[slices.IndexFunc(members, func(m *member) bool { return m.name == name })]
	}
	for _, r := range roster.Routines {
		find(r.Member)
	}
	find("crc32c").text += tablesSource()
	for _, name := range []string{"find32", "find64"} {
		members = append(members, &member{name: name, text: include("generated/" + name + ".c")})
	}

	for _, arch := range arches {
		if !slices.Contains(roster.Arches, arch) {
			continue
		}
		code, err := machineCode(arch, output)
		if err != nil {
			return err
		}
		find("choose").text += onlyOn(arch, choicesSource(arch, 1<<len(roster.FeatureNames)-1))
		if arch == "amd64" {
			shortcut, err := shortcutSource(output)
			if err != nil {
				return err
			}
			find("crc32c").code += onlyOn(arch, shortcut)
		}
		for _, r := range roster.Routines {
			served, err := cside.Served(functions, r)
			if err != nil {
				return err
			}
			assembly, list := routineSource(arch, r, served, code)
			find(r.Member).code += onlyOn(arch, assembly)
			find(r.Member).text += onlyOn(arch, list)
		}
	}

	if functions = cside.Public(functions); oneFile {
		return join(members, functions).write(output, version)
	}
	// Each plain name is a member by itself, which a program with a function of
	// that name from elsewhere never takes.
	for _, f := range functions {
		members = append(members, &member{name: "plain_" + f.Name, text: f.Plain()})
	}
	// Releases lay out a model's tables differently. If a library of the user's exported only
	// some of the functions on models, a program could get the others from another release.
	for _, word := range []string{"32", "64"} {
		tie(members, "model"+word, "find"+word)
		tie(members, "plain_crc"+word+"_model_")
	}
	for _, m := range members {
		err = errors.Join(err, m.write(output, version))
	}
	return err
}

// tie makes a linker take all of the members whose names begin in some ways, or none: each
// refers to the next, in a ring. Firmware has only one copy of the library, and stays small.
func tie(members []*member, prefixes ...string) {
	var ring []*member
	for _, m := range members {
		if slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(m.name, prefix) }) {
			ring = append(ring, m)
		}
	}
	for i, m := range ring {
		own, next := "crc32c_ffi_tie_"+m.name, "crc32c_ffi_tie_"+ring[(i+1)%len(ring)].name
		m.text += "#ifdef HAS_SHARED_LIBRARIES\n"
		m.text += fmt.Sprintf("extern INTERNAL void *%s, *%s;\nvoid *%[1]s = &%[2]s;\n", own, next)
		m.text += "#endif\n"
	}
}

func join(members []*member, functions []cside.Function) *member {
	whole := &member{name: "crc32c_ffi"}
	for _, m := range members {
		whole.code, whole.text = whole.code+m.code, whole.text+m.text
	}
	whole.text += "#if !defined(GNU_C) || !defined(CRC32C_FFI_NO_PLAIN_NAMES)\n" // other compilers' callers need them
	for _, f := range functions {
		whole.text += f.Plain()
	}
	whole.text += "#endif\n"
	return whole
}

// write puts the assembly first: it leaves the assembler in the text section,
// where a compiler expects it to be only at the start.
func (m *member) write(directory, version string) error {
	text, err := inline(include("lifted/code.h")+m.code+include("core/dispatch.h")+m.text+include("lifted/end.h"), "capi", map[string]bool{})
	if err != nil {
		return err
	}
	head := fmt.Sprintf(banner, m.name, version)
	return os.WriteFile(filepath.Join(directory, m.name+".c"), []byte(head+prefixMacros(text)), 0o644)
}
