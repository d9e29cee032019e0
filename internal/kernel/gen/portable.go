package main

import (
	"fmt"

	"crc32c-ffi/internal/kernel/gen/cside"
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/roster"
)

// addC adds the routines for machines without assembly: a file for each member of the archive.
func addC(functions []cside.Function, files map[string]string) error {
	const directory = "internal/kernel/c/"
	for bits := range widths {
		files[fmt.Sprintf("%sshorten%d.h", directory, bits)] = fmt.Sprintf(shortenHeader, banner, bits, shortenersInC(bits))
	}

	written := map[roster.Code]bool{}
	for _, r := range roster.Routines {
		served, err := cside.Served(functions, r)
		if err != nil {
			return err
		}
		path := directory + r.Member + ".c"
		if files[path] == "" {
			files[path] = fmt.Sprintf("%s\n\n#include \"shorten%d.h\"\n", banner, r.Width())
		}
		if r.Job == roster.Deriving {
			files[path] += "\n" + timesInC(r.Width())
		}
		for _, features := range roster.FeaturesInC {
			for _, k := range roster.Usable(roster.C, features) {
				code := k.Code(roster.C, r)
				if !written[code] {
					written[code] = true
					files[path] += "\n" + onlyWith(features, routineInC(served, k, code))
				}
			}
		}
		files[path] += "\n" + cside.ForEachBuild(func(features roster.Features) string {
			var symbols []string
			for _, k := range roster.Usable(roster.C, features) {
				symbols = append(symbols, k.Code(roster.C, r).Symbol())
			}
			return cside.List(r, symbols)
		})
	}
	return nil
}

func onlyWith(features roster.Features, text string) string {
	if features == 0 {
		return text
	}
	return fmt.Sprintf("#if (FEATURES_IN_C & %d) == %[1]d\n%s#endif\n", features, text)
}

// routineInC returns a kernel's code. Where crc32 does not know CRC-32, that is a reflected CRC like any other.
func routineInC(served cside.Function, k roster.Kernel, code roster.Code) string {
	if code.Routine.Name != "model32_update_ieee" {
		return inC(served, code)
	}
	other := k.Code(roster.C, roster.Find("model32_update_lsb"))
	return fmt.Sprintf("#ifdef HAS_IEEE_INSTRUCTION\n%s#else\n#define %s %s\n#endif\n", inC(served, code), code.Symbol(), other.Symbol())
}

// helperInC returns a function that routines call, for CRCs in a word of so many bits.
func helperInC(name string, bits int, parameters string, arguments []string, narrow []isa.Reg, write func(*routine)) string {
	head := fmt.Sprintf("static uint64_t crc32c_ffi_%s%d(%s) {", name, bits, parameters)
	r := &routine{Machine: isa.NewC(isa.CFunction{Head: head, Arguments: arguments, SharedTables: true, Narrow: narrow}), width: widths[bits]}
	r.Function(name, r.word)
	write(r)
	r.End()
	return r.Text().String()
}

const shortenHeader = `%s

#ifndef CRC32C_FFI_SHORTEN%d_H
#define CRC32C_FFI_SHORTEN%[2]d_H

#include "../../../capi/core/lags.h"
#include "../../../capi/core/lanes.h"
#include "../../../capi/core/instruction.h"
#include "../../../capi/core/powers.h"

%s
#endif
`

// addresses is the registers in which a routine that reads bytes keeps nothing wider than one.
var addresses = []isa.Reg{size, data, consts, output}

// inC returns a routine, twice over if it depends on the size of a pointer.
func inC(served cside.Function, code roster.Code) string {
	f, isByHand := byHand[code.Family]
	if !isByHand {
		f = unfolded[code.Family]
	}
	write := func(pointer int) string {
		function := served.InC(code, pointer)
		if f.body != nil {
			function.Narrow = addresses
		}
		machine := isa.NewC(function)
		f.write(machine, code)
		return machine.Text().String()
	}
	wide, narrow := write(8), write(4)
	if wide != narrow {
		return fmt.Sprintf("#if SIZE_MAX > UINT32_MAX\n%s#else\n%s#endif\n", wide, narrow)
	}
	return wide
}
