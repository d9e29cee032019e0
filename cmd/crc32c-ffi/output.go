package main

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
)

const program = "crc32c-ffi"

var output = bufio.NewWriterSize(os.Stdout, 32<<10)

// say prints, in time. The buffer keeps an error for flush.
func say(text string) { _, _ = output.WriteString(text) }

// flush ends the run if standard output fails.
func flush() {
	if err := output.Flush(); err != nil {
		fmt.Fprintf(os.Stderr, "%s: write error: %s\n", program, describe(err))
		os.Exit(failure)
	}
}

func sayAndExit(text string) {
	say(text)
	flush()
	os.Exit(0)
}

// complain prints a string or an error about a file.
func complain(name string, problem any) {
	flush()
	if err, ok := problem.(error); ok {
		problem = describe(err)
	}
	_, written := escape(name)
	fmt.Fprintf(os.Stderr, "%s: %s: %s\n", program, written, problem)
}

// describe words an error of the system as strerror does.
func describe(err error) string {
	var aboutFile *fs.PathError
	if !errors.As(err, &aboutFile) {
		return err.Error()
	}
	text := aboutFile.Err.Error()
	return strings.ToUpper(text[:1]) + text[1:]
}
