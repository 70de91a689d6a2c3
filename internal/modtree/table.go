package modtree

import (
	"math/big"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/words"
)

// A Table has the residues of many values. Those of each tile of values lie together, so
// that the integers can take their places.
type Table struct {
	words          []uint64
	moduli, values int
}

// spareWords give a value room for its sum, which may be a word longer than the
// product of the moduli, and for a carry.
const spareWords = 2

// TableWords returns the room that a table takes.
func TableWords(moduli, values int) int { return (moduli + spareWords) * values }

// NewTable returns a table of arbitrary content, in the given room.
func NewTable(room []uint64, moduli, values int) Table {
	return Table{words: room[:TableWords(moduli, values)], moduli: moduli, values: values}
}

// TileCount returns the number of tiles for so many values.
func TileCount(values int) int { return (values + TileSize - 1) / TileSize }

// tile returns the memory of a tile, and its first value and their count.
func (t Table) tile(index int) (room []uint64, first, count int) {
	first = index * TileSize
	count = min(TileSize, t.values-first)
	return t.words[TableWords(t.moduli, first):][:TableWords(t.moduli, count)], first, count
}

// SetRow sets the residues of all the values modulo modulus i.
func (t Table) SetRow(i int, residues []uint64) {
	for index := range TileCount(t.values) {
		room, first, count := t.tile(index)
		copy(room[i*count:][:count], residues[first:])
	}
}

// UnsignedTile is Unsigned for one tile of a table, on the threads of m. It sets those of xs, which has a place
// for every value, and returns them. They overwrite the tile, and last until the table's room is used again.
func (b *Basis) UnsignedTile(m bigarith.Multiplier, xs []*big.Int, t Table, index int) []*big.Int {
	room, first, count := t.tile(index)
	xs = xs[first:][:count]
	size := len(room) / count
	for j := range xs {
		xs[j] = words.InRoom(room[j*size:][:size:size])
	}

	// Every residue is read before the root is reached.
	row := func(i int) []uint64 { return room[i*count:][:count] }
	b.reconstructTile(m, xs, row, t.values, b.largestUnsigned())
	return xs
}
