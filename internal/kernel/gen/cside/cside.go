// Package cside writes what lies between the public headers and the routines: the C
// functions that jump to a routine, and what the C in capi/ must know of the tables.
package cside

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unsafe"

	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/roster"
	"crc32c-ffi/internal/kernel/tables"
)

type text struct{ strings.Builder }

func (t *text) line(format string, args ...any) { fmt.Fprintf(&t.Builder, format+"\n", args...) }

// Files returns the text of each generated file, by its path in the project.
func Files(functions []Function, banner string) (map[string]string, error) {
	texts := map[string]*text{}
	file := func(path string) *text {
		if texts[path] == nil {
			texts[path] = new(text)
			texts[path].line("%s\n", banner)
		}
		return texts[path]
	}

	layout, all := file("capi/generated/layout.h"), file("capi/generated/all.c")
	writeLayout(layout)
	for _, r := range roster.Routines {
		f, err := Served(functions, r)
		if err != nil {
			return nil, err
		}
		layout.line("typedef %s %s%s(%s);", convention(r), f.Result, Type(r), signature(f, r))
	}

	for _, f := range functions {
		if routines := roster.Serving(f.Name); routines != nil {
			path := "capi/generated/" + routines[0].Member + ".c"
			if texts[path] == nil {
				file(path).line(`#include "../core/sanitizers.h"`)
				all.line("#include \"%s.c\"\n#ifdef IN_C\n#include \"../../internal/kernel/c/%[1]s.c\"\n#endif", routines[0].Member)
			}
			writeDispatch(file(path), f, routines)
		}
	}
	for _, word := range []int{32, 64} {
		writeModel(file(fmt.Sprintf("capi/generated/model%d.c", word)), word)
		writeCatalogue(file(fmt.Sprintf("capi/generated/find%d.c", word)), word)
		all.line(`#include "find%d.c"`, word)
	}
	for _, f := range Public(functions) {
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
	t.line("#define KERNEL_VARIABLE %q\n#define NAME_PUNCTUATION %q\n", roster.Variable, tables.Punctuation)
	for bit, name := range roster.FeatureNames {
		t.line("#define FEATURE_%s %#xu", name, 1<<bit)
	}
	choice := ""
	for _, part := range slices.Sorted(maps.Keys(roster.ArmParts)) {
		choice += fmt.Sprintf("(part) == %#x ? %#xu : ", part, roster.ArmParts[part])
	}
	t.line("#define FEATURES_OF_PART(part) (%s0u)", choice)
	t.line("\n#ifdef IN_C\n#define TABLES_ALIGNMENT %d\n#else\n#define TABLES_ALIGNMENT %d\n#endif", tables.MaxVector, tables.Alignment)
	t.line("#define TABLES_SIZE_32 %d\n#define TABLES_SIZE_64 %d", tables.Size[uint32](), tables.Size[uint64]())
	t.line("#define TABLES_POLY %d", unsafe.Offsetof(tables.Common{}.Poly))
	t.line("#define TABLES_START %d", unsafe.Offsetof(tables.Common{}.Start))
	t.line("#define TABLES_ROUTE %d", unsafe.Offsetof(tables.Common{}.Route))
	t.line("#define TABLES_WIDTH %d", unsafe.Offsetof(tables.Common{}.Width))
	t.line("#define TABLES_PADDING %d", unsafe.Offsetof(tables.Common{}.Padding))
	t.line("#define TABLES_LAGS %d\n#define MOST_LAGS %d", unsafe.Offsetof(tables.Common{}.Lags), tables.MostLags)
	const lane, secondWord = 16, 8
	t.line("#define TABLES_FOLD_ONE_LANE %d", tables.FoldOffset(lane+secondWord))
	t.line("#define TABLES_FOLD_FOUR_LANES %d", tables.FoldOffset(4*lane+secondWord))
	t.line("#define TABLES_FOLD_NOTHING %d\n#define REACH %d", tables.FoldOffset(0), tables.Reach)
	t.line("#define TABLES_FIRST_LEAP %d\n#define LEAP %d", unsafe.Offsetof(tables.Common{}.Leaps)+secondWord, tables.LeapStep)
	t.line("#define NUM_LEAPS %d", tables.NumLeaps)
	barrett := unsafe.Offsetof(tables.Common{}.Barrett)
	t.line("#define TABLES_RECIPROCAL %d\n#define TABLES_DIVISOR %d", barrett, barrett+unsafe.Offsetof(tables.Barrett{}.Poly))
	writePowers[uint32](t)
	writePowers[uint64](t)
	t.line("#define WORK_LAGS %d", unsafe.Offsetof(tables.Work{}.Lags)/8)
	t.line("#define WORK_WORDS %d\n", unsafe.Sizeof(tables.Work{})/8)

	writeCommonLags(t)

	t.line("#define ROUTINES(X) \\")
	for _, r := range roster.Routines {
		t.line("    X(%s) \\", r.Name)
	}
	t.line("")
}

func writePowers[W gf2.Word](t *text) {
	var all *tables.Tables[W]
	t.line("#define TABLES_CLMUL_POWERS_%d %d", gf2.Degree[W](), unsafe.Offsetof(all.ClmulPowers))
	t.line("#define TABLES_POWERS_%d %d", gf2.Degree[W](), unsafe.Offsetof(all.Powers))
}

// Type is the name of a routine's type in C.
func Type(r roster.Routine) string { return "crc32c_ffi_" + r.Name + "_routine" }

// List defines the array of each kernel's routine.
func List(r roster.Routine, symbols []string) string {
	return fmt.Sprintf("%s *const crc32c_ffi_routines_%s[] = {\n    %s,\n};\n", Type(r), r.Name, strings.Join(symbols, ",\n    "))
}

// ForEachBuild returns C that takes the text for the features that the kernels in C are compiled for.
func ForEachBuild(source func(roster.Features) string) string {
	all, directive := "", "#if"
	for _, features := range roster.FeaturesInC {
		all += fmt.Sprintf("%s FEATURES_IN_C == %d\n%s", directive, features, source(features))
		directive = "#elif"
	}
	return all + "#endif\n"
}

// InC describes the routine that serves f, for writing it in C.
func (f Function) InC(code roster.Code, pointer int) isa.CFunction {
	c := isa.CFunction{Void: f.returning() == "", Pointer: pointer}
	c.SharedTables = strings.Contains(code.Routine.Serves, "model")
	c.Head = fmt.Sprintf("static %s%s(%s) {", f.Result, code.Symbol(), signature(f, code.Routine))
	for _, p := range extras(f, code.Routine) {
		c.Head += " (void)" + p.name + ";"
	}
	for _, p := range append(f.own(), tablesParameter) {
		if strings.HasSuffix(p.ctype, "*") {
			p.name = "(uintptr_t)" + p.name
		}
		c.Arguments = append(c.Arguments, p.name)
	}
	return c
}

var tablesParameter = parameter{"const void *", "tables"}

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
	return slices.Concat(f.own(), parameters{tablesParameter}, extras(f, r))
}

func signature(f Function, r roster.Routine) string { return routineParameters(f, r).declared() }

// writeDispatch defines a function, the pointers through which it jumps, and what
// those point to until its first call.
func writeDispatch(t *text, f Function, routines []roster.Routine) {
	r, first, active := routines[0], "crc32c_ffi_first_"+f.Name, "crc32c_ffi_active_"+f.Name
	call := func(tables, arguments string) string {
		route := "0"
		if len(routines) > 1 {
			route = "ROUTE(" + tables + ")"
		}
		return fmt.Sprintf("%sACQUIRE(%s[%s])(%s)", f.returning(), active, route, arguments)
	}

	unguarded := ""
	if r.Slots { // which has no bridge
		unguarded = "UNGUARDED "
	}

	if f.hasShortcut() {
		t.line(`#include "../core/shortcut.h"`)
	}

	t.line("\nstatic %s%s %s;", unguarded, Type(r), first)
	t.line("static SHARED(%s *) %s[] = {%s};", Type(r), active, strings.Repeat(", "+first, len(routines))[2:])
	t.line("\nstatic %s%s %s%s(%s) {", unguarded, convention(r), f.Result, first, signature(f, r))
	for route, r := range routines {
		t.line("    RELEASE(%s[%d], CHOSEN(%s));", active, route, r.Name)
	}
	if f.hasShortcut() {
		t.line("    OPEN_SHORTCUT();")
	}
	t.line("    %s;\n}", call("tables", routineParameters(f, r).passed()))

	tables, linkage := "&crc32c_ffi_tables", f.entry()
	if len(f.own()) < len(f.parameters) {
		tables = "model"
	}
	if f.internal {
		linkage = "static "
	} else if f.hasShortcut() {
		linkage += "HAS_SHORTCUT "
	}
	t.line("\n%s%s%s%s(%s) {", linkage, unguarded, f.Result, f.Name, f.parameters.declared())
	if r.Touches != "" {
		t.line("    %s;", r.Touches)
	}
	if f.hasShortcut() {
		t.line("    TAKE_SHORTCUT(%s)", f.parameters.passed())
	}
	t.line("    %s;\n}", call(tables, f.own().passed()+", "+tables+strings.Repeat(", 0", len(extras(f, r)))))
}
