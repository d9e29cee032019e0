package main

import "os"

func readAtOnce(string, []byte) (content []byte, ok bool) { return nil, false }

func dieOfInterrupt() {
	const controlCExit = 0xc000013a - 1<<32
	os.Exit(controlCExit)
}
