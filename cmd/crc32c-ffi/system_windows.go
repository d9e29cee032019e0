package main

import "os"

func open(name string) (*os.File, error) { return os.Open(name) }

func dieOfInterrupt() {
	const controlCExit = 0xc000013a - 1<<32
	os.Exit(controlCExit)
}
