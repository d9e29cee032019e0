package main

import (
	"fmt"

	"crc32c-ffi/internal/kernel/gen/cside"
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/roster"
)

// addC adds the routines for machines without assembly: a file for each member of the archive.
func addC(functions []cside.Function, files map[string]string) error {
	written := map[roster.Code]bool{}
	for _, r := range roster.Routines {
		served, err := cside.Served(functions, r)
		if err != nil {
			return err
		}
		path := "internal/kernel/c/" + r.Member + ".c"
		if files[path] == "" {
			files[path] = banner + "\n\n#include \"../../../capi/core/words.h\"\n"
		}
		var symbols []string
		for _, k := range roster.All(roster.C) {
			code := k.Code(roster.C, r)
			if symbols = append(symbols, code.Symbol()); !written[code] {
				written[code] = true
				files[path] += "\n" + inC(served, code)
			}
		}
		files[path] += "\n" + cside.List(r, symbols)
	}
	return nil
}

// inC returns a routine, twice over if it depends on the size of a pointer.
func inC(served cside.Function, code roster.Code) string {
	write := func(pointer int) string {
		machine := isa.NewC(served.InC(code, pointer))
		unfolded[code.Family].write(machine, code)
		return machine.Text().String()
	}
	wide, narrow := write(8), write(4)
	if wide != narrow {
		return fmt.Sprintf("#if SIZE_MAX > UINT32_MAX\n%s#else\n%s#endif\n", wide, narrow)
	}
	return wide
}
