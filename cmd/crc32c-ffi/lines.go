package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// longestLine is in characters: twice what the longest path takes, fully escaped.
const longestLine = 16384

// encodingOf returns nil for a list whose bytes are those of the file names.
func encodingOf(head []byte) encoding.Encoding {
	begins := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	// A list begins with an ASCII character, so UTF-16 shows without a mark too.
	halfZero := len(head) >= 2 && (head[0] == 0) != (head[1] == 0)
	switch {
	case begins("\xff\xfe\x00\x00"): // before UTF-16, whose mark this begins with
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case begins("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case begins("\xff\xfe") || halfZero && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case begins("\xfe\xff") || halfZero:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// readLines calls visit with each line of a list, and its number. Lines end in LF, CRLF
// or CR, or else in NUL.
func readLines(list io.Reader, zero bool, visit func(number int, line string)) error {
	buffered := bufio.NewReaderSize(list, 64<<10)
	head, err := buffered.Peek(utf8.UTFMax)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	var text io.Reader = buffered
	if e := encodingOf(head); e != nil && !zero {
		text = e.NewDecoder().Reader(buffered)
	}

	ends, afterCR := "\r\n", false
	if zero {
		ends = "\x00"
	}
	scanner := bufio.NewScanner(text)
	scanner.Buffer(make([]byte, utf8.UTFMax*(longestLine+1)), 0)
	scanner.Split(func(data []byte, atEnd bool) (int, []byte, error) {
		start := 0
		if afterCR && len(data) > 0 && data[0] == '\n' {
			start = 1
		}
		if length := bytes.IndexAny(data[start:], ends); length >= 0 {
			afterCR = data[start+length] == '\r'
			return start + length + 1, data[start : start+length], nil
		}
		if atEnd && len(data) > start {
			return len(data), data[start:], nil
		}
		return 0, nil, nil
	})

	number := 1
	for ; scanner.Scan(); number++ {
		if line := scanner.Bytes(); len(line) > longestLine && utf8.RuneCount(line) > longestLine {
			err = bufio.ErrTooLong
			break
		}
		visit(number, scanner.Text())
	}
	if errors.Is(err, bufio.ErrTooLong) || errors.Is(scanner.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than %d characters", number, longestLine)
	}
	return scanner.Err()
}
