// Package cside writes what lies between the public headers and the routines: the
// C functions that jump to a routine, and the Go exports that stand in for the
// routines where there is no assembly.
package cside

import (
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel/roster"
	"crc32c-ffi/internal/kernel/tables"
)

type text struct{ strings.Builder }

func (t *text) line(format string, args ...any) { fmt.Fprintf(&t.Builder, format+"\n", args...) }

// Files returns the text of each generated file, by its path in the project.
func Files(include, banner string) (map[string]string, error) {
	functions, err := Functions(include)
	if err != nil {
		return nil, err
	}
	texts := map[string]*text{}
	file := func(path string) *text {
		if texts[path] == nil {
			texts[path] = new(text)
			texts[path].line("%s\n", banner)
		}
		return texts[path]
	}

	layout, exports, all := file("capi/generated/layout.h"), file("capi/portable_exports.go"), file("capi/generated/all.c")
	writeLayout(layout)
	exports.line("//go:build !lifted && (!(amd64 || arm64) || purego)\n\npackage main\n\nimport \"C\"\n\nimport \"unsafe\"")
	for _, r := range roster.Routines {
		f, err := Served(functions, r)
		if err != nil {
			return nil, err
		}
		layout.line("typedef %s %s%s_routine(%s);", convention(r), f.Result, r.Name, signature(f, r))
		writeExport(exports, f, r)
	}

	for _, f := range functions {
		if routines := roster.Serving(f.Name); routines != nil {
			path := "capi/generated/" + routines[0].Member + ".c"
			if texts[path] == nil {
				file(path).line(`#include "../core/dispatch.h"`)
				all.line(`#include "%s.c"`, routines[0].Member)
			}
			writeDispatch(file(path), f, routines)
		}
	}
	for _, f := range functions {
		all.line("\n%s", strings.TrimSpace(f.Plain()))
	}

	files := map[string]string{}
	for path, t := range texts {
		files[path] = t.String()
	}
	return files, nil
}

// Served returns the function that gives a routine its parameters.
func Served(functions []Function, r roster.Routine) (Function, error) {
	at := slices.IndexFunc(functions, func(f Function) bool { return f.Name == strings.Fields(r.Serves)[0] })
	if at < 0 {
		return Function{}, fmt.Errorf("no header declares %s", r.Serves)
	}
	return functions[at], nil
}

func writeLayout(t *text) {
	t.line("#define KERNEL_VARIABLE %q\n\nenum {", roster.Variable)
	for bit, name := range roster.FeatureNames {
		t.line("    FEATURE_%s = 1 << %d,", name, bit)
	}
	t.line("    TABLES_ALIGNMENT = %d,", tables.MaxVector)
	t.line("    TABLES_START = %d,", unsafe.Offsetof(tables.Common{}.Start))
	t.line("    TABLES_ROUTE = %d\n};\n", unsafe.Offsetof(tables.Common{}.Route))
	writeCatalogue(t, tables.Catalogue32[:])
	writeCatalogue(t, tables.Catalogue64[:])

	t.line("#define ROUTINES(X) \\")
	for _, r := range roster.Routines {
		t.line("    X(%s) \\", r.Name)
	}
	t.line("")
}

func writeCatalogue[W gf2.Word](t *text, entries []tables.Entry[W]) {
	width := gf2.Degree[W]()
	t.line("enum { TABLES_SIZE_%d = %d, CATALOGUE_SIZE_%[1]d = %[3]d };", width, tables.Size[W](), len(entries))
	t.line("#define CATALOGUE_NAMES_%d \\", width)
	for _, entry := range entries {
		t.line("    %q, \\", entry.Names)
	}
	t.line("")
}

// own returns a function's parameters but for its model.
func (f Function) own() parameters {
	return slices.DeleteFunc(slices.Clone(f.parameters), func(p parameter) bool { return p.name == "model" })
}

// registerArguments is how many arguments amd64 passes before it uses the stack.
const registerArguments = 6

// extras returns what a routine takes after the tables: enough arguments to reach
// its slots, and those.
func extras(f Function, r roster.Routine) (ps parameters) {
	for i := len(f.own()) + 1; r.Slots && i < registerArguments+roster.NumSlots; i++ {
		ps = append(ps, parameter{"size_t ", fmt.Sprint("s", len(ps))})
	}
	return ps
}

func routineParameters(f Function, r roster.Routine) parameters {
	return slices.Concat(f.own(), parameters{{"const void *", "tables"}}, extras(f, r))
}

func signature(f Function, r roster.Routine) string { return routineParameters(f, r).declared() }

// writeDispatch defines a function, the pointers through which it jumps, and what
// those point to until its first call.
func writeDispatch(t *text, f Function, routines []roster.Routine) {
	r := routines[0]
	call := func(tables, arguments string) string {
		route := "0"
		if len(routines) > 1 {
			route = "route_of(" + tables + ")"
		}
		return fmt.Sprintf("ACTIVE(active_%s[%s])(%s)", f.Name, route, arguments)
	}

	t.line("\nstatic %s_routine first_%s;", r.Name, f.Name)
	t.line("static %s_routine *_Atomic active_%s[] = {%s};", r.Name, f.Name,
		strings.Repeat(", first_"+f.Name, len(routines))[2:])
	t.line("\nstatic %s %sfirst_%s(%s) {", convention(r), f.Result, f.Name, signature(f, r))
	for route, r := range routines {
		t.line("    active_%s[%d] = CHOSEN(%s);", f.Name, route, r.Name)
	}
	t.line("    %s%s;\n}", f.returning(), call("tables", routineParameters(f, r).passed()))

	tables := "&crc32c_ffi_tables"
	if len(f.own()) < len(f.parameters) {
		tables = "model"
	}
	jump := call(tables, f.own().passed()+", "+tables+strings.Repeat(", 0", len(extras(f, r))))
	t.line("\n%s%s(%s) {", f.Result, f.Name, f.parameters.declared())
	if r.Wrote != "" {
		t.line("    %s;", r.Wrote)
	}
	t.line("    %s%s;\n}", f.returning(), jump)
}

var goTypes = strings.NewReplacer("uint8_t", "byte", "uint32_t", "uint32", "uint64_t", "uint64", "size_t", "uintptr",
	"void", "", "const", "", "*", "", " ", "")

func goType(ctype string) string {
	if ctype == "const void *" {
		return "unsafe.Pointer"
	}
	return strings.Repeat("*", strings.Count(ctype, "*")) + goTypes.Replace(ctype)
}

func writeExport(t *text, f Function, r roster.Routine) {
	declared := routineParameters(f, r).spelled(func(p parameter) string { return p.name + " " + goType(p.ctype) })
	t.line("\n//export go_%s\nfunc go_%[1]s(%s) %s{", r.Name, declared, strings.TrimLeft(goType(f.Result)+" ", " "))
	t.line("\t%sbound[uint%d](tables).%s\n}", f.returning(), r.Width(), r.Portable)
}
