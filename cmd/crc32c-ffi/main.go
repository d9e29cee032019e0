// Command crc32c-ffi prints and checks CRCs of files, as sha256sum does its own
// checksums. docs/command.md is its manual.
package main

import "os"

// The exit statuses.
const (
	failure  = 1
	badUsage = 2
)

func main() {
	o := parseOptions(os.Args[1:])
	q := newQueue()
	for _, name := range o.files {
		if o.check {
			checkList(o, q, name)
		} else {
			printSums(o, q, name)
		}
	}
	q.wait()
	flush()
	if q.failed {
		os.Exit(failure)
	}
}

func printSums(o *options, q *queue, argument string) {
	printSum := func(name string, unlessOutput bool) {
		q.add(job{name: name, method: o.method, unlessOutput: unlessOutput, then: func(r result) {
			var line string
			if r.err == nil {
				line, r.err = formatLine(o, name, r)
			}
			if r.err != nil {
				q.fail(name, r.err)
			}
			say(line)
		}})
	}
	if !o.recursive || argument == standardInput || !isFolder(argument) {
		printSum(argument, false)
		return
	}
	walk(argument, func(name string, err error) {
		if err != nil {
			q.inTurn(func() { q.fail(name, err) })
		} else {
			printSum(name, true)
		}
	})
}
