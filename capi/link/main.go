// Command link stands between Go's linker and the C compiler that finishes a
// shared library, and keeps the Go runtime from ever starting.
//
// Go's object file lists the runtime's entry point among the constructors. This
// renames that list, so that the loader passes it by.
// That needs no code for any architecture. If a Go release starts its runtime in
// another way, the link fails here.
//
// CRC32C_FFI_LINK has the real command, a word to the line, with an empty line
// where Go's arguments go. Go's own flags could not carry every path or quote.
package main

import (
	"bytes"
	"debug/elf"
	"debug/pe"
	"encoding/binary"
	"errors"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"unsafe"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("link: ")
	arguments := os.Args[1:]
	for _, argument := range arguments {
		if filepath.Base(argument) == "go.o" {
			if err := putToSleep(argument); err != nil {
				log.Fatal(err)
			}
		}
	}

	words := strings.Split(os.Getenv("CRC32C_FFI_LINK"), "\n")
	gap := slices.Index(words, "")
	command := exec.Command(words[0], slices.Concat(words[1:gap], arguments, words[gap+1:])...)
	command.Stdin, command.Stdout, command.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := command.Run(); err != nil {
		log.Fatal(err)
	}
}

func putToSleep(path string) error {
	object, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if !renameInELF(object) && !renameInPE(object) {
		return errors.New("this Go release does not start its runtime from one constructor, so it cannot be left asleep")
	}
	return os.WriteFile(path, object, 0o600)
}

func renameInELF(object []byte) bool {
	const constructors, sleeping = ".init_array\x00", "go_starting\x00"
	const retained = 1 << 21 // SHF_GNU_RETAIN: --gc-sections keeps it
	file, err := elf.NewFile(bytes.NewReader(object))
	if err != nil {
		return false
	}
	order := file.ByteOrder
	var narrow elf.Header32
	var wide elf.Header64
	_, _ = binary.Decode(object, order, &narrow) // NewFile has read as much
	_, _ = binary.Decode(object, order, &wide)
	pointer, headers, headerSize := uint64(8), wide.Shoff, uint64(wide.Shentsize)
	if file.Class == elf.ELFCLASS32 {
		pointer, headers, headerSize = 4, uint64(narrow.Shoff), uint64(narrow.Shentsize)
	}

	index := slices.IndexFunc(file.Sections, func(s *elf.Section) bool { return s.Name+"\x00" == constructors })
	names := file.Section(".shstrtab")
	if index < 0 || names == nil || file.Sections[index].Size != pointer {
		return false
	}
	header := object[headers+uint64(index)*headerSize:]
	copy(object[names.Offset+uint64(order.Uint32(header)):], sleeping)
	order.PutUint32(header[unsafe.Offsetof(elf.Section32{}.Type):], uint32(elf.SHT_PROGBITS))
	flags, value := header[unsafe.Offsetof(elf.Section32{}.Flags):], uint64(file.Sections[index].Flags)|retained
	if file.Class == elf.ELFCLASS32 {
		order.PutUint32(flags, uint32(value))
	} else {
		order.PutUint64(flags, value)
	}
	return true
}

func renameInPE(object []byte) bool {
	const constructors, sleeping, pointer = ".ctors", ".gostart", 8
	file, err := pe.NewFile(bytes.NewReader(object))
	if err != nil {
		return false
	}
	index := slices.IndexFunc(file.Sections, func(s *pe.Section) bool { return s.Name == constructors })
	if index < 0 || file.Sections[index].Size != pointer {
		return false
	}
	headers := binary.Size(file.FileHeader) + int(file.SizeOfOptionalHeader)
	copy(object[headers+index*binary.Size(pe.SectionHeader32{}):], sleeping)
	return true
}
