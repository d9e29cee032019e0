package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"crc32c-ffi/crc"
	"crc32c-ffi/internal/files"
	"crc32c-ffi/internal/sumlist"
)

const usage = `usage: crc32c-ffi [OPTION...] [FILE...]

Print or check CRC-32C checksums, as sha256sum does its own. With no FILE, or if it
is -, read standard input.

%s
The exit status is 1 if a file cannot be read or does not match, or if a line is
malformed; and 2 for wrong usage.
`

const (
	digits   = "0123456789"
	sfvModel = "crc32"
)

// mostJobs bounds the memory: each has a buffer or two.
const mostJobs = 256

// verbosity is what --check prints.
type verbosity int

const (
	everything verbosity = iota
	onlyFailures
	onlyStatus
)

type options struct {
	files      []string
	method     files.Method
	jobs       int // 0 unless it is given
	modelGiven bool

	recursive bool
	sumlist.Style

	check, ignoreMissing bool
	expected             string // the value of --expect
	verbosity            verbosity
}

// The options that only one of the two jobs takes.
var (
	onlyChecking  = []string{"ignore-missing", "quiet", "status", "strict", "warn"}
	onlyPrinting  = []string{"recursive", "tag", "binary", "text"}
	notWithExpect = append([]string{"check", "sfv", "zero"}, onlyPrinting...)
	notWithSFV    = []string{"base64", "tag", "binary", "zero", "part-size"}
)

func parseOptions(words []string) *options {
	var o options
	flags := pflag.NewFlagSet(program, pflag.ContinueOnError)
	flags.SortFlags = false
	// Of the options that set one thing, the last counts.
	action := func(name, short, help string, do func()) {
		flags.BoolFuncP(name, short, help, func(value string) error {
			if value != "true" {
				return errors.New("it takes no value")
			}
			do()
			return nil
		})
	}
	model := flags.String("model", "crc32c", "the CRC's `NAME`, such as crc32, crc64nvme or modbus; or 'width=16 poly=0x8005 init=0xffff refin=true refout=true xorout=0x0'")
	flags.Func("part-size", "S3's composite checksum of parts of `SIZE` bytes, or KiB, MiB or GiB", func(text string) (err error) {
		o.method.PartSize, err = parseSize(text)
		return err
	})
	flags.BoolVarP(&o.recursive, "recursive", "r", false, "take the regular files in folders, in sorted order")
	flags.Func("jobs", "read in at most `N` places at once; 1 suits a spinning disk (default: one for each processor, up to 8, but one for a file on FUSE)", func(text string) error {
		n, err := strconv.Atoi(text)
		if err != nil || n < 1 {
			return errors.New("expected a positive number")
		}
		o.jobs = min(n, mostJobs)
		return nil
	})
	flags.BoolVar(&o.Base64, "base64", false, "print base64, as S3 and Google Cloud Storage do")
	flags.BoolVar(&o.Tag, "tag", false, "print lines that name their model")
	flags.BoolVar(&o.SFV, "sfv", false, "the list is SFV, which holds CRC-32")
	action("binary", "b", "put * before each name; files are always read as they are", func() { o.Binary = true })
	action("text", "t", "put a space there (the default)", func() { o.Binary = false })
	flags.BoolVarP(&o.Zero, "zero", "z", false, "the list's lines end in NUL, and its names are not escaped")
	flags.BoolVarP(&o.check, "check", "c", false, "check the files that the FILEs list")
	expected := flags.String("expect", "", "check that FILE has this `VALUE`: hex or base64, perhaps with -N for N parts; or 0x and hex, or decimal")
	flags.BoolVar(&o.ignoreMissing, "ignore-missing", false, "pass over listed files that do not exist")
	action("quiet", "", "do not print OK", func() { o.verbosity = onlyFailures })
	action("status", "", "print no verdicts: the exit status tells", func() { o.verbosity = onlyStatus })
	action("warn", "w", "report malformed lines (the default)", func() { o.verbosity = everything })
	action("strict", "", "fail on malformed lines (always so)", func() {})
	action("list-models", "", "print the names of all CRCs", func() { sayAndExit(strings.Join(crc.ModelNames(), "\n") + "\n") })
	action("version", "", "print the version", func() { sayAndExit(program + " " + version + "\n") })
	action("help", "h", "print this", func() { sayAndExit(fmt.Sprintf(usage, flags.FlagUsages())) })

	err := flags.Parse(protectFiles(words))
	for _, name := range flags.Args() {
		o.files = append(o.files, expand(strings.TrimPrefix(name, protected))...)
	}
	if err == nil {
		err = o.complete(*model, strings.TrimSpace(strings.TrimPrefix(*expected, protected)), flags.Changed)
	}
	if err != nil {
		misuse(err)
		os.Exit(badUsage)
	}
	return &o
}

func misuse(err error) {
	fmt.Fprintf(os.Stderr, "%s: %s\nTry '%[1]s --help'.\n", program, visible(strings.ReplaceAll(err.Error(), `\x00`, "")))
}

func (o *options) complete(model, expected string, given func(name string) bool) error {
	refuse := func(names []string, when bool, reason string) error {
		if i := slices.IndexFunc(names, given); when && i >= 0 {
			return fmt.Errorf("--%s %s", names[i], reason)
		}
		return nil
	}
	if err := cmp.Or(
		refuse(onlyChecking, !o.check && !given("expect"), "needs --check or --expect"),
		refuse(onlyPrinting, o.check, "does not go with --check"),
		refuse(notWithExpect, given("expect"), "does not go with --expect"),
		refuse(notWithSFV, o.SFV, "does not go with --sfv"),
	); err != nil {
		return err
	}
	o.expected, o.modelGiven = expected, given("model")
	if given("expect") && (len(o.files) > 1 || expected == "") {
		return errors.New("--expect takes a value, and one file")
	}

	if o.SFV && !o.modelGiven {
		model = sfvModel
	}
	var err error
	o.method.Model, err = chooseModel(model)
	if err != nil {
		return err
	}
	if o.Tag && o.method.Model.Name == nameless {
		return errors.New("--tag needs a CRC that has a name, and no catalogued one has these parameters")
	}
	if o.SFV && !o.check && o.method.Model != findModel(sfvModel) {
		return errors.New("an SFV list cannot say that it holds another CRC than crc32: use --tag")
	}

	if o.files == nil {
		o.files = []string{sumlist.StandardInput}
		if o.recursive {
			o.files[0] = "."
		}
	}
	return nil
}

// protected begins a word that the parser must not take for an option. No argument has a NUL.
const protected = "\x00"

// protectFiles marks the words that begin with a dash and are files all the same: a
// negative number, or one with a space in it.
func protectFiles(words []string) []string {
	for i, word := range words {
		name, _, _ := strings.Cut(word, "=")
		if len(word) > 1 && word[0] == '-' && (strings.Trim(word[1:], digits+".") == "" || strings.Contains(name, " ")) {
			words[i] = protected + word
		}
	}
	return words
}

func parseSize(text string) (int64, error) {
	unit := strings.TrimLeft(text, digits)
	shift, known := map[string]int{"": 0, "b": 0, "kib": 10, "mib": 20, "gib": 30}[strings.ToLower(strings.TrimSpace(unit))]
	size, err := strconv.ParseInt(text[:len(text)-len(unit)], 10, 64)
	if !known || err != nil || size == 0 || size > math.MaxInt64>>shift {
		return 0, errors.New("expected a positive number of bytes, or one with KiB, MiB or GiB, as in 8MiB")
	}
	return size << shift, nil
}
