package isa

import (
	"fmt"
	"strings"
)

// Label is a jump target.
type Label string

// Listing is assembly source under construction.
type Listing struct {
	lines  []string
	labels map[string]int
	start  int // the current function's first line
	word   int // the size of the current function's CRC
}

// Text returns the listing itself, for the machines that embed one.
func (l *Listing) Text() *Listing { return l }

// Line adds a line as it is.
func (l *Listing) Line(format string, args ...any) {
	l.lines = append(l.lines, fmt.Sprintf(format, args...))
}

func (l *Listing) reset(word int) { l.labels, l.start, l.word = map[string]int{}, len(l.lines), word }

// PointerSize is that of both machines with assembly.
func (l *Listing) PointerSize() int { return 8 }

// begin begins a frameless function on a cache line of its own.
func (l *Listing) begin(symbol string, word int) {
	l.reset(word)
	l.Line("\nTEXT %s<>(SB), NOSPLIT|NOFRAME, $0", symbol)
	l.Align(64)
}

// Align pads the code to a multiple of size bytes.
func (l *Listing) Align(size int) { l.emit("PCALIGN", fmt.Sprintf("$%d", size)) }

// NewLabel returns a label that is unique in its function.
func (l *Listing) NewLabel(name string) Label {
	l.labels[name]++
	if n := l.labels[name]; n > 1 {
		return Label(fmt.Sprintf("%s_%d", name, n))
	}
	return Label(name)
}

// Place puts a label here, and drops a jump that would only lead to it.
func (l *Listing) Place(label Label) {
	if last := len(l.lines) - 1; last >= 0 && l.lines[last] == "\tJMP "+string(label) {
		l.lines = l.lines[:last]
	}
	l.Line("%s:", label)
}

// Jump goes to a label.
func (l *Listing) Jump(to Label) { l.emit("JMP", string(to)) }

func (l *Listing) String() string { return strings.Join(l.lines, "\n") + "\n" }

// emit adds an instruction. Go assembly puts the destination last.
func (l *Listing) emit(mnemonic string, operands ...string) {
	l.Line("\t%s", strings.TrimSpace(mnemonic+" "+strings.Join(operands, ", ")))
}
