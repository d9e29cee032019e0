package main

import (
	"fmt"

	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// Some kernels for machines without assembly need a stack frame or a compiler's intrinsics, so they are
// written by hand, in capi/core. These are the bodies that call them. lags and lanes shorten long
// input, and leave the rest to slice8.

var byHand = map[string]family{
	"lags":   {body: lags},
	"lanes":  {body: lanes, callsPowers: true},
	"serial": {body: byInstruction("serial")},
	"braid":  {body: byInstruction("braid"), callsPowers: true},
	"clmul":  {callsPowers: true},
}

func (r *routine) call(result isa.Reg, function string, arguments ...isa.Reg) {
	r.Machine.(isa.Caller).Call(result, "crc32c_ffi_"+function, arguments...)
}

func byInstruction(kernel string) body {
	return func(r *routine, done func()) {
		switch {
		case r.copying:
			r.Do(isa.Add, output, data)
			r.call(state, kernel+"_copy32", state, size, data, output, consts)
		case r.poly == isa.IEEE:
			r.call(state, kernel+"_ieee", state, size, data, consts)
		default:
			r.call(state, kernel+"_crc32c", state, size, data, consts)
		}
		done()
	}
}

func lags(r *routine, done func()) {
	const least = t0
	r.when(size, isa.AtLeast, isa.Imm(4*tables.LagStep), func() {
		r.call(least, "lags_from", consts)
		r.when(size, isa.Above, least, func() {
			if r.copying {
				r.Do(isa.Add, output, data)
			} else {
				r.Move(output, isa.Imm(0))
			}
			r.Low(r.word, state, state)
			r.call(state, fmt.Sprint("lags", 8*r.word), state, size, data, output, consts)
			done()
		})
	})
	slice8(r, done)
}

func lanes(r *routine, done func()) {
	const least = t0
	bits := 8 * r.word
	r.call(least, "lanes_from")
	r.when(size, isa.AtLeast, least, func() {
		r.Low(r.word, state, state)
		switch {
		case r.copying:
			r.Do(isa.Add, output, data)
			r.call(state, fmt.Sprint("lanes_copy", bits), state, size, data, output, consts)
		case r.msb:
			r.call(state, fmt.Sprintf("lanes%d_msb", bits), state, size, data, consts)
		default:
			r.call(state, fmt.Sprintf("lanes%d_lsb", bits), state, size, data, consts)
		}
		done()
	})
	slice8(r, done)
}

// shortenersInC returns slice8 as a function of its own, and the two kernels that finish with it,
// for CRCs in a word of so many bits.
func shortenersInC(bits int) string {
	const parameters = "uint64_t state, size_t size, const uint8_t *data, const void *tables"
	arguments := []string{"state", "size", "(uintptr_t)data", "(uintptr_t)tables"}
	narrow := addresses
	if bits == 32 {
		narrow = append([]isa.Reg{state, t0, t1, t2}, addresses...)
		arguments[0] = "(uint32_t)state"
	}
	slices := helperInC("slices", bits, parameters, arguments, narrow, func(r *routine) {
		r.Low(r.word, state, state)
		slice8(r, func() { r.Return(state) })
	})
	return fmt.Sprintf("%s\nDEFINE_LAGS(%d)\nDEFINE_LANES(%[2]d)\nDEFINE_POWERS(%[2]d, %d)\n", slices, bits, bits/8)
}
