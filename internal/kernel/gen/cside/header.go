package cside

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"crc32c-ffi/internal/kernel/roster"
)

// Function is one that a public header declares, or one that derives tables.
type Function struct {
	Result, Name string
	parameters   parameters
	internal     bool
}

type (
	parameter  struct{ ctype, name string } // ctype ends in a blank or a star
	parameters []parameter
)

var (
	declaration = regexp.MustCompile(`(?m)^CRC32C_FFI_API\s+([^(]*[\s*])(\w+)\(([^)]*)\)`)
	versionLine = regexp.MustCompile(`#define CRC32C_FFI_VERSION "(.*)"`)
	lastWord    = regexp.MustCompile(`^(.*[ *])(\w+)$`)
)

// Functions reads the headers in a directory.
func Functions(directory string) (functions []Function, err error) {
	entries, err := os.ReadDir(directory)
	for _, entry := range entries {
		text, readErr := os.ReadFile(filepath.Join(directory, entry.Name()))
		err = errors.Join(err, readErr)
		for _, match := range declaration.FindAllStringSubmatch(string(text), -1) {
			f := Function{Result: strings.ReplaceAll(match[1], "\n", " "), Name: match[2]}
			for text := range strings.SplitSeq(match[3], ",") {
				if parts := lastWord.FindStringSubmatch(strings.Join(strings.Fields(text), " ")); parts != nil {
					f.parameters = append(f.parameters, parameter{parts[1], parts[2]})
				}
			}
			functions = append(functions, f)
		}
	}
	for _, width := range []string{"32", "64"} {
		ps := parameters{{"crc" + width + "_model *", "model"}, {"uint64_t *", "work"}}
		functions = append(functions, Function{"void ", "crc32c_ffi_model" + width + "_derive", ps, true})
	}
	return functions, err
}

// Version reads the library's from the headers in a directory.
func Version(directory string) (string, error) {
	header, err := os.ReadFile(filepath.Join(directory, "crc32c.h"))
	if err != nil {
		return "", err
	}
	return string(versionLine.FindSubmatch(header)[1]), nil
}

// Public returns those that the libraries export.
func Public(functions []Function) []Function {
	return slices.DeleteFunc(slices.Clone(functions), func(f Function) bool { return f.internal })
}

func (ps parameters) spelled(spell func(parameter) string) string {
	words := make([]string, len(ps))
	for i, p := range ps {
		words[i] = spell(p)
	}
	return strings.Join(words, ", ")
}

func (ps parameters) declared() string {
	if len(ps) == 0 {
		return "void"
	}
	return ps.spelled(func(p parameter) string { return p.ctype + p.name })
}

func (ps parameters) passed() string { return ps.spelled(func(p parameter) string { return p.name }) }

// returning is what precedes a call that has the function's own result.
func (f Function) returning() string {
	if f.Result == "void " {
		return ""
	}
	return "return "
}

func (f Function) hasShortcut() bool { return f.Name == "crc32c" }

// entry is the attributes of an exported function. One that jumps to a routine is on a hot path.
func (f Function) entry() string {
	if roster.Serving(f.Name) != nil {
		return "HOT_ENTRY "
	}
	return "ENTRY "
}

// Plain defines the function's second symbol: with GCC and Clang the plain one, for callers that have
// no header. See WRAPPER in capi/core/dispatch.h.
func (f Function) Plain() string {
	signature := f.Result + "WRAPPER(" + f.Name + ")(" + f.parameters.declared() + ")"
	declared := "CRC32C_FFI_API " + signature + " CRC32C_FFI_SYMBOL(\"" + f.Name + "\")"
	wrapper := declared + ";\n" + f.entry() + signature + " { " + f.returning() + f.Name + "(" + f.parameters.passed() + "); }\n"
	if !f.hasShortcut() {
		return wrapper
	}
	// The compiler puts any other function into its wrapper, but this one is too long.
	alias := declared + " __attribute__((__alias__(\"crc32c_ffi_" + f.Name + "\")));\n"
	return "#if defined(SHORTCUT_CODE) && defined(__ELF__)\n" + alias + "#else\n" + wrapper + "#endif\n"
}
