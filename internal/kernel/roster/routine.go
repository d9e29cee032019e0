package roster

// Routine is one function of a kernel. It follows the C calling convention and
// takes the arguments of the C function that it serves, then the tables.
type Routine uint32

// The routines, in groups.
const (
	// CRC-32C of bytes.
	Update Routine = iota
	Copy
	Blocks

	// Any CRC of bytes, by the bit order of its input. They are called like Update.
	UpdateLSB
	UpdateMSB

	// The algebra. The Model routines take their tables first, as in C.
	Xor
	Append
	AddZeros
	RemoveZeros
	RemoveSuffix
	Replace
	AppendAll
	ModelXor
	ModelAppend
	ModelAddZeros
	ModelRemoveZeros

	NumRoutines
)

var routineNames = [NumRoutines]string{
	"update", "copy", "blocks", "update_lsb", "update_msb",
	"xor", "append", "add_zeros", "remove_zeros", "remove_suffix", "replace", "append_all",
	"model_xor", "model_append", "model_add_zeros", "model_remove_zeros",
}

func (r Routine) String() string { return routineNames[r] }

// Family names the generated file that holds the kernel's routine r.
func (k Kernel) Family(r Routine) string {
	switch {
	case r == Copy:
		return k.Copy
	case r < UpdateLSB:
		return k.Name
	case r < Xor:
		return k.Models
	default:
		return k.Algebra
	}
}

// Symbol is the name that profilers and debuggers show for a routine.
func Symbol(family string, r Routine) string {
	return "crc32c_ffi_" + family + "_" + r.String()
}
