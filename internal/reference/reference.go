// Package reference is what the tests compare with: the definition of a CRC,
// written without any of the library's code, and the published vectors.
package reference

import (
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// Word holds a CRC.
type Word interface{ uint32 | uint64 }

func width[W Word]() int { return bits.Len64(uint64(^W(0))) }

// Model is a CRC's parameters, in the convention of the RevEng catalogue.
type Model[W Word] struct {
	Poly, Init    W
	RefIn, RefOut bool
	XorOut        W
}

// CRC32C is the parameters of RFC 3720.
var CRC32C = Model[uint32]{0x1edc6f41, 0xffffffff, true, true, 0xffffffff}

// RandomModel returns parameters with an odd polynomial.
func RandomModel[W Word](r *rand.Rand) Model[W] {
	return Model[W]{W(r.Uint64()) | 1, W(r.Uint64()), r.IntN(2) == 0, r.IntN(2) == 0, W(r.Uint64())}
}

func (m Model[W]) output(register W) W {
	if m.RefOut {
		return W(bits.Reverse64(uint64(register)) >> (64 - width[W]()))
	}
	return register
}

func (m Model[W]) step(register W) W { return register<<1 ^ m.Poly*(register>>(width[W]()-1)) }

// Start is the CRC of no bytes.
func (m Model[W]) Start() W { return m.output(m.Init) ^ m.XorOut }

// Update extends a finished CRC, one bit at a time.
func (m Model[W]) Update(crc W, p []byte) W {
	register := m.output(crc ^ m.XorOut)
	for _, b := range p {
		if m.RefIn {
			b = bits.Reverse8(b)
		}
		register ^= W(b) << (width[W]() - 8)
		for range 8 {
			register = m.step(register)
		}
	}
	return m.output(register) ^ m.XorOut
}

// Checksum is the CRC of p.
func (m Model[W]) Checksum(p []byte) W { return m.Update(m.Start(), p) }

// AddZeros extends a CRC by n zero bytes, by squaring and with no use of the
// period of x.
func (m Model[W]) AddZeros(crc W, n uint64) W {
	times := func(a, b W) (product W) {
		for bit := width[W]() - 1; bit >= 0; bit-- {
			product = m.step(product) ^ a*(b>>bit&1)
		}
		return product
	}
	register := m.output(crc ^ m.XorOut)
	for power := W(1 << 8); n != 0; n, power = n>>1, times(power, power) {
		if n&1 != 0 {
			register = times(register, power)
		}
	}
	return m.output(register) ^ m.XorOut
}

// Random returns a seeded generator.
func Random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Fill sets p to random bytes and returns it.
func Fill(r *rand.Rand, p []byte) []byte {
	for i := range p {
		p[i] = byte(r.Uint32())
	}
	return p
}

// Bytes returns n random bytes.
func Bytes(r *rand.Rand, n int) []byte { return Fill(r, make([]byte, n)) }

// AlgebraVector is a row of testdata/algebra.tsv.
type AlgebraVector struct {
	N                                        uint64
	A, B, AddZeros, RemoveZeros, Append, Xor uint32
}

// AlgebraVectors reads testdata/algebra.tsv.
func AlgebraVectors(t testing.TB) (vectors []AlgebraVector) {
	for _, f := range rows(t, "algebra.tsv") {
		hex := func(i int) uint32 { return uint32(number(t, f[i], 16)) }
		vectors = append(vectors, AlgebraVector{number(t, f[0], 10), hex(1), hex(2), hex(3), hex(4), hex(5), hex(6)})
	}
	return vectors
}

// ZerosVector is a row of testdata/algebra64.tsv: a check value with N zeros more, and fewer.
type ZerosVector struct {
	Name              string
	N, Added, Removed uint64
}

// ZerosVectors reads testdata/algebra64.tsv.
func ZerosVectors(t testing.TB) (vectors []ZerosVector) {
	for _, f := range rows(t, "algebra64.tsv") {
		vectors = append(vectors, ZerosVector{f[0], number(t, f[1], 10), number(t, f[2], 16), number(t, f[3], 16)})
	}
	return vectors
}

// CheckInput is the input of the catalogue's check values.
const CheckInput = "123456789"

// Catalogued is a row of testdata/models.tsv or models64.tsv.
type Catalogued[W Word] struct {
	Name string
	Model[W]
	Check W
}

// Catalogue reads the one for W.
func Catalogue[W Word](t testing.TB) (entries []Catalogued[W]) {
	for _, f := range rows(t, map[int]string{32: "models.tsv", 64: "models64.tsv"}[width[W]()]) {
		hex := func(i int) W { return W(number(t, f[i], 16)) }
		entries = append(entries, Catalogued[W]{f[0], Model[W]{hex(1), hex(2), f[3] == "true", f[4] == "true", hex(5)}, hex(6)})
	}
	return entries
}

func rows(t testing.TB, name string) (fields [][]string) {
	path := filepath.Join("testdata", name)
	text, err := os.ReadFile(path)
	for range 3 { // a test runs in its package's folder
		if path = filepath.Join("..", path); err != nil {
			text, err = os.ReadFile(path)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		if !strings.HasPrefix(line, "#") {
			fields = append(fields, strings.Fields(line))
		}
	}
	if len(fields) < 2 {
		t.Fatalf("%s has no rows", name)
	}
	return fields[1:]
}

func number(t testing.TB, field string, base int) uint64 {
	value, err := strconv.ParseUint(field, base, 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}
