package main

import (
	"fmt"
	"strings"
	"unsafe"

	"crc32c-ffi/internal/kernel/roster"
	"crc32c-ffi/internal/kernel/tables"
)

// header returns what the C side must know of the roster and the tables.
func header() string {
	var b strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&b, format+"\n", args...) }

	line("%s\n\n#ifndef CRC32C_FFI_LAYOUT_H\n#define CRC32C_FFI_LAYOUT_H\n\nenum {", banner)
	for r := range roster.NumRoutines {
		line("    ROUTINE_%s,", r)
	}
	line("    NUM_ROUTINES\n};\n\nenum {")
	for bit, name := range roster.FeatureNames {
		line("    FEATURE_%s = 1 << %d,", name, bit)
	}
	line("};\n\nenum {")
	line("    TABLES_SIZE = %d,", unsafe.Sizeof(layout))
	line("    TABLES_ALIGNMENT = %d,", tables.MaxVector)
	line("    TABLES_START = %d,", startCRC.Offset)
	line("    TABLES_ROUTE = %d,", unsafe.Offsetof(layout.Route))
	line("    CATALOGUE_SIZE = %d", len(tables.Catalogue))
	line("};\n\n#define KERNEL_VARIABLE %q", roster.Variable)
	line("\n#define CATALOGUE_NAMES \\")
	for i, entry := range tables.Catalogue {
		for _, name := range entry.AllNames() {
			line("    {%q, %d}, \\", name, i)
		}
	}
	line("\n#endif")
	return b.String()
}
