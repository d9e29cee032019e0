package roster

import (
	"slices"
	"strconv"
	"strings"
)

// Job is a kind of routine. A kernel may draw on another family for each.
type Job int

// The jobs.
const (
	Checksums Job = iota // CRC-32C of bytes
	Copies
	Models32 // other CRCs of bytes
	Models64
	Algebra
	numJobs
)

// Routine is one function of a kernel. It follows the C calling convention of
// Linux, and takes the arguments of the C function that it serves, less any
// model, and then the tables.
type Routine struct {
	Name string
	Job  Job

	// Member is the member of the archive that holds it. A program links only the
	// members that it calls.
	Member string

	// Serves names the C functions that jump to it. A function that several
	// routines serve picks one by its model's tables.Route, in their order here.
	Serves string

	// Portable is what a C library without assembly calls instead: a method of
	// kernel.CRC, or one that capi/portable.go adds.
	Portable string

	// Slots says that it parks values. On amd64 the caller gives it room for them,
	// as NumSlots more arguments: Windows may overwrite all below the stack pointer.
	Slots bool

	// Wrote tells MemorySanitizer, in C, what it has written.
	Wrote string
}

// NumSlots counts the places in which a routine can park a value.
const NumSlots = 6

// Routines is every routine. From this table and the public headers the generator
// writes the C functions, the exports and the lists of addresses.
var Routines = slices.Concat([]Routine{
	{Name: "model32_update_lsb", Job: Models32, Member: "model32", Serves: "crc32_model_update", Portable: "update(crc, size, data)"},
	{Name: "model32_update_msb", Job: Models32, Member: "model32", Serves: "crc32_model_update", Portable: "update(crc, size, data)"},
	{Name: "model32_update_ieee", Job: Models32, Member: "model32", Serves: "crc32_model_update", Portable: "update(crc, size, data)"},
	{Name: "update", Job: Checksums, Member: "crc32c", Serves: "crc32c crc32_model_update", Portable: "update(crc, size, data)"},
	{Name: "model64_update_lsb", Job: Models64, Member: "model64", Serves: "crc64_model_update", Portable: "update(crc, size, data)"},
	{Name: "model64_update_msb", Job: Models64, Member: "model64", Serves: "crc64_model_update", Portable: "update(crc, size, data)"},

	{Name: "copy", Job: Copies, Member: "copy", Serves: "crc32c_copy", Portable: "copy(crc, size, src, dst)",
		Wrote: "COPIED(dst, src, size)"},
	{
		Name: "blocks", Job: Checksums, Member: "blocks", Serves: "crc32c_blocks", Portable: "blocks(crc, size, data, block_size, crcs)", Slots: true,
		Wrote: "WROTE(crcs, block_size && size ? (size - 1) / block_size + 1 : 0)",
	},
	{Name: "many", Job: Checksums, Member: "many", Serves: "crc32c_many", Portable: "many(count, sizes, data, crcs)", Slots: true},

	{Name: "xor", Job: Algebra, Member: "crc32c", Serves: "crc32c_xor", Portable: "Xor(uint64(size), crc_a, crc_b)"},
	{
		// Adding a's share again cancels it.
		Name: "append", Job: Algebra, Member: "crc32c", Serves: "crc32c_append crc32c_remove_prefix", Portable: "Append(crc_a, uint64(size_b), crc_b)",
	},
	{Name: "add_zeros", Job: Algebra, Member: "crc32c", Serves: "crc32c_add_zeros", Portable: "AddZeros(crc, uint64(n))"},
	{Name: "remove_zeros", Job: Algebra, Member: "crc32c", Serves: "crc32c_remove_zeros", Portable: "RemoveZeros(crc, uint64(n))"},
	{Name: "remove_suffix", Job: Algebra, Member: "crc32c", Serves: "crc32c_remove_suffix", Portable: "RemoveSuffix(crc_ab, uint64(size_b), crc_b)"},
	{Name: "replace", Job: Algebra, Member: "crc32c", Serves: "crc32c_replace", Portable: "Append(crc_old^crc_new, uint64(size_after), crc)"},
	{Name: "append_all", Job: Algebra, Member: "crc32c", Serves: "crc32c_append_all", Portable: "appendAll(crc, count, sizes, crcs)", Slots: true},
}, modelAlgebra(32), modelAlgebra(64))

func modelAlgebra(width int) []Routine {
	member, prefix := "model"+strconv.Itoa(width), "crc"+strconv.Itoa(width)+"_model_"
	twin := func(name, portable string) Routine {
		return Routine{Name: member + "_" + name, Job: Algebra, Member: member, Serves: prefix + name, Portable: portable}
	}
	return []Routine{
		twin("xor", "Xor(uint64(size), crc_a, crc_b)"),
		twin("append", "Append(crc_a, uint64(size_b), crc_b)"),
		twin("add_zeros", "AddZeros(crc, uint64(n))"),
		twin("remove_zeros", "RemoveZeros(crc, uint64(n))"),
	}
}

// Find returns the routine of that name.
func Find(name string) Routine {
	return Routines[slices.IndexFunc(Routines, func(r Routine) bool { return r.Name == name })]
}

// Serving returns the routines that a C function jumps to.
func Serving(function string) (routines []Routine) {
	for _, r := range Routines {
		for served := range strings.SplitSeq(r.Serves, " ") {
			if served == function {
				routines = append(routines, r)
			}
		}
	}
	return routines
}

// Width is that of the routine's CRCs, in bits.
func (r Routine) Width() int {
	if r.Member == "model64" {
		return 64
	}
	return 32
}

// Code is a routine as one family has it.
type Code struct {
	Family  string
	Routine Routine
}

// Code returns the code that serves as the kernel's routine r.
func (k Kernel) Code(arch string, r Routine) Code {
	if r.Name == "model32_update_ieee" {
		if arch == "arm64" && k.Needs&CRC != 0 {
			return Code{k.Families[Checksums], r}
		}
		r = Find("model32_update_lsb")
	}
	return Code{k.Families[r.Job], r}
}

// Symbol is the name that profilers and debuggers show.
func (c Code) Symbol() string { return "crc32c_ffi_" + c.Family + "_" + c.Routine.Name }

// AllCode returns all the code of an architecture, each piece once.
func AllCode(arch string) (all []Code) {
	for _, k := range All(arch) {
		for _, r := range Routines {
			if code := k.Code(arch, r); !slices.Contains(all, code) {
				all = append(all, code)
			}
		}
	}
	return all
}
