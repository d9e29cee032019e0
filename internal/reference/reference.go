// Package reference is what the tests compare with: the definition of a CRC,
// written without any of the library's code, and the published vectors.
package reference

import (
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
)

// Model is a CRC's parameters, in the convention of the RevEng catalogue.
type Model struct {
	Poly, Init    uint32
	RefIn, RefOut bool
	XorOut        uint32
}

// CRC32C is the parameters of RFC 3720.
var CRC32C = Model{0x1edc6f41, 0xffffffff, true, true, 0xffffffff}

// RandomModel returns parameters with an odd polynomial.
func RandomModel(r *rand.Rand) Model {
	return Model{r.Uint32() | 1, r.Uint32(), r.IntN(2) == 0, r.IntN(2) == 0, r.Uint32()}
}

func (m Model) output(register uint32) uint32 {
	if m.RefOut {
		return bits.Reverse32(register)
	}
	return register
}

func (m Model) step(register uint32) uint32 {
	if register>>31 != 0 {
		return register<<1 ^ m.Poly
	}
	return register << 1
}

// Start is the CRC of no bytes.
func (m Model) Start() uint32 { return m.output(m.Init) ^ m.XorOut }

// Update extends a finished CRC, one bit at a time.
func (m Model) Update(crc uint32, p []byte) uint32 {
	register := m.output(crc ^ m.XorOut)
	for _, b := range p {
		if m.RefIn {
			b = bits.Reverse8(b)
		}
		register ^= uint32(b) << 24
		for range 8 {
			register = m.step(register)
		}
	}
	return m.output(register) ^ m.XorOut
}

// Checksum is the CRC of p.
func (m Model) Checksum(p []byte) uint32 { return m.Update(m.Start(), p) }

// AddZeros extends a CRC by n zero bytes, by squaring and with no use of the
// period of x.
func (m Model) AddZeros(crc uint32, n uint64) uint32 {
	times := func(a, b uint32) (product uint32) {
		for bit := 31; bit >= 0; bit-- {
			product = m.step(product) ^ a*(b>>bit&1)
		}
		return product
	}
	register := m.output(crc ^ m.XorOut)
	for power := uint32(1 << 8); n != 0; n, power = n>>1, times(power, power) {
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
		n, err := strconv.ParseUint(f[0], 10, 64)
		if err != nil {
			t.Fatal(err)
		}
		vectors = append(vectors,
			AlgebraVector{n, hex(t, f[1]), hex(t, f[2]), hex(t, f[3]), hex(t, f[4]), hex(t, f[5]), hex(t, f[6])})
	}
	return vectors
}

// CheckInput is the input of the catalogue's check values.
const CheckInput = "123456789"

// Catalogued is a row of testdata/models.tsv.
type Catalogued struct {
	Name string
	Model
	Check uint32
}

// Catalogue reads testdata/models.tsv.
func Catalogue(t testing.TB) (entries []Catalogued) {
	for _, f := range rows(t, "models.tsv") {
		model := Model{hex(t, f[1]), hex(t, f[2]), f[3] == "true", f[4] == "true", hex(t, f[5])}
		entries = append(entries, Catalogued{f[0], model, hex(t, f[6])})
	}
	return entries
}

func rows(t testing.TB, name string) (fields [][]string) {
	_, here, _, _ := runtime.Caller(0)
	text, err := os.ReadFile(filepath.Join(filepath.Dir(here), "../../testdata", name))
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

func hex(t testing.TB, field string) uint32 {
	value, err := strconv.ParseUint(field, 16, 32)
	if err != nil {
		t.Fatal(err)
	}
	return uint32(value)
}
