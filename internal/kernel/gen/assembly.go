package main

import (
	"fmt"
	"strings"

	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/roster"
)

// family is the routines of one generated file.
type family struct {
	body         body // nil for the algebra
	vectors      isa.Vectors
	asks         prefetching
	blockStreams func(*routine) // nil if blocks are read one by one
	callsPowers  bool           // in C, the algebra is that of capi/core/powers.h
}

var unfolded = map[string]family{
	"bitwise":  {body: bitwise},
	"table":    {body: byteTable},
	"slice8":   {body: slice8},
	"serial":   {body: serial},
	"braid":    {body: braid, vectors: isa.Vectors{Width: 16}},
	"braidsse": {body: braid, vectors: isa.Vectors{Width: 16, SSE: true}},
	"horner":   {},
	"derive":   {},
	"clmul":    {vectors: isa.Vectors{Width: 16}},
	"clmulsse": {vectors: isa.Vectors{Width: 16, SSE: true}},
}

// addAssembly adds an architecture's files: one for each family that the roster
// draws on, and the Go file that finds their routines.
func addAssembly(arch string, files map[string]string) {
	const directory, preamble = "internal/kernel/asm/", banner + "\n\n//go:build !purego\n\n"
	machines := map[string]isa.Machine{}
	variables, cases := "", map[int]string{}
	for _, code := range roster.AllCode(arch) {
		machine := machines[code.Family]
		if machine == nil {
			machine = isa.New(arch)
			machine.Text().Line(`#include "textflag.h"`)
			machines[code.Family] = machine
		}
		f := unfolded[code.Family]
		if p := tunings[arch][code.Family]; p != nil {
			f = family{body: p.fold, vectors: p.Vectors, asks: p.Prefetch}
			if p.Streams.BlocksFrom > 0 {
				f.blockStreams = p.blockStreams
			}
		}
		f.write(machine, code)

		variable := code.Family + "_" + code.Routine.Name
		machine.Text().Line("DATA ·%s(SB)/8, $%s<>(SB)\nGLOBL ·%[1]s(SB), NOPTR, $8", variable, code.Symbol())
		variables += fmt.Sprintf("var %s uintptr\n", variable)
		cases[code.Routine.Width()] += fmt.Sprintf("\tcase %q:\n\t\treturn %s\n", code.Symbol(), variable)
	}
	for name, machine := range machines {
		files[directory+name+"_"+arch+".s"] = preamble + machine.Text().String()
	}

	text := preamble + "// Package asm is the generated assembly.\npackage asm\n\n" + variables
	for _, width := range []int{32, 64} { // apart, so that a program links only the one that it uses
		text += fmt.Sprintf("\n// Address%d returns where a routine for %[1]d-bit CRCs begins.\n"+
			"func Address%[1]d(symbol string) uintptr {\n\tswitch symbol {\n%s\t}\n\treturn 0\n}\n", width, cases[width])
	}
	files[directory+"addresses_"+arch+".go"] = text
}

func (f family) write(machine isa.Machine, code roster.Code) {
	name, forModels := strings.CutPrefix(code.Routine.Name, fmt.Sprintf("model%d_", code.Routine.Width()))
	r := &routine{
		Machine: machine, width: widths[code.Routine.Width()], asks: f.asks, rare: new(steps), callsPowers: f.callsPowers,
		anyPoly: forModels && name != "update_ieee", poly: isa.Poly(name == "update_ieee"), msb: name == "update_msb",
		copying: name == "copy", looking: name == "blocks" || name == "many",
	}
	if f.vectors.Width > 0 {
		r.vec = machine.Vector(f.vectors)
	}
	r.Function(code.Symbol(), r.word)
	switch name {
	case "update":
		r.update(f.body)
	case "derive":
		r.derive()
	case "copy":
		r.copy(f.body)
	case "blocks":
		r.blocks(f.body, f.blockStreams)
	case "many":
		r.many(f.body)
	case "update_lsb", "update_msb", "update_ieee":
		r.updateModel(f.body)
	default:
		r.algebra(name)
	}
	r.rare.write()
	r.End()
}
